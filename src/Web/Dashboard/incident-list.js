import { episodeLine } from '../Shared/causes.js';
import { fill, h, userText } from '../Shared/dom.js';
import { plural } from '../Shared/format.js';
import { createPager } from '../Shared/pager.js';
import { blank, card, rowList, severityBadge } from '../Shared/parts.js';
import { createAnswers } from './answers.js';
import { distinct } from './api.js';
import { createEpisodeSearch } from './episode-search.js';
import { ago, marksOf, rowStyleOf } from './episodes.js';
import { incidentLink } from './route.js';

/** Those that still go on, and of those the ones that nobody has answered. */
const urgency = ({ resolvedAt, status, muted }) => (resolvedAt ? 0 : 1 + Number(status === 'open' && !muted));

const incidentRow = (incident) =>
  h(
    'a',
    { class: rowStyleOf(incident), href: incidentLink(incident.id), 'data-key': incident.id },
    episodeLine(
      severityBadge(incident.severity),
      userText(incident.title),
      incident.streamCount > 1 && incident.groups.length === 1 && ['Group ', userText(incident.group)],
      ago(incident.startedAt),
      plural(incident.streamCount, 'stream'),
      marksOf(incident),
    ),
  );

/** The incidents of a group, or of all streams. */
export function createIncidentList(watch, group) {
  const [latest, lasting] = [createEpisodeSearch('incidents'), createEpisodeSearch('incidents')];
  const older = h('div');
  let loads = 1;

  const reload = watch(async (signal) => {
    const { items, next } = await latest(null, { group }, loads, signal);

    // One that goes on matters however long ago it began.
    const ongoing = next ? (await lasting(null, { group, ongoing: true }, 1, signal)).items : [];
    pager.show(distinct([...items, ...ongoing, ...items]).sort((a, b) => urgency(b) - urgency(a)));
    fill(older, next && h('div', { class: 'card-foot' }, h('button', { 'data-key': 'older', onclick: loadOlder }, 'Load older incidents')));
  });
  const answers = createAnswers(reload, 'incident');
  const pager = createPager('incidents', 8, (page) =>
    page.length > 0
      ? rowList(page, (incident) => [incidentRow(incident), answers.tick(incident)])
      : blank('No incidents', 'An incident is one event, on one device or many. Those that still go on come first.'),
  );

  function loadOlder() {
    loads++;
    reload();
  }

  return card('Incidents', null, answers.failure, pager.element, older);
}
