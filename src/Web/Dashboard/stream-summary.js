import { h, userText } from '../Shared/dom.js';
import { formatCount, formatDuration, plural } from '../Shared/format.js';
import { bar, tile } from '../Shared/parts.js';
import { ago } from './episodes.js';
import { groupLink } from './route.js';
import { silenceOfStream } from './silence.js';
import { warmUpFraction } from './stream-list.js';

const mixNotice = ({ field, setting }) =>
  h(
    'p',
    { class: 'card notice' },
    h('strong', {}, `This stream seems to mix several ${setting === 'NamePath' ? 'signals' : 'devices'}, which hides their faults. `),
    ['The field ', h('code', {}, userText(field)), ' tells them apart. '],
    ['Set ', h('code', {}, `IdkS__Telemetry__${setting}`), ' to ', h('code', {}, userText(field))],
    setting === 'NamePath'
      ? ', and each becomes a feature.'
      : ', and each becomes a stream. If they are parts of one device, set NamePath instead.',
  );

const splitNotice = ({ at, feature, relearnt }) =>
  h(
    'p',
    { class: 'card notice' },
    h('strong', {}, 'Signals were split. '),
    ['The feature ', h('code', {}, userText(feature)), ' held several, which got names of their own ', ago(at), '. '],
    relearnt && 'The model started afresh then. ',
    'Check the rules that name this feature.',
  );

export function streamSummary(stream) {
  const { window: size, sensitivity, shingle } = stream.settings;
  const missing = stream.features.filter((feature) => feature.missing);
  const allowed = stream.silentAfterSeconds && `silent after ${formatDuration(stream.silentAfterSeconds)}`;
  return [
    stream.silent && silenceOfStream(stream),
    h(
      'dl',
      { class: 'tiles' },
      tile('Readings', formatCount(stream.readings), plural(stream.features.length, 'feature')),
      tile('Last event', ago(stream.lastReceivedAt), allowed),
      tile('Last anomaly', stream.lastAnomalyAt ? ago(stream.lastAnomalyAt) : 'none'),
      stream.group && tile('Group', h('a', { href: groupLink(stream.group), 'data-key': 'group' }, userText(stream.group))),
      tile('Window', formatCount(size), `${sensitivity} sensitivity${shingle > 1 ? `, shingle ${shingle}` : ''}`),
    ),
    stream.mixed && mixNotice(stream.mixed),
    stream.split && splitNotice(stream.split),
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
