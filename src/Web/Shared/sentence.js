import { userText } from './dom.js';
import { formatDuration, formatExact, formatValue } from './format.js';
import wording from './sentences.json';

// AnomalySentence.cs fills the same templates for the terminal.

const templateOf = ({ kind }) => (Object.hasOwn(wording.kinds, kind) ? wording.kinds[kind] : wording.otherKinds);

/** Whether this kind of anomaly has a 'feature', an 'expected' value or a 'limit' that means anything. */
export const speaksOf = (anomaly, field) => templateOf(anomaly).includes(`{${field}}`);

/** An anomaly's causes, without what its kind gives no meaning. A bound that was passed is a `limit`, and nothing was expected. */
export function causesOf(anomaly) {
  const causes = speaksOf(anomaly, 'feature') ? anomaly.features : [];
  const field = (name, cause) => (speaksOf(anomaly, name) ? cause.expected : null);
  return causes.map((cause) => ({ ...cause, expected: field('expected', cause), limit: field('limit', cause) }));
}

/** With the digits that tell the two apart. */
export function valueAndExpected({ value, expected, limit }) {
  if (limit != null) {
    return [formatValue(value, Math.abs(value - limit)), formatExact(limit)];
  }
  const gap = Math.abs(value - expected);
  return expected === null ? [formatValue(value, 0, 7)] : [formatValue(value, gap), formatValue(expected, gap, 3)];
}

/** What happened, in an operator's words. In a template, `{up|down}` chooses by whether the value is above the expected one. */
export function sentence(anomaly) {
  const [main = anomaly.features[0]] = causesOf(anomaly);
  const [value, expected] = valueAndExpected(main);
  const duration = anomaly.durationSeconds == null ? wording.unknownDuration : formatDuration(anomaly.durationSeconds);
  const fields = { feature: userText(main.name), value, expected, limit: expected, duration, peers: formatValue(anomaly.peers) };
  return templateOf(anomaly)
    .split(/[{}]/)
    .map((part, index) => (index % 2 === 0 ? part : (fields[part] ?? part.split('|')[main.value > (main.limit ?? main.expected) ? 0 : 1])));
}
