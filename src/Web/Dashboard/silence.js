import { h, userText } from '../Shared/dom.js';
import { formatCount, formatTime, plural } from '../Shared/format.js';
import { ago } from './episodes.js';
import { streamLink } from './route.js';

const mostNamed = 6;

/** Names the streams that fell silent last, since one that has long been silent is no news. */
export function silenceInFleet(streams) {
  const named = streams.toSorted((a, b) => Date.parse(b.lastReceivedAt) - Date.parse(a.lastReceivedAt)).slice(0, mostNamed);
  return (
    streams.length > 0 &&
    h(
      'section',
      { class: 'silence', 'aria-label': 'Silent streams' },
      h('strong', {}, `${plural(streams.length, 'stream is', 'streams are')} silent`),
      named.map(({ id, lastReceivedAt }) =>
        h('a', { href: streamLink(id), 'data-key': id }, userText(id), h('small', {}, ' last heard ', ago(lastReceivedAt))),
      ),
      streams.length > mostNamed && h('span', {}, `and ${formatCount(streams.length - mostNamed)} more`),
    )
  );
}

export const silenceOfStream = ({ lastReceivedAt }) =>
  h(
    'p',
    { class: 'silence' },
    h('strong', {}, 'This stream is silent.'),
    h('span', {}, `Nothing has been received since ${formatTime(lastReceivedAt)}. Check its power and network.`),
  );
