import { fill, h } from './dom.js';
import { stepButton } from './parts.js';

const fewestReadingsInView = 20;

/**
 * Which part of the x axis is in view, with the buttons that change it.
 * @param stack Has the `data` and the `chosen` anomaly, which zooming in keeps in the middle.
 */
export function createZoom(unit, stack, onChange) {
  const element = h('div', { class: 'tools', role: 'group', 'aria-label': 'Zoom' });
  let zoomed = null;

  const range = () => zoomed ?? whole();
  const narrowestView = () => fewestReadingsInView * stack.data.step;
  const includes = (x) => x >= range()[0] && x <= range()[1];

  function whole() {
    const first = stack.data.x[0] ?? 0;
    return [first, Math.max(stack.data.x.at(-1) ?? 0, first + 1)];
  }

  function fitToData([from, to]) {
    const [first, last] = whole();
    const width = Math.max(to - from, narrowestView());
    const start = Math.max(first, Math.min((from + to - width) / 2, last - width));
    return width >= last - first ? null : [start, start + width];
  }

  function move(shift, scale) {
    const [from, to] = range();
    const centre = scale < 1 && includes(stack.chosen?.x) ? stack.chosen.x : (from + to) / 2 + shift * (to - from);
    const reach = (scale * (to - from)) / 2;
    show([centre - reach, centre + reach]);
  }

  /** Shows a range, or with null everything. Without an argument the view stays, as far as the data still reaches. */
  function show(wanted = zoomed) {
    zoomed = wanted && fitToData(wanted);
    const [from, to] = range();
    fill(
      element,
      stepButton('‹', 'Move left', from > whole()[0], () => move(-0.5, 1)),
      stepButton('›', 'Move right', to < whole()[1], () => move(0.5, 1)),
      stepButton('+', 'Zoom in', to - from > 1.01 * narrowestView(), () => move(0, 1 / 3)),
      stepButton('−', 'Zoom out', zoomed, () => move(0, 3)),
      stepButton('All', `All ${unit}s`, zoomed, () => show(null)),
    );
    onChange();
  }

  return { element, range, includes, show };
}
