import { fill, h } from '../Shared/dom.js';
import { formatCount } from '../Shared/format.js';
import { tile } from '../Shared/parts.js';
import { ago } from './episodes.js';
import { firstEventGuide } from './first-event.js';
import { createRecentEpisodes } from './recent-episodes.js';
import { createStreamList } from './stream-list.js';

export function fleetView({ watch }) {
  const tiles = h('dl', { class: 'tiles' });
  const guide = firstEventGuide();
  const overview = h('div', { class: 'stack' },
    h('h1', {}, 'Fleet'),
    tiles,
    h('div', { class: 'halves' },
      createRecentEpisodes(watch, (found) => summarise({ recent: found })),
      createStreamList(watch, (directory) => summarise({ directory }))));
  const latest = {};

  function summarise(update) {
    const { recent, directory } = Object.assign(latest, update);
    if (!recent || !directory) {
      return;
    }
    const streams = [...directory.streams.values()];
    const warming = streams.filter(({ status }) => status !== 'ready').length;
    const lastEvent = streams.reduce((last, { lastReceivedAt }) => (Date.parse(last) >= Date.parse(lastReceivedAt) ? last : lastReceivedAt), null);
    const atLeast = (count, isPartial) => formatCount(count) + (isPartial ? '+' : '');
    guide.hidden = streams.length > 0;
    overview.hidden = !guide.hidden;
    fill(tiles,
      tile('Episodes', atLeast(recent.episodes.length, recent.isPartial), recent.period.toLowerCase()),
      tile('Streams affected', atLeast(new Set(recent.episodes.map(({ peak }) => peak.stream)).size, recent.isPartial)),
      tile('Streams', atLeast(streams.length, !directory.isComplete), warming > 0 ? `${formatCount(warming)} warming up` : 'all ready'),
      tile('Last event', ago(lastEvent)));
  }

  return { title: 'Fleet', element: h('div', {}, guide, overview) };
}
