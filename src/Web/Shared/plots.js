import { fill, h } from './dom.js';
import { formatCount, formatTime } from './format.js';
import { card } from './parts.js';
import { createPlot } from './plot.js';
import { createZoom } from './zoom.js';

const featuresAtFirst = 8;
const leastShareMarked = 0.1;

/**
 * The score and the features of one stream, plotted over a shared x axis.
 * @param unit What x counts: 'reading' or 'row'.
 * @param onPick Called with the x of an anomaly that was clicked.
 */
export function createPlots(unit, onPick) {
  const plots = new Map();
  const legend = h('span', { class: 'legend' });
  const position = h('span', { class: 'readout' });
  const list = h('div', { class: 'plots' });
  const more = h('div');
  const stack = { data: null, chosen: null, hover, click, reserveAxis };
  stack.zoom = createZoom(unit, stack, draw);
  let showAll = false;
  let axisWidth = 52;

  /** Every value axis is as wide as the widest, so that a reading lies at the same place in every plot. */
  function reserveAxis(width) {
    if (width > axisWidth) {
      axisWidth = width;
      queueMicrotask(() => plots.forEach((plot) => plot.layOut()));
    }
    return axisWidth;
  }

  function hover(index) {
    const { x, times } = stack.data;
    if (x[index] == null) {
      fill(position, `By ${unit} number`, h('span', { class: 'mouse-only' }, ' · drag to zoom'));
    } else {
      fill(position, `At ${unit} ${formatCount(x[index])}`, times?.[index] != null && ` · ${formatTime(times[index], 'UTC')}`);
    }
  }

  function click(x, reach) {
    const distance = (anomaly) => Math.abs(anomaly.x - x);
    const [nearest] = stack.data.anomalies.filter((anomaly) => distance(anomaly) <= reach).sort((a, b) => distance(a) - distance(b));
    if (nearest) {
      onPick(nearest.x);
    }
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
    const { features, incidents, anomalies } = stack.data;
    const key = (shape, text) => h('span', {}, h('i', { class: shape }), text);
    const toggle = h('button', { onclick: toggleAll }, showAll ? 'Show fewer features' : `Show all ${features.length} features`);
    keepPlots([undefined, ...shownFeatures()]);
    fill(
      legend,
      anomalies.length > 0 && key('dot', 'Anomaly'),
      stack.chosen?.features.length > 0 && key('ring', 'Expected'),
      incidents?.length > 0 && key('band', 'Labelled incident'),
    );
    fill(more, features.length > featuresAtFirst && h('div', { class: 'card-foot' }, toggle));
  }

  function toggleAll() {
    showAll = !showAll;
    draw();
  }

  return {
    element: card('Score and signals', stack.zoom.element, h('div', { class: 'plots-key' }, legend, position), list, more),
    /**
     * @param data `{ x, scores, features: [{ name, values }], anomalies: [{ x, score }], times?, incidents?: [[first, last]] }`
     * @param chosen `{ x, features }` of the anomaly to point out, if any.
     * @param range The x range to show, or null for all. Without one, the view stays.
     */
    show(data, chosen, range) {
      const features = chosen?.features.filter(({ share }, index) => index === 0 || share >= leastShareMarked);
      Object.assign(stack, { data, chosen: chosen && { ...chosen, features } });
      stack.zoom.show(range);
    },
    isInView: (x) => stack.data !== null && stack.zoom.includes(x),
    destroy: () => keepPlots([]),
  };
}
