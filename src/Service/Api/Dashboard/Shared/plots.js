import { fill, h } from './dom.js';
import { formatCount, formatTime } from './format.js';
import { card, stepButton } from './parts.js';
import { createPlot } from './plot.js';

const featuresAtFirst = 8;
const narrowestView = 20;
const leastShareMarked = 0.1;

/**
 * The score and the features of one stream, plotted over a shared x axis.
 * @param unit What x counts: 'reading' or 'row'.
 * @param onPick Called with the x of an anomaly that was clicked.
 */
export function createPlots(unit, onPick) {
  const plots = new Map();
  const tools = h('div', { class: 'tools', role: 'group', 'aria-label': 'Zoom' });
  const legend = h('span', { class: 'legend' });
  const position = h('span', { class: 'readout' });
  const list = h('div', { class: 'plots' });
  const more = h('div');
  let zoomed = null;
  let showAll = false;

  const whole = () => [stack.data.x[0] ?? 0, Math.max(stack.data.x.at(-1) ?? 0, (stack.data.x[0] ?? 0) + 1)];
  const stack = {
    data: null,
    chosen: null,
    range: () => zoomed ?? whole(),
    zoom(range) {
      zoomed = range;
      draw();
    },
    hover(index) {
      const { x, times } = stack.data;
      const time = times?.[index] == null ? '' : ` · ${formatTime(times[index], 'UTC')}`;
      fill(position, x[index] == null
        ? [`By ${unit} number`, h('span', { class: 'mouse-only' }, ' · drag to zoom')]
        : `At ${unit} ${formatCount(x[index])}${time}`);
    },
    click(x, reach) {
      const [nearest] = stack.data.anomalies.filter((anomaly) => Math.abs(anomaly.x - x) <= reach).sort((a, b) => Math.abs(a.x - x) - Math.abs(b.x - x));
      if (nearest) {
        onPick(nearest.x);
      }
    },
  };

  /** Keeps a view within the data. Null is all of it. */
  function fit([from, to]) {
    const [first, last] = whole();
    const width = Math.max(to - from, narrowestView);
    const start = Math.max(first, Math.min((from + to - width) / 2, last - width));
    return width >= last - first ? null : [start, start + width];
  }

  function move(shift, scale) {
    const [from, to] = stack.range();
    const { x } = stack.chosen ?? {};
    const centre = scale < 1 && x >= from && x <= to ? x : (from + to) / 2 + shift * (to - from);
    stack.zoom([centre - (scale * (to - from)) / 2, centre + (scale * (to - from)) / 2]);
  }

  /** The causes lead, so that they are seen without scrolling and never wait behind the button. */
  function shownFeatures() {
    const names = stack.data.features.map(({ name }) => name);
    const causes = (stack.chosen?.features ?? []).map(({ name }) => name).filter((name) => names.includes(name));
    return [...new Set([...causes, ...names])].slice(0, showAll ? Infinity : featuresAtFirst);
  }

  function keepPlots(wanted) {
    for (const [name, plot] of plots) {
      if (!wanted.includes(name)) {
        plot.destroy();
        plots.delete(name);
      }
    }
    wanted.forEach((name, index) => {
      const plot = plots.get(name) ?? createPlot(stack, name);
      plots.set(name, plot);
      if (list.children[index] !== plot.element) {
        list.insertBefore(plot.element, list.children[index]);
      }
      plot.draw();
    });
  }

  function draw() {
    zoomed &&= fit(zoomed);
    const { features, incidents, anomalies } = stack.data;
    const [from, to] = stack.range();
    const key = (shape, text) => h('span', {}, h('i', { class: shape }), text);
    keepPlots([undefined, ...shownFeatures()]);
    fill(legend,
      anomalies.length > 0 && key('dot', 'Anomaly'),
      stack.chosen?.features.length > 0 && key('ring', 'Expected'),
      incidents && key('band', 'Labelled incident'));
    fill(tools,
      stepButton('‹', 'Move left', from > whole()[0], () => move(-0.5, 1)),
      stepButton('›', 'Move right', to < whole()[1], () => move(0.5, 1)),
      stepButton('+', 'Zoom in', to - from > narrowestView, () => move(0, 1 / 3)),
      stepButton('−', 'Zoom out', zoomed, () => move(0, 3)),
      stepButton('All', `All ${unit}s`, zoomed, () => stack.zoom(null)));
    fill(more, features.length > featuresAtFirst && h('div', { class: 'card-foot' },
      h('button', { 'data-key': 'features', onclick: toggleAll }, showAll ? 'Show fewer features' : `Show all ${features.length} features`)));
  }

  function toggleAll() {
    showAll = !showAll;
    draw();
  }

  return {
    element: card('Score and signals', tools, h('div', { class: 'plots-key' }, legend, position), list, more),
    /**
     * @param data `{ x, scores, features: [{ name, values }], anomalies: [{ x, score }], times?, incidents?: [[first, last]] }`
     * @param chosen `{ x, features }` of the anomaly to point out, if any.
     * @param range The x range to show, or null for all. Without one, the view stays.
     */
    show(data, chosen, range = zoomed) {
      const features = chosen?.features.filter(({ share }, index) => index === 0 || share >= leastShareMarked);
      Object.assign(stack, { data, chosen: chosen && { ...chosen, features } });
      stack.zoom(range);
    },
    isInView: (x) => !zoomed || (x >= zoomed[0] && x <= zoomed[1]),
    destroy: () => keepPlots([]),
  };
}
