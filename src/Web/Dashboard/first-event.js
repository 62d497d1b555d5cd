import { h } from '../Shared/dom.js';
import { apiRoot } from './api.js';
import { rejectsLink } from './route.js';
import { panel } from './states.js';

const sampleEvent = '{"deviceId":"pump-1","temperature":71.2,"vibration":0.02}';

/** The empty state. Only `idks serve` takes events over HTTP, and it listens on this machine alone. */
export function firstEventGuide(hasRejects) {
  const steps = ['127.0.0.1', 'localhost', '[::1]'].includes(location.hostname)
    ? [
        ['Send an event to idks serve', `curl ${apiRoot}events \\\n  -H 'Content-Type: application/json' \\\n  -d '${sampleEvent}'`],
        ['Or simulate a small plant, faults included', `idks send --simulate --url ${location.origin}`],
      ]
    : [
        ['Send an event like this to the Event Hub', sampleEvent],
        ['Or simulate a small plant, faults included', 'idks send --simulate --hub NAMESPACE.servicebus.windows.net/HUB'],
      ];
  return panel(
    hasRejects ? 'No readings yet' : 'No events yet',
    hasRejects && h('p', { class: 'banner' }, 'Events have arrived, but could not be read. ', h('a', { href: rejectsLink }, 'See why')),
    h(
      'p',
      {},
      'Each device becomes a stream, and each number that it sends becomes a feature. ',
      'There is nothing to set up: a stream learns what is normal from its first few hundred readings.',
    ),
    steps.map(([title, text]) => h('div', {}, h('h2', {}, title), h('pre', {}, text))),
    h('small', {}, 'This page updates by itself when the first event arrives.'),
  );
}
