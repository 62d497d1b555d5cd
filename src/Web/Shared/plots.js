import { fill, h } from './dom.js';
import { formatDuration, formatPeriod, formatRange, formatTime, plural } from './format.js';
import { card } from './parts.js';
import { createPlot } from './plot.js';
import { layOut, layOutChosen } from './plot-data.js';
import { createZoom } from './zoom.js';

const featuresAtFirst = 8;

/**
 * The score and the features of one stream, plotted against time, or against their positions if they have no times.
 * @param unit What a position counts: 'reading' or 'row'.
 * @param onPick Called with the position of an anomaly that was clicked.
 * @param timeZone By default the browser's.
 */
export function createPlots(unit, onPick, timeZone) {
  const plots = new Map();
  const legend = h('span', { class: 'legend' });
  const period = h('span');
  const list = h('div', { class: 'plots' });
  const more = h('div');
  const stack = { data: null, chosen: null, timeZone, describe, click, reserveAxis };
  stack.zoom = createZoom(unit, stack, draw);
  let given;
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

  function describe(index) {
    const { x, positions, times } = stack.data;
    if (positions[index] === null) {
      return `No ${unit}s for ${formatDuration((x[index + 1] - x[index - 1]) / 1000)}`;
    }
    return [times[index] !== null && `${formatTime(times[index], timeZone)} · `, formatRange(positions[index], positions[index], unit)];
  }

  function click(x, reach) {
    const distance = (anomaly) => Math.abs(anomaly.x - x);
    const [nearest] = stack.data.anomalies.filter((anomaly) => distance(anomaly) <= reach).sort((a, b) => distance(a) - distance(b));
    if (nearest) {
      onPick(nearest.position);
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
    const { features, incidents, anomalies, isTimed, moved } = stack.data;
    const key = (shape, text) => h('span', {}, h('i', { class: shape }), text);
    const toggle = h('button', { onclick: toggleAll }, showAll ? 'Show fewer features' : `Show all ${features.length} features`);
    keepPlots([undefined, ...shownFeatures()]);
    fill(
      legend,
      anomalies.some(({ muted }) => !muted) && key('dot', 'Anomaly'),
      anomalies.some(({ muted }) => muted) && key('dot muted', 'Muted'),
      stack.chosen?.features[0]?.expected != null && key('ring', 'Expected'),
      incidents.length > 0 && key('band', 'Labelled incident'),
    );
    fill(
      period,
      isTimed ? formatPeriod(...stack.zoom.range(), timeZone) : `By ${unit} number`,
      h('span', { class: 'mouse-only' }, ' · drag to zoom'),
    );
    const movedNote = `${plural(moved, unit)} had no believable time, and kept ${moved === 1 ? 'its' : 'their'} place in the order.`;
    fill(
      more,
      moved > 0 && h('p', { class: 'note' }, movedNote),
      features.length > featuresAtFirst && h('div', { class: 'card-foot' }, toggle),
    );
  }

  function toggleAll() {
    showAll = !showAll;
    draw();
  }

  return {
    element: card('Score and signals', stack.zoom.element, h('div', { class: 'plots-key' }, legend, period), list, more),
    /**
     * @param data `{ x, times?, scores, features: [{ name, values, implied?, type?, missing?, limits? }], incidents?,
     * anomalies: [{ x, score, muted? }] }`. An x is a position, a time is in Unix milliseconds or null, and an incident is two positions.
     * @param chosen `{ position, anomaly }` to point out, if any.
     * @param range The positions to show, or null for all. Without it, the view stays.
     */
    show(data, chosen, range) {
      const laidOut = data === given ? stack.data : layOut(data);
      if (laidOut.isTimed !== stack.data?.isTimed) {
        keepPlots([]);
        range ??= null;
      }
      given = data;
      Object.assign(stack, { data: laidOut, chosen: chosen && layOutChosen(chosen, laidOut) });
      stack.zoom.show(range && range.map(laidOut.xOf).sort((a, b) => a - b));
    },
    isInView: (position) => stack.data !== null && stack.zoom.includes(stack.data.xOf(position)),
    destroy: () => keepPlots([]),
  };
}
