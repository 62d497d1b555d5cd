import { chartAxis } from './chart.js';
import { formatCount } from './format.js';

const wholeSteps = Array.from({ length: 13 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();
const anHour = 3_600_000;

/** Asks `reserve` for the width that its labels need, and takes what it is given. */
export const valueAxis = (reserve) =>
  chartAxis({ space: 17, size: (_, labels) => reserve(12 + 7 * Math.max(0, ...(labels ?? []).map(({ length }) => length))) });

/** Numbers the rows or readings. Where `timedData()` gives `{ x, times }`, each number has its time under it. */
export const positionAxis = (timedData) =>
  chartAxis({
    gap: 4,
    space: 100,
    incrs: wholeSteps,
    size: () => (timedData().times ? 38 : 22),
    values(chart, ticks) {
      const times = timedData().times ? timeLabels(ticks, timedData()) : [];
      const { min, max } = chart.scales.x;
      const wouldBeCut = (tick) => ((max - tick) / (max - min)) * chart.width < 32;
      return ticks.map((tick, index) => (wouldBeCut(tick) ? '' : [formatCount(tick), times[index]].filter(Boolean).join('\n')));
    },
  });

/** As precise as the distance between the ticks calls for. */
function timeLabels(ticks, { x, times }) {
  const instants = ticks.map((tick) => times[x.findIndex((position) => position >= tick)]);
  const gap = Math.abs(instants[1] - instants[0]);
  const day = { day: 'numeric', month: 'short' };
  const minute = { hour: '2-digit', minute: '2-digit' };
  const byGap = [
    [0.1 * anHour, { ...minute, second: '2-digit' }],
    [48 * anHour, { ...day, ...minute }],
  ];
  const parts = byGap.find(([most]) => gap < most)?.[1] ?? { ...day, year: 'numeric' };
  return instants.map((instant) => instant != null && new Date(instant).toLocaleString('en-GB', { ...parts, timeZone: 'UTC' }));
}
