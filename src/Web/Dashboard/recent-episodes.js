import { episodeLine } from '../Shared/causes.js';
import { fill, h, userText } from '../Shared/dom.js';
import { createPager } from '../Shared/pager.js';
import { blank, card, choice, rowList, severityBadge, severityLevels } from '../Shared/parts.js';
import { sentence } from '../Shared/sentence.js';
import { readList } from './api.js';
import { ago, anomaliesPerLoad, deviceOf, episodeSize, groupEpisodes, olderButton } from './episodes.js';
import { anomalyLink } from './route.js';

const periods = [
  ['Last 24 hours', 24],
  ['Last hour', 1],
  ['Last 7 days', 7 * 24],
  ['Last 30 days', 30 * 24],
  ['All time', null],
];
const severityFilters = severityLevels
  .toReversed()
  .map(([, least]) => (least > 0 ? [`Severity ${least} or more`, least] : ['Any severity', null]));

/** The episodes of all streams. `onLoad` is told what was found. */
export function createRecentEpisodes(watch, onLoad) {
  const filter = { hours: periods[0][1], minSeverity: null, count: anomaliesPerLoad };
  const older = h('div');
  let isNewFilter = false;
  const pager = createPager('episodes', 10, (episodes) =>
    episodes.length > 0
      ? rowList(episodes, fleetEpisodeRow)
      : blank('No episodes', 'Nothing unusual was found at this severity in this period.'),
  );

  const reload = watch(async (signal) => {
    const since = filter.hours && new Date(Date.now() - filter.hours * 3_600_000).toISOString();
    const { items, next } = await readList('anomalies', { since, minSeverity: filter.minSeverity }, filter.count, signal);
    const episodes = groupEpisodes(items);
    pager.show(episodes, isNewFilter ? 0 : -1);
    isNewFilter = false;
    fill(older, next && olderButton(items.length, loadOlder));
    onLoad({ episodes, isPartial: Boolean(next), period: periods.find(([, hours]) => hours === filter.hours)[0] });
  });

  function change(settings) {
    Object.assign(filter, settings, { count: anomaliesPerLoad });
    isNewFilter = true;
    reload();
  }

  function loadOlder() {
    filter.count += anomaliesPerLoad;
    reload();
  }

  const filters = h(
    'div',
    { class: 'tools' },
    choice('Severity', severityFilters, (minSeverity) => change({ minSeverity })),
    choice('Period', periods, (hours) => change({ hours })),
  );
  return card('Recent episodes', filters, pager.element, older);
}

function fleetEpisodeRow(episode) {
  const { key, peak, latest } = episode;
  return h(
    'a',
    { class: 'row', href: anomalyLink(peak), 'data-key': key },
    episodeLine(
      severityBadge(peak.severity),
      [userText(peak.stream), deviceOf(peak)],
      sentence(peak),
      ago(latest.receivedAt),
      episodeSize(episode),
    ),
  );
}
