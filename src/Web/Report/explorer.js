import { fill, h } from '../Shared/dom.js';
import { plural } from '../Shared/format.js';
import { createPager } from '../Shared/pager.js';
import { blank, card, choice, rowList } from '../Shared/parts.js';
import { createPlots } from '../Shared/plots.js';
import { plotData, report } from './data.js';
import { explainHighlight, highlightRow } from './highlights.js';
import { thinningNote } from './summary.js';

const highlightOrders = [
  [report.raisesAlarms ? 'Most severe first' : 'Highest first', () => 0],
  ['In file order', (a, b) => a.row - b.row],
];
const pointsAround = 50;

/** One stream at a time: its plots, its episodes, and the causes of the chosen one. */
export function createExplorer() {
  const importance = ({ highlights: [top] }) => top?.severity ?? top?.score ?? 0;
  const streams = report.streams.toSorted((a, b) => importance(b) - importance(a));
  const streamLabel = ({ id, highlights }) => (report.raisesAlarms ? `${id} · ${plural(highlights.length, 'episode')}` : id);
  const streamChoice = choice(
    'Stream',
    streams.map((one) => [streamLabel(one), one]),
    openStream,
  );
  const causes = h('div', { 'aria-live': 'polite' });
  const thinning = h('div');
  const plots = createPlots('row', (row) => choose(highlightWithin(row, row)), 'UTC');
  const pager = createPager('episodes', 8, (highlights) =>
    highlights.length > 0
      ? rowList(highlights, (one) => highlightRow(one, one === chosen, () => visit(one, one)))
      : blank(
          report.raisesAlarms ? 'No episodes' : 'No scores',
          hasScores() ? 'This stream raised no alarm.' : 'The stream ended before its warm-up did.',
        ),
  );
  let [[, order]] = highlightOrders;
  let stream;
  let data;
  let chosen;

  const hasScores = () => stream.scores.some((score) => score !== null);
  const highlightWithin = (first, last) => stream.highlights.find(({ firstRow, lastRow }) => firstRow <= last && lastRow >= first);

  function openStream(wanted) {
    stream = wanted;
    data = plotData(stream);
    streamChoice.selectedIndex = streams.indexOf(stream);
    fill(thinning, thinningNote(stream));
    choose(stream.highlights[0], null);
  }

  function choose(highlight, range) {
    chosen = highlight;
    const listed = stream.highlights.toSorted(order);
    fill(causes, explainHighlight(chosen));
    pager.show(listed, Math.max(0, listed.indexOf(chosen)));
    plots.show(data, chosen && { position: chosen.row, anomaly: chosen }, range);
  }

  /** Zooms to some rows, with as much again around them, and at least a few dozen points. */
  function visit({ firstRow, lastRow }, highlight) {
    const before = data.x[data.x.findLastIndex((row) => row <= firstRow) - pointsAround] ?? data.x[0];
    const after = data.x[data.x.findIndex((row) => row >= lastRow) + pointsAround] ?? data.x.at(-1);
    const margin = (lastRow - firstRow) / 2;
    choose(highlight, [Math.min(before, firstRow - margin), Math.max(after, lastRow + margin)]);
    causeCard.scrollIntoView({ block: 'nearest' });
  }

  function reorder(newOrder) {
    order = newOrder;
    pager.show(stream.highlights.toSorted(order), 0);
  }

  const causeCard = card('Cause', null, causes);
  const listCard = card(
    report.raisesAlarms ? 'Episodes' : 'Highest scores',
    h('div', { class: 'tools' }, choice('Order', highlightOrders, reorder)),
    pager.element,
  );
  const element = h(
    'div',
    { class: 'stack' },
    streams.length > 1 && h('label', { class: 'stream-choice' }, h('strong', {}, 'Stream'), streamChoice),
    h('div', { class: 'explorer' }, causeCard, plots.element, listCard),
  );
  plots.element.append(thinning);
  openStream(streams[0]);

  return {
    element,
    showStream(wanted) {
      openStream(streams.find(({ id }) => id === wanted));
      element.scrollIntoView();
    },
    showRows(rows) {
      if (rows.stream !== stream.id) {
        openStream(streams.find(({ id }) => id === rows.stream));
      }
      visit(rows, stream.highlights.find(({ firstRow }) => firstRow === rows.firstRow) ?? highlightWithin(rows.firstRow, rows.lastRow));
      element.scrollIntoView();
    },
  };
}
