import { layOutBand } from './band.js';
import { colour, createChart } from './chart.js';
import { fill, h, userText } from './dom.js';
import { formatTime, formatValue, plural } from './format.js';
import { blank } from './parts.js';
import { timeAxis, timeTicks, valueAxis } from './plot-axes.js';
import { markChosen, plottable } from './plot-marks.js';

/** The view starts with this many points on either side of the incident's start. A double click shows all. */
const pointsAround = 400;

/** One feature of a device, over the band in which its peers were. */
export function createBandPlot(timeZone) {
  const [key, readout, nothing] = [h('span', { class: 'legend' }), h('span', { class: 'readout' }), h('div')];
  const host = h('div', { role: 'img', 'aria-label': 'Plot of the device against its peers' });
  const edge = { stroke: 'transparent', points: { show: false } };
  let [began, shown] = [null, null];

  const chart = createChart(
    host,
    {
      ...timeTicks(timeZone),
      height: 260,
      padding: [8, 30, 0, 0],
      series: [
        {},
        { stroke: () => colour('signal'), width: 1.5, points: { show: false } },
        edge,
        { stroke: () => colour('implied'), width: 1, points: { show: false } },
        edge,
      ],
      bands: [{ series: [4, 2], fill: () => `${colour('implied')}38` }],
      axes: [timeAxis(timeZone), valueAxis((width) => Math.max(52, width))],
      cursor: { y: false, points: { show: false } },
      hooks: { drawAxes: [markStart], setCursor: [describe] },
    },
    [[], [], [], [], []],
  );

  function markStart() {
    chart.ctx.save();
    markChosen(chart, { x: began, since: null });
    chart.ctx.restore();
  }

  function describe({ cursor: { idx }, data: [times, own, , middle] }) {
    const peers = middle[idx] == null ? '' : `, peers ${formatValue(middle[idx])}`;
    readout.textContent = idx == null ? 'Drag to zoom' : `${formatTime(times[idx], timeZone)} · ${formatValue(own[idx])}${peers}`;
  }

  return {
    element: h('div', {}, h('div', { class: 'plots-key' }, key, readout), h('div', { class: 'plots' }, host), nothing),

    /** `device` and each of `peers` are series of `feature`. `start` is when the device's episode began. */
    show({ stream, feature, device, peers, start }) {
      const columns = layOutBand(device, peers, start);
      const isInWindow = columns !== null && start >= columns[0][0];
      host.hidden = !isInWindow;
      fill(nothing, !isInWindow && blank('Nothing to plot', 'Its readings have no times, or have left the window.'));
      fill(
        key,
        h('span', {}, h('i', { class: 'own' }), userText(feature), ' of ', userText(stream)),
        peers.length > 0 && h('span', {}, h('i', { class: 'peers' }), `${plural(peers.length, 'peer')}, brought to its size`),
      );
      if (isInWindow) {
        const [times, ...values] = columns;
        const at = times.filter((time) => time < start).length;
        const isNew = shown !== `${start} ${stream}`;
        const { min, max } = chart.scales.x;
        [began, shown] = [start, `${start} ${stream}`];
        chart.setData([times, ...values.map((column) => column.map(plottable))], false);
        chart.setScale(
          'x',
          isNew ? { min: times[Math.max(0, at - pointsAround)], max: times[at + pointsAround] ?? times.at(-1) } : { min, max },
        );
      }
    },
    destroy: () => chart.destroy(),
  };
}
