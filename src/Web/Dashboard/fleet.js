import { fill, h } from '../Shared/dom.js';
import { formatCount } from '../Shared/format.js';
import { tile } from '../Shared/parts.js';
import { readList } from './api.js';
import { ago } from './episodes.js';
import { firstEventGuide } from './first-event.js';
import { createGroupList } from './group.js';
import { createIncidentList } from './incident-list.js';
import { refreshInterval } from './live.js';
import { createPartitionWarnings } from './partitions.js';
import { createRecentEpisodes } from './recent-episodes.js';
import { rejectsInterval } from './rejects.js';
import { rejectsLink } from './route.js';
import { silenceInFleet } from './silence.js';
import { createStreamList } from './stream-list.js';

export function fleetView({ watch }) {
  const tiles = h('dl', { class: 'tiles' });
  const silence = h('div');
  const guide = h('div');
  const overview = h(
    'div',
    { class: 'stack' },
    h('h1', {}, 'Fleet'),
    createIncidentList(watch),
    silence,
    tiles,
    h(
      'div',
      { class: 'halves' },
      createRecentEpisodes(watch, (found) => summarise({ recent: found })),
      h(
        'div',
        { class: 'stack' },
        createStreamList(watch, (directory) => summarise({ directory })),
        createGroupList(watch),
      ),
    ),
  );
  const latest = {};

  watch(async (signal) => {
    summarise({ lastReject: (await readList('rejects', {}, 1, signal)).items[0]?.receivedAt });
    // Someone who is sending a first event is waiting to hear that it went wrong.
    return latest.directory?.streams.size > 0 ? rejectsInterval : refreshInterval;
  });

  function summarise(update) {
    const { recent, directory, lastReject } = Object.assign(latest, update);
    if (!recent || !directory) {
      return;
    }
    const streams = [...directory.streams.values()];
    const warming = streams.filter(({ status }) => status !== 'ready').length;
    const lastEvent = streams.reduce(
      (last, { lastReceivedAt }) => (Date.parse(last) >= Date.parse(lastReceivedAt) ? last : lastReceivedAt),
      null,
    );
    const atLeast = (count, isPartial) => formatCount(count) + (isPartial ? '+' : '');
    overview.hidden = streams.length === 0;
    fill(guide, overview.hidden && firstEventGuide(Boolean(lastReject)));
    fill(silence, silenceInFleet(streams.filter(({ silent }) => silent)));
    fill(
      tiles,
      tile('Episodes', atLeast(recent.episodes.length, recent.isPartial), recent.period.toLowerCase()),
      tile('Going on', atLeast(recent.episodes.filter(({ ongoing }) => ongoing).length, recent.isPartial), 'of those'),
      tile('Streams affected', atLeast(new Set(recent.episodes.map(({ stream }) => stream)).size, recent.isPartial)),
      tile('Streams', atLeast(streams.length, !directory.isComplete), warming > 0 ? `${formatCount(warming)} warming up` : 'all ready'),
      tile('Last event', ago(lastEvent)),
      tile('Last reject', lastReject ? h('a', { href: rejectsLink, 'data-key': 'rejects' }, ago(lastReject)) : 'none'),
    );
  }

  return { title: 'Fleet', element: h('div', {}, createPartitionWarnings(watch), guide, overview) };
}
