import { userText } from './dom.js';
import { formatDuration, formatValue } from './format.js';
import wording from './sentences.json';

// AnomalySentence.cs fills the same templates for the terminal.

const templateOf = ({ kind }) => (Object.hasOwn(wording.kinds, kind) ? wording.kinds[kind] : wording.otherKinds);

/** Whether this kind of anomaly has a 'feature', or an 'expected' value, that means anything. */
export const speaksOf = (anomaly, field) => templateOf(anomaly).includes(`{${field}}`);

/** An anomaly's causes, without what its kind gives no meaning. */
export function causesOf(anomaly) {
  const causes = speaksOf(anomaly, 'feature') ? anomaly.features : [];
  return speaksOf(anomaly, 'expected') ? causes : causes.map((cause) => ({ ...cause, expected: null }));
}

/** With the digits that tell the two apart. */
export function valueAndExpected({ value, expected }) {
  const gap = Math.abs(value - expected);
  return expected === null ? [formatValue(value, 0, 7)] : [formatValue(value, gap), formatValue(expected, gap, 3)];
}

/** What happened, in an operator's words. In a template, `{up|down}` chooses by whether the value is above the expected one. */
export function sentence(anomaly) {
  const [main = anomaly.features[0]] = causesOf(anomaly);
  const [value, expected] = valueAndExpected(main);
  const duration = anomaly.durationSeconds == null ? wording.unknownDuration : formatDuration(anomaly.durationSeconds);
  const fields = { feature: userText(main.name), value, expected, duration };
  return templateOf(anomaly)
    .split(/[{}]/)
    .map((part, index) => (index % 2 === 0 ? part : (fields[part] ?? part.split('|')[main.value > main.expected ? 0 : 1])));
}
