import { chosenHeading, explanation } from '../Shared/causes.js';
import { fill, h } from '../Shared/dom.js';
import { formatCount, formatTime } from '../Shared/format.js';
import { blank, card, stepButton } from '../Shared/parts.js';
import { deviceOf } from './episodes.js';

/** The card that explains one anomaly, and steps through the others of its episode. */
export function createChosenAnomaly(onChoose) {
  const steps = h('div', { class: 'tools steps' });
  const body = h('div', { 'aria-live': 'polite' });
  let neighbours = [];

  function show({ anomaly, episode, isPlotted, isLost }) {
    const members = episode?.anomalies ?? [];
    const index = members.indexOf(anomaly);
    neighbours = [members[index - 1], members[index + 1]];
    fill(
      steps,
      members.length > 1 && [
        h('span', { class: 'muted' }, `${formatCount(index + 1)} of ${formatCount(members.length)}`),
        stepButton('‹', 'Previous anomaly of this episode', neighbours[0], () => onChoose(neighbours[0])),
        stepButton('›', 'Next anomaly of this episode', neighbours[1], () => onChoose(neighbours[1])),
      ],
    );
    if (anomaly) {
      fill(
        body,
        chosenHeading(anomaly.severity, formatTime(anomaly.time), [`Reading ${formatCount(anomaly.reading)}`, deviceOf(anomaly)]),
        explanation(anomaly),
        !isPlotted && h('p', { class: 'note' }, 'This reading has left the window, so the plots no longer show it.'),
      );
    } else if (isLost) {
      fill(body, blank('That anomaly was not found', 'It may have passed the retention period.'));
    } else {
      fill(body, blank('Nothing to explain', 'When a reading is unusual, its causes appear here: each value against the expected one.'));
    }
  }

  return { element: card('Cause', steps, body), show };
}
