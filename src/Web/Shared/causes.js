import { h, userText } from './dom.js';
import { formatPercent, formatValue } from './format.js';
import { bar, severityBadge } from './parts.js';

function valueAndExpected({ value, expected }) {
  const gap = Math.abs(value - expected);
  return [formatValue(value, gap), formatValue(expected, gap, 3)];
}

/** An anomaly's main cause in a few words. */
export function causeSummary({ features: [main] }) {
  const [value, expected] = valueAndExpected(main);
  return [userText(main.name), ` ${value}, expected\u00a0${expected}`];
}

/** Every cause of an anomaly: value against expected, and its share of the deviation. */
export const causeTable = ({ features }) =>
  h(
    'table',
    { class: features.flatMap(valueAndExpected).some(({ length }) => length > 9) ? 'causes long' : 'causes' },
    h(
      'thead',
      {},
      h(
        'tr',
        {},
        h('th', {}, 'Feature'),
        ['Value', 'Expected', 'Share'].map((name) => h('th', { class: 'number' }, name)),
      ),
    ),
    h(
      'tbody',
      {},
      features.map((feature) =>
        h(
          'tr',
          {},
          h('th', { scope: 'row' }, userText(feature.name), bar(feature.share)),
          [...valueAndExpected(feature), formatPercent(feature.share)].map((text) => h('td', { class: 'number' }, text)),
        ),
      ),
    ),
  );

/** A line of a list of episodes, inside a link or a button. */
export const episodeLine = (badge, title, detail, when, size) => [
  badge,
  h('span', { class: 'what' }, h('strong', {}, title), h('span', {}, detail)),
  h('span', { class: 'when' }, h('span', {}, when), h('span', {}, size)),
];

/** What stands above the table of causes. */
export const chosenHeading = (severity, title, detail) =>
  h('div', { class: 'chosen' }, severityBadge(severity), h('div', {}, h('strong', {}, title), h('p', {}, detail)));
