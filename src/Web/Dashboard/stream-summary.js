import { h, userText } from '../Shared/dom.js';
import { formatCount, plural } from '../Shared/format.js';
import { bar, tile } from '../Shared/parts.js';
import { ago } from './episodes.js';
import { warmUpFraction } from './stream-list.js';

export function streamSummary(stream) {
  const { window: size, sensitivity, shingle } = stream.settings;
  const missing = stream.features.filter((feature) => feature.missing);
  return [
    h(
      'dl',
      { class: 'tiles' },
      tile('Readings', formatCount(stream.readings), plural(stream.features.length, 'feature')),
      tile('Last event', ago(stream.lastReceivedAt)),
      tile('Last anomaly', stream.lastAnomalyAt ? ago(stream.lastAnomalyAt) : 'none'),
      tile('Window', formatCount(size), `${sensitivity} sensitivity${shingle > 1 ? `, shingle ${shingle}` : ''}`),
    ),
    missing.length > 0 &&
      h(
        'p',
        { class: 'card notice' },
        h('strong', {}, 'Stopped arriving: '),
        missing.map(({ name }, index) => [index > 0 && ', ', userText(name)]),
      ),
    stream.status !== 'ready' &&
      h(
        'div',
        { class: 'card warm-up' },
        h(
          'p',
          {},
          h('strong', {}, 'Learning what is normal. '),
          `Only gross faults alarm before reading ${formatCount(stream.warmUpReadings)}; ${formatCount(stream.readings)} so far.`,
        ),
        bar(warmUpFraction(stream)),
      ),
  ];
}
