import { chosenHeading, explanation } from '../Shared/causes.js';
import { fill, h } from '../Shared/dom.js';
import { formatCount, formatTime } from '../Shared/format.js';
import { blank, card, stepButton } from '../Shared/parts.js';
import { createAnswers } from './answers.js';
import { deviceOf, outcomeOf } from './episodes.js';
import { incidentLink } from './route.js';

/** The card that explains one anomaly, steps through the others of its episode, and takes the operator's answer. */
export function createChosenAnomaly(onChoose, onAnswered) {
  const steps = h('div', { class: 'tools steps' });
  const body = h('div', { 'aria-live': 'polite' });
  const answer = h('div');
  const answers = createAnswers(onAnswered);

  function show({ anomaly, episode, members, remedy, isPlotted, isLost }) {
    const index = members.indexOf(anomaly);
    const neighbours = [members[index - 1], members[index + 1]];
    fill(
      steps,
      members.length > 1 && [
        h('span', { class: 'muted' }, `${formatCount(index + 1)} of ${formatCount(members.length)}`),
        stepButton('‹', 'Previous anomaly of this episode', neighbours[0], () => onChoose(neighbours[0])),
        stepButton('›', 'Next anomaly of this episode', neighbours[1], () => onChoose(neighbours[1])),
      ],
    );
    fill(answer, episode && answers.panel(episode, remedy));
    if (anomaly) {
      const isOfNoReading = anomaly.kind === 'silent' && !isPlotted;
      const reading = `${isOfNoReading ? 'After reading' : 'Reading'} ${formatCount(anomaly.reading)}`;
      fill(
        body,
        chosenHeading(anomaly.severity, formatTime(anomaly.time), [reading, deviceOf(anomaly)]),
        // Only the episode learns how long a silence lasted in the end.
        explanation(episode?.anomalies === 1 ? episode : anomaly),
        episode &&
          h(
            'p',
            { class: 'note outcome' },
            outcomeOf(episode),
            episode.incident && [' ', h('a', { href: incidentLink(episode.incident), 'data-key': 'incident' }, 'See its incident')],
          ),
        !isPlotted &&
          !isOfNoReading &&
          h('p', { class: 'note' }, 'The plots lack this reading: it has left the window, or a rule kept it from being learnt.'),
      );
    } else if (isLost) {
      fill(body, blank('That anomaly was not found', 'It may have passed the retention period.'));
    } else {
      fill(body, blank('Nothing to explain', 'When a reading is unusual, its causes appear here: each value against the expected one.'));
    }
  }

  return { element: card('Cause', steps, body, answer, answers.failure), show };
}
