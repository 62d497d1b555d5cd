import { h, userText } from '../Shared/dom.js';
import { formatCount, formatRange } from '../Shared/format.js';
import { createPager } from '../Shared/pager.js';
import { blank, card, choice, pill, rowList } from '../Shared/parts.js';
import { report } from './data.js';
import { rocCard } from './roc.js';

/** The results against the labels. `onVisit` is given the `{ stream, firstRow, lastRow }` of a line that was chosen. */
export function evaluationSection(onVisit) {
  const { roc, incidents, falseEpisodes } = report.evaluation;
  const lists = [
    ['All incidents', incidents],
    ['Missed', incidents.filter(({ caught }) => !caught)],
    ['Caught', incidents.filter(({ caught }) => caught)],
    ['False episodes', falseEpisodes],
  ].map(([name, list]) => [`${name} (${formatCount(list.length)})`, list]);

  const line = (rows) =>
    h(
      'button',
      { class: 'row', 'data-key': `${rows.firstRow} ${rows.stream}`, onclick: () => onVisit(rows) },
      h(
        'span',
        { class: 'span' },
        formatRange(rows.firstRow, rows.lastRow, 'Row'),
        report.streams.length > 1 && h('span', { class: 'muted' }, ' · ', userText(rows.stream)),
      ),
      report.raisesAlarms && outcomePill(rows),
    );
  const pager = createPager('incidents', 6, (shown) =>
    shown.length > 0
      ? rowList(shown, line)
      : blank('None', 'An incident is a run of labelled rows, and is caught if any of them raised an alarm.'),
  );
  pager.show(incidents);

  const filter =
    report.raisesAlarms &&
    h(
      'div',
      { class: 'tools' },
      choice('Show', lists, (list) => pager.show(list, 0)),
    );
  return h('div', { class: 'halves evaluation' }, rocCard(roc), card('Labelled incidents', filter, pager.element));
}

function outcomePill({ caught }) {
  if (caught === undefined) {
    return pill('warn', 'False');
  }
  return caught ? pill('good', 'Caught') : pill('bad', 'Missed');
}
