import { colour, createChart } from './chart.js';
import { fill, h, userText } from './dom.js';
import { formatPercent, formatValue } from './format.js';
import { positionAxis, valueAxis } from './plot-axes.js';
import { dotAnomalies, markCause, markChosen, plottable, shadeAnomalies, shadeIncidents } from './plot-marks.js';

/** So few are drawn as points too, since a stream's first reading makes no line. */
const fewReadings = 20;

/**
 * One plot of a stack: a feature's, or with no name the score's.
 * @param stack What the plots share: `data`, `chosen`, `zoom`, and the callbacks `hover`, `click` and `reserveAxis`.
 */
export function createPlot(stack, feature) {
  const isScore = feature === undefined;
  const remark = h('span');
  const readout = h('span', { class: 'readout' });
  const host = h('div', { role: 'img', 'aria-label': `Plot of ${feature ?? 'the score'}` });
  const title = isScore ? 'Score' : userText(feature);
  const element = h('div', { class: 'plot' }, h('div', { class: 'plot-head' }, h('h3', {}, title), remark, readout), host);
  const cause = () => stack.chosen?.features.find(({ name }) => name === feature);
  let values = [];

  const chart = createChart(
    host,
    {
      height: isScore ? 140 : 116,
      padding: [8, 14, 0, 0],
      scales: { x: { time: false, range: stack.zoom.range }, y: { range: (_, min, max) => paddedRange(min, max) } },
      series: [
        {},
        { stroke: () => colour(isScore ? 'score' : 'signal'), width: 1.25, points: { show: () => values.length < fewReadings } },
      ],
      axes: [positionAxis(() => isScore && stack.data), valueAxis(stack.reserveAxis)],
      cursor: {
        y: false,
        sync: { key: 'stack' },
        drag: { setScale: false, dist: 6, click: (_, event) => event.stopPropagation() },
        bind: { dblclick: () => () => stack.zoom.show(null) },
      },
      hooks: {
        drawAxes: [drawUnderLine],
        draw: [drawOverLine, showValue],
        setCursor: [showValue],
        setSelect: [zoomToSelection],
      },
    },
    [[], []],
  );

  chart.over.addEventListener('click', (event) => {
    const at = (offset) => chart.posToVal(event.clientX - chart.over.getBoundingClientRect().left + offset, 'x');
    stack.click(at(0), at(12) - at(0));
  });

  // uPlot remembers the canvas styles that it set, so these two put them back.
  function drawUnderLine() {
    chart.ctx.save();
    shadeIncidents(chart, stack.data.incidents ?? []);
    shadeAnomalies(chart, stack.data.anomalies);
    if (stack.chosen) {
      markChosen(chart, stack.chosen.x);
    }
    chart.ctx.restore();
  }

  function drawOverLine() {
    chart.ctx.save();
    if (isScore) {
      dotAnomalies(chart, stack.data.anomalies);
    } else if (cause()) {
      markCause(chart, stack.chosen.x, cause());
    }
    chart.ctx.restore();
  }

  function showValue() {
    const { idx } = chart.cursor;
    const { min, max } = chart.scales.y;
    readout.textContent = idx == null ? '' : formatValue(values[idx], max - min);
    if (isScore) {
      stack.hover(idx);
    }
  }

  function zoomToSelection() {
    const { left, width } = chart.select;
    chart.setSelect({ width: 0, height: 0 }, false);
    if (width > 0) {
      stack.zoom.show([chart.posToVal(left, 'x'), chart.posToVal(left + width, 'x')]);
    }
  }

  /** With room for the expected value, which a zoomed view may not reach. */
  function paddedRange(min, max) {
    const expected = cause() && stack.zoom.includes(stack.chosen.x) ? [plottable(cause().expected)] : [];
    const bounds = [min ?? 0, max ?? 1, ...expected];
    const [low, high] = [Math.min(...bounds), Math.max(...bounds)];
    const margin = (high - low) * 0.08 || Math.abs(low) * 0.05 || 1;
    return [low - margin, high + margin];
  }

  return {
    element,
    draw() {
      values = isScore ? stack.data.scores : stack.data.features.find(({ name }) => name === feature).values;
      fill(
        remark,
        isScore && h('small', {}, values.some((score) => score !== null) ? 'higher is stranger' : 'starts after the warm-up'),
        cause() && h('span', { class: 'cause' }, `${formatPercent(cause().share)} of the cause`),
      );
      chart.setData([stack.data.x, values.map(plottable)]);
    },
    layOut: () => chart.redraw(false, true),
    destroy() {
      chart.destroy();
      element.remove();
    },
  };
}
