import { episodeLine } from '../Shared/causes.js';
import { fill, h, userText } from '../Shared/dom.js';
import { formatAgo, formatTime, plural } from '../Shared/format.js';
import { outcomePill } from '../Shared/outcomes.js';
import { createPager } from '../Shared/pager.js';
import { blank, choice, pill, rowList, severityBadge } from '../Shared/parts.js';
import { sentence } from '../Shared/sentence.js';
import { createEpisodeSearch } from './episode-search.js';
import { episodeLink } from './route.js';

const statusNames = { open: 'Open', acknowledged: 'Acknowledged', normal: 'Normal' };
const statusFilters = [
  ['Any status', null],
  ...Object.entries(statusNames).map(([status, name]) => [name, status]),
  ['Going on', 'ongoing'],
];

/** Where one stream holds a group of devices, an anomaly names its device. */
export const deviceOf = ({ device }) => device && [' · ', userText(device)];

export const ago = (time) => (time ? h('time', { datetime: time, title: formatTime(time) }, formatAgo(time)) : '–');

/** Whether the fault of an episode or an incident is over, and how it ended. */
export function outcomeOf({ outcome, resolvedAt }) {
  const since = resolvedAt && formatTime(resolvedAt);
  switch (outcome) {
    case 'recovered':
      return `Over since ${since}.`;
    case 'accepted':
      return [outcomePill(outcome), ` It lasted, and has been taken for the new normal since ${since}.`];
    case 'answered':
      return `Closed by a person’s answer, as of ${since}. The readings may still be off.`;
    case 'retired':
      return `No longer watched since ${since}. The readings may still be off.`;
    default:
      return [pill('warn', 'Going on'), ' The readings are not ordinary again yet.'];
  }
}

/** The small print of an episode's or an incident's row. */
export function marksOf({ resolvedAt, outcome, status, muted, note }) {
  const marks = [
    resolvedAt === null && pill('warn', 'Going on'),
    (outcome !== 'answered' || status !== 'normal') && outcomePill(outcome),
    status !== 'open' && pill('good', statusNames[status]),
    muted && pill('plain', 'Muted'),
    note && h('q', {}, userText(note)),
  ];
  return marks.some(Boolean) && h('span', { class: 'marks' }, marks);
}

export const rowStyleOf = ({ status, muted }) => (status === 'open' && !muted ? 'row' : 'row settled');

export function episodeRow(episode, title, isChosen) {
  const { stream, id, severity, lastAt, anomalies } = episode;
  return h(
    'a',
    {
      class: rowStyleOf(episode),
      href: episodeLink(episode),
      'data-key': `${id} ${stream}`,
      'aria-current': isChosen && 'true',
    },
    episodeLine(
      severityBadge(severity),
      [title, deviceOf(episode)],
      sentence(episode),
      ago(lastAt),
      plural(anomalies, 'anomaly', 'anomalies'),
      marksOf(episode),
    ),
  );
}

/** A paged list of episodes, with its filters. It calls `reload` when they change, which must `load` and then `show` it. */
export function createEpisodeList(pageSize, renderRow, reload) {
  const filter = {};
  const older = h('div');
  const search = createEpisodeSearch();
  const whyNone = () => (filter.status || filter.minSeverity ? 'None passes these filters.' : 'Nothing unusual was found.');
  const pager = createPager('episodes', pageSize, (episodes) =>
    episodes.length > 0
      ? rowList(episodes, renderRow)
      : blank('No episodes', hasOlder ? 'None so far. There are older ones to search.' : whyNone()),
  );
  let loads = 1;
  let hasOlder = false;
  let isNewFilter = false;

  /** A list to choose a parameter of the request from. */
  function filterBy(label, parameter, options) {
    [[, filter[parameter]]] = options;
    return choice(label, options, (value) => {
      [filter[parameter], loads, isNewFilter] = [value, 1, true];
      reload();
    });
  }

  function loadOlder() {
    loads++;
    reload();
  }

  return {
    element: h('div', {}, pager.element, older),
    statusFilter: filterBy('Status', 'status', statusFilters),
    filter,
    filterBy,
    // A fault that is going on matters however long ago it began.
    load: (stream, signal) =>
      search(stream, filter.status === 'ongoing' ? { ...filter, status: null, hours: null, ongoing: true } : filter, loads, signal),
    /** Stays on the current page, unless given the index of an episode to bring into view. */
    show({ items, next }, reveal = -1) {
      hasOlder = Boolean(next);
      pager.show(items, isNewFilter ? 0 : reveal);
      isNewFilter = false;
      const more = [
        h('span', {}, `The latest ${plural(items.length, 'episode')}`),
        h('button', { 'data-key': 'older', onclick: loadOlder }, 'Load older'),
      ];
      fill(older, next && h('div', { class: 'card-foot' }, more));
    },
  };
}
