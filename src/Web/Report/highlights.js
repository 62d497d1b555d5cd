import { chosenHeading, episodeLine, explanation } from '../Shared/causes.js';
import { h } from '../Shared/dom.js';
import { formatCount, formatRange, formatTime, formatValue, plural } from '../Shared/format.js';
import { blank, severityBadge } from '../Shared/parts.js';
import { sentence } from '../Shared/sentence.js';
import { report } from './data.js';

// A highlight is an episode or, for a method that raises no alarms, a peak of the score.

export const highlightRow = (highlight, isChosen, onclick) =>
  h(
    'button',
    { class: 'row', 'aria-current': isChosen && 'true', 'data-key': highlight.row, onclick },
    episodeLine(
      report.raisesAlarms && severityBadge(highlight.severity),
      formatRange(highlight.firstRow, highlight.lastRow, 'Row'),
      report.raisesAlarms ? sentence(highlight) : `Score ${formatValue(highlight.score)}`,
      highlight.time !== null && new Date(highlight.time).toLocaleDateString('en-GB', { dateStyle: 'medium', timeZone: 'UTC' }),
      report.raisesAlarms && plural(highlight.anomalies, 'anomaly', 'anomalies'),
    ),
  );

export function explainHighlight(highlight) {
  if (!report.raisesAlarms) {
    return blank('Scores only', 'Alarms and their causes come from the service’s detector, which is the default method.');
  }
  if (!highlight) {
    return blank('Nothing to explain', 'Choose an episode to see its causes: each value against the expected one.');
  }
  const { severity, row, time, anomalies } = highlight;
  const details = [
    time !== null && formatTime(time, 'UTC'),
    anomalies > 1 ? `Most severe of ${formatCount(anomalies)} anomalies` : 'A single anomaly',
  ];
  return [
    chosenHeading(
      severity,
      `Row ${formatCount(row)}`,
      details.filter(Boolean).map((text) => h('span', { class: 'line' }, text)),
    ),
    explanation(highlight),
  ];
}
