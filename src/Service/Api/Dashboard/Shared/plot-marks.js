import { colour } from './chart.js';

const toCanvasX = (chart, x) => Math.round(chart.valToPos(x, 'x', true));
const toCanvasY = (chart, y) => Math.round(chart.valToPos(plottable(y), 'y', true));
const inView = (chart, first, last = first) => last >= chart.scales.x.min && first <= chart.scales.x.max;

/** The chart library finds no axis for values near the limits of a double. */
export const plottable = (value) => (value == null ? null : Math.max(-1e30, Math.min(1e30, value)));

/** Shades ranges of x. Each gets at least two pixels, so none vanishes however far the view is zoomed out. */
export function shadeRanges(chart, ranges, fill) {
  const { ctx, bbox } = chart;
  const least = 2 * uPlot.pxRatio;
  let covered = bbox.left - least;
  ctx.fillStyle = colour(fill);
  for (const [first, last] of ranges) {
    if (inView(chart, first, last)) {
      const start = toCanvasX(chart, first) - least / 2;
      const end = Math.min(toCanvasX(chart, last) + least / 2, bbox.left + bbox.width + least);
      if (end > covered) {
        ctx.fillRect(Math.max(start, covered), bbox.top, end - Math.max(start, covered), bbox.height);
        covered = end;
      }
    }
  }
}

/** A dot for each anomaly in view. Of those that fall on the same few pixels, one is drawn. */
export function dotAnomalies(chart, anomalies) {
  const taken = new Set();
  chart.ctx.fillStyle = colour('alarm');
  for (const { x, score } of anomalies) {
    if (inView(chart, x)) {
      const [left, top] = [toCanvasX(chart, x), toCanvasY(chart, score)];
      const cell = (left >> 1) * 4096 + (top >> 1);
      if (!taken.has(cell)) {
        taken.add(cell);
        circle(chart.ctx, left, top, 3);
        chart.ctx.fill();
      }
    }
  }
}

/** A line through the chosen anomaly. */
export function markChosen(chart, x) {
  if (inView(chart, x)) {
    chart.ctx.fillStyle = colour('alarm');
    chart.ctx.fillRect(toCanvasX(chart, x), chart.bbox.top, uPlot.pxRatio, chart.bbox.height);
  }
}

/** A dot for the value, and a ring for the expected one. */
export function markCause(chart, x, { value, expected }) {
  if (inView(chart, x)) {
    const { ctx } = chart;
    ctx.fillStyle = colour('alarm');
    circle(ctx, toCanvasX(chart, x), toCanvasY(chart, value), 4);
    ctx.fill();
    ctx.fillStyle = colour('surface');
    ctx.strokeStyle = colour('text');
    ctx.lineWidth = 1.5 * uPlot.pxRatio;
    circle(ctx, toCanvasX(chart, x), toCanvasY(chart, expected), 3.5);
    ctx.fill();
    ctx.stroke();
  }
}

function circle(ctx, left, top, radius) {
  ctx.beginPath();
  ctx.arc(left, top, radius * uPlot.pxRatio, 0, 2 * Math.PI);
}
