import { chartAxis, colour, createChart } from '../Shared/chart.js';
import { h } from '../Shared/dom.js';
import { blank, card } from '../Shared/parts.js';

export function rocCard(roc) {
  if (!roc) {
    return card('ROC curve', null, blank('No curve', 'It needs both normal rows and labelled anomalies after the warm-up.'));
  }
  const host = h('div', { role: 'img', 'aria-label': `ROC curve with an area of ${roc.auc.toFixed(3)}` });
  const readout = h('span', { class: 'readout muted' });
  const [falseRates, trueRates] = [0, 1].map((axis) => roc.points.map((point) => point[axis]));
  const percent = (rate) => `${Number((100 * rate).toFixed(1))}%`;
  const rateAxis = (label, size) =>
    chartAxis({
      label,
      size,
      labelFont: chartAxis().font,
      labelSize: 18,
      splits: [0, 0.25, 0.5, 0.75, 1],
      values: (_, ticks) => ticks.map(percent),
    });
  const describe = ({ cursor: { idx } }) => {
    readout.textContent = idx == null ? 'The dashed line is chance' : `${percent(trueRates[idx])} found, ${percent(falseRates[idx])} false`;
  };

  createChart(
    host,
    {
      height: 292,
      padding: [8, 20, 0, 0],
      scales: { x: { time: false, range: [0, 1] }, y: { range: [0, 1.005] } },
      series: [
        {},
        { stroke: () => colour('signal'), fill: () => `${colour('signal')}14`, width: 2, points: { show: false } },
        { stroke: () => colour('muted'), dash: [4, 5], points: { show: false } },
      ],
      axes: [rateAxis('Normal rows above the threshold', 26), rateAxis('Labelled rows above the threshold', 46)],
      cursor: { y: false, points: { show: false }, drag: { x: false } },
      hooks: { ready: [describe], setCursor: [describe] },
    },
    [falseRates, trueRates, falseRates],
  );
  return card('ROC curve', readout, h('div', { class: 'plots' }, host));
}
