import uPlot from 'uplot';
import { colour, createChart } from './chart.js';
import { fill, h, userText } from './dom.js';
import { formatExact, formatPercent, formatValue } from './format.js';
import { pill } from './parts.js';
import { positionAxis, timeAxis, timeTicks, valueAxis } from './plot-axes.js';
import { dotAnomalies, markCause, markChosen, markLimits, plottable, shadeAnomalies, shadeIncidents } from './plot-marks.js';

/** So few are drawn as points too, since a stream's first reading makes no line. */
const fewReadings = 20;
const line = uPlot.paths.linear();
const typeRemarks = { counter: 'a counter, judged by its rate', angle: 'an angle, judged on its circle' };
const limitsRemark = (limits) => `limit${limits.length > 1 ? 's' : ''} ${limits.map(formatExact).join(' and ')}`;

/**
 * One plot of a stack: a feature's, or with no name the score's.
 * @param stack What the plots share: `data`, `chosen`, `zoom`, `timeZone`, and the callbacks `describe`, `click` and `reserveAxis`.
 */
export function createPlot(stack, feature) {
  const isScore = feature === undefined;
  const remark = h('span', { class: 'remarks' });
  const tip = h('div', { class: 'tip' });
  const readout = h('span', { class: 'readout' });
  const host = h('div', { role: 'img', 'aria-label': `Plot of ${feature ?? 'the score'}` });
  const title = isScore ? 'Score' : userText(feature);
  const element = h('div', { class: 'plot' }, h('div', { class: 'plot-head' }, h('h3', {}, title), remark, readout), host);
  const cause = () => stack.chosen?.features.find(({ name }) => name === feature);
  const limits = () => [...new Set([...(series.limits ?? []), cause()?.limit])].filter((limit) => limit != null).sort((a, b) => a - b);
  const { isTimed } = stack.data;
  const lineColour = () => colour(isScore ? 'score' : 'signal');
  // Drawn as points, because a line would cross the whole plot at every turn past zero.
  const isAngle = () => series.type === 'angle';
  let series = {};
  let values = [];

  const chart = createChart(
    host,
    {
      ...timeTicks(stack.timeZone),
      height: isScore ? 140 : 116,
      padding: [8, 14, 0, 0],
      scales: { x: { time: isTimed, range: stack.zoom.range }, y: { range: (_, min, max) => paddedRange(min, max) } },
      series: [
        {},
        {
          stroke: lineColour,
          width: 1.25,
          paths: (...view) => (isAngle() ? null : line(...view)),
          points: { show: () => isAngle() || values.length < fewReadings, filter: lonePoints, size: 3, width: 0, fill: lineColour },
        },
        { stroke: () => colour('implied'), width: 1.25, points: { show: false } },
      ],
      axes: [isTimed ? timeAxis(stack.timeZone) : positionAxis(), valueAxis(stack.reserveAxis)],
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
    [[], [], []],
  );

  chart.over.append(tip);
  chart.over.addEventListener('click', (event) => {
    const at = (offset) => chart.posToVal(event.clientX - chart.over.getBoundingClientRect().left + offset, 'x');
    stack.click(at(0), at(12) - at(0));
  });

  /** A reading between two gaps makes no line either. */
  function lonePoints(_, seriesIndex, showsAll) {
    const isLone = (index) => values[index] !== null && values[index - 1] == null && values[index + 1] == null;
    return showsAll ? null : [...values.keys()].filter(isLone);
  }

  // uPlot remembers the canvas styles that it set, so these two put them back.
  function drawUnderLine() {
    chart.ctx.save();
    shadeIncidents(chart, stack.data);
    shadeAnomalies(chart, stack.data);
    markLimits(chart, limits());
    if (stack.chosen) {
      markChosen(chart, stack.chosen);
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
    const { idx, left } = chart.cursor;
    const { min, max } = chart.scales.y;
    const implied = series.implied?.[idx] == null ? '' : ` · implied ${formatValue(series.implied[idx], max - min)}`;
    readout.textContent = idx == null ? '' : formatValue(values[idx], max - min) + implied;
    fill(tip, idx != null && idx < values.length && stack.describe(idx));
    tip.style.left = `${left}px`;
    tip.style.translate = `${(-100 * left * uPlot.pxRatio) / chart.bbox.width}%`;
  }

  function zoomToSelection() {
    const { left, width } = chart.select;
    chart.setSelect({ width: 0, height: 0 }, false);
    if (width > 0) {
      stack.zoom.show([chart.posToVal(left, 'x'), chart.posToVal(left + width, 'x')]);
    }
  }

  /** With room for the expected value, which a zoomed view may not reach, and for limits that are too near to flatten the signal. */
  function paddedRange(min, max) {
    const expected = cause()?.expected != null && stack.zoom.includes(stack.chosen.x) ? [plottable(cause().expected)] : [];
    const near = limits().filter((limit) => limit >= min - (max - min) && limit <= max + (max - min));
    const bounds = [min ?? 0, max ?? 1, ...expected, ...near.map(plottable)];
    const [low, high] = [Math.min(...bounds), Math.max(...bounds)];
    const margin = (high - low) * 0.08 || Math.abs(low) * 0.05 || 1;
    return [low - margin, high + margin];
  }

  return {
    element,
    draw() {
      series = isScore ? { values: stack.data.scores } : stack.data.features.find(({ name }) => name === feature);
      values = series.values;
      fill(
        remark,
        isScore && h('small', {}, values.some((score) => score !== null) ? 'higher is stranger' : 'starts after the warm-up'),
        series.missing && pill('warn', 'Stopped arriving'),
        series.type in typeRemarks && h('small', {}, typeRemarks[series.type]),
        series.implied && h('span', { class: 'implied' }, 'what the others imply'),
        limits().length > 0 && h('span', { class: 'limits' }, limitsRemark(limits())),
        cause() && h('span', { class: 'cause' }, `${formatPercent(cause().share)} of the cause`),
      );
      chart.setData([stack.data.x, values.map(plottable), values.map((_, index) => plottable(series.implied?.[index]))]);
    },
    layOut: () => chart.redraw(false, true),
    destroy() {
      chart.destroy();
      element.remove();
    },
  };
}
