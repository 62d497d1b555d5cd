import { h, userText } from '../Shared/dom.js';
import { formatExact, formatMinute, wholeUnit } from '../Shared/format.js';

export function scopeOf({ stream, prefix }) {
  if (stream != null) {
    return ['Stream ', userText(stream)];
  }
  return prefix ? ['Streams that start with ', userText(prefix)] : 'All streams';
}

/** A rule in an operator's words: for whom, when, and each thing that it does. */
export function ruleWords(rule) {
  const period = [
    rule.from && ` from ${formatMinute(rule.from)}`,
    rule.until && ` until ${formatMinute(rule.until)}`,
    rule.every && recurrenceOf(rule.every),
  ];
  const effects = effectsOf(rule).filter(Boolean);
  return [
    h('p', { class: 'scope' }, scopeOf(rule), period.some(Boolean) && ',', period),
    h(
      'ul',
      { class: 'effects' },
      (effects.length > 0 ? effects : ['Changes nothing']).map((effect) => h('li', {}, effect)),
    ),
  ];
}

const recurrenceOf = ({ days, from = '00:00', until = '00:00', zone = 'UTC' }) =>
  ` every ${days?.map((day) => day[0].toUpperCase() + day.slice(1)).join(', ') ?? 'day'} from ${from} to ${until}, ${zone} time`;

const effectsOf = ({ group, notify, mute, learn, sensitivity, silentAfterSeconds, ignore, limits, minimumDeviations }) => [
  group != null && (group ? ['In group ', userText(group)] : 'In no group'),
  notify != null && (notify ? ['Tells ', userText(notify)] : 'Tells the main webhook'),
  mute != null && (mute ? 'Muted' : 'Not muted'),
  learn != null && (learn ? 'Learns' : 'Does not learn'),
  sensitivity && `Sensitivity ${sensitivity}`,
  silentAfterSeconds != null && `Silent after ${exactDuration(silentAfterSeconds)}`,
  ...(limits ?? []).map((limit) => [userText(limit.feature), ' ', boundsOf(limit)]),
  ...(minimumDeviations ?? []).map(({ feature, value }) => [userText(feature), ` must deviate by ${formatExact(value)}`]),
  ...(ignore ?? []).map((feature) => ['Ignores ', userText(feature)]),
];

function boundsOf({ min, max }) {
  if (min != null && max != null) {
    return `from ${formatExact(min)} to ${formatExact(max)}`;
  }
  return min != null ? `at least ${formatExact(min)}` : `at most ${formatExact(max)}`;
}

function exactDuration(seconds) {
  const [length, unit] = wholeUnit(seconds);
  return `${formatExact(seconds / length)} ${unit}${seconds === length ? '' : 's'}`;
}
