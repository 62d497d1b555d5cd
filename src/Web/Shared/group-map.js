import { colour, onSchemeChange } from './chart.js';
import { fill, h, userText } from './dom.js';
import { formatMinute, formatTime, formatValue } from './format.js';
import { blank } from './parts.js';

const [tallest, tallestRow, leastLabelledRow] = [560, 20, 14];
const mostNamed = 8;

/** Noise gets this far, in bars. */
const leastShown = 0.4;

const naturalOrder = new Intl.Collator('en', { numeric: true });
const worstOf = ({ deviations }) => deviations.reduce((worst, one) => (Math.abs(one) > Math.abs(worst) ? one : worst), 0);

/** Every device of a group as a row over time, coloured by how far it was above or below its peers. `onPick` is given an id. */
export function createGroupMap(onPick, timeZone) {
  const canvas = h('canvas', { role: 'img', 'aria-label': 'Each device over time', onpointermove, onclick: (event) => pick(event) });
  const [labels, ends, named] = [h('div', { class: 'labels', 'aria-hidden': 'true' }), h('div', { class: 'ends' }), h('div')];
  const readout = h('span', { class: 'readout' });
  const swatch = (name, text) => h('span', {}, h('i', { class: name }), text);
  const key = h('span', { class: 'legend' }, swatch('dot', 'Above its peers'), swatch('own', 'Below'), swatch('among', 'Among them'));
  const map = h('div', { class: 'group-map' }, labels, canvas, ends);
  const observer = new ResizeObserver(draw);
  const stopRepainting = onSchemeChange(draw);
  let [times, members] = [[], []];
  observer.observe(canvas);

  const rowHeight = () => Math.min(tallestRow, tallest / members.length);

  function cellAt({ offsetX, offsetY }) {
    const within = (share, count) => Math.max(0, Math.min(count - 1, Math.floor(share * count)));
    const [row, column] = [within(offsetY / canvas.clientHeight, members.length), within(offsetX / canvas.clientWidth, times.length)];

    // Where rows are thinner than a pointer, it takes the one nearby that stands out.
    const reach = Math.floor(2 / rowHeight());
    const size = ({ deviations }) => Math.abs(deviations[column]);
    const nearby = members.slice(Math.max(0, row - reach), row + reach + 1);
    return [nearby.reduce((best, member) => (size(member) > size(best) ? member : best), members[row]), column];
  }

  const pick = (event) => onPick(cellAt(event)[0].id);

  function onpointermove(event) {
    const [{ id, deviations }, column] = cellAt(event);
    const deviation = deviations[column] === null ? 'no reading' : `${formatValue(deviations[column], 0, 2)} times the bar`;
    fill(readout, userText(id), ` · ${formatTime(times[column], timeZone)} · ${deviation}`);
  }

  function draw() {
    [canvas.width, canvas.height] = [canvas.clientWidth * devicePixelRatio, canvas.clientHeight * devicePixelRatio];
    const context = canvas.getContext('2d');
    const [width, height] = [canvas.width / times.length, canvas.height / members.length];
    const gap = rowHeight() >= leastLabelledRow ? devicePixelRatio : 0;
    const [among, above, below] = ['line', 'alarm', 'signal'].map(colour);
    const paint = (row, column, least) => {
      const [left, top] = [Math.floor(column * width), Math.floor(row * height)];
      context.fillRect(left, top, Math.floor((column + 1) * width) - left, Math.max(least, Math.floor((row + 1) * height) - top - gap));
    };

    const marks = [];
    context.fillStyle = among;
    members.forEach(({ deviations }, row) =>
      deviations.forEach((deviation, column) => {
        if (deviation !== null) {
          paint(row, column, 1);
        }
        if (Math.abs(deviation) >= leastShown) {
          marks.push({ row, column, deviation, size: Math.abs(deviation) });
        }
      }),
    );

    // The worst come last and are never thin, so that one device in a thousand is still seen.
    for (const { row, column, deviation, size } of marks.sort((a, b) => a.size - b.size)) {
      Object.assign(context, { fillStyle: deviation > 0 ? above : below, globalAlpha: Math.min(1, size) ** 2 });
      paint(row, column, size >= 1 ? 3 * devicePixelRatio : 1);
    }
  }

  function nameTheFurthest() {
    const furthest = members.filter((member) => Math.abs(worstOf(member)) >= 1).sort((a, b) => Math.abs(worstOf(b)) - Math.abs(worstOf(a)));
    const buttons = furthest.slice(0, mostNamed).map(({ id }) => h('button', { 'data-key': id, onclick: () => onPick(id) }, userText(id)));
    return furthest.length > 0
      ? h('div', { class: 'furthest' }, h('span', { class: 'muted' }, 'Furthest from their peers'), buttons)
      : h('p', { class: 'note' }, 'No device has left its peers in this time.');
  }

  return {
    element: h('div', {}, h('div', { class: 'plots-key' }, key, readout), map, named),

    /** @param group `{ times, members: [{ id, deviations }] }`, with a deviation or null for each time. */
    show(group) {
      [times, members] = [group.times, group.members.toSorted((a, b) => naturalOrder.compare(a.id, b.id))];
      map.hidden = times.length === 0;
      canvas.style.height = `${Math.round(rowHeight() * members.length)}px`;
      fill(labels, rowHeight() >= leastLabelledRow && members.map(({ id }) => h('span', {}, userText(id))));
      fill(ends, !map.hidden && [times[0], times.at(-1)].map((time) => h('span', {}, formatMinute(time, timeZone))));
      fill(
        named,
        map.hidden ? blank('Not compared yet', 'That takes four devices which report at much the same times.') : nameTheFurthest(),
      );
      draw();
    },
    destroy() {
      observer.disconnect();
      stopRepainting();
    },
  };
}
