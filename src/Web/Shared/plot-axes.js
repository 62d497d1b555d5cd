import uPlot from 'uplot';
import { chartAxis } from './chart.js';
import { formatCount } from './format.js';

const wholeSteps = Array.from({ length: 13 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();
const [aSecond, aMinute, aDay] = [1000, 60_000, 86_400_000];

/** Asks `reserve` for the width that its labels need, and takes what it is given. */
export const valueAxis = (reserve) =>
  chartAxis({ space: 17, size: (_, labels) => reserve(12 + 7 * Math.max(0, ...(labels ?? []).map(({ length }) => length))) });

export const positionAxis = () => bottomAxis(formatCount, { incrs: wholeSteps });

export const timeAxis = (timeZone) => bottomAxis((time, step) => timeLabel(time, step, timeZone));

/** The chart options that put ticks at round times of a zone, which by default is the browser's. */
export const timeTicks = (timeZone) => ({ ms: 1, tzDate: (time) => (timeZone ? uPlot.tzDate(new Date(time), timeZone) : new Date(time)) });

const bottomAxis = (label, options) =>
  chartAxis({
    gap: 4,
    space: 76,
    size: 22,
    values: (chart, ticks, axis, space, step) =>
      ticks.map((tick) => (chart.valToPos(chart.scales.x.max, 'x') - chart.valToPos(tick, 'x') < 16 ? '' : label(tick, step))),
    ...options,
  });

/** As precise as the step between ticks calls for. Midnight is named by its day. */
function timeLabel(time, step, timeZone) {
  const format = (parts) => new Date(time).toLocaleString('en-GB', { ...parts, timeZone });
  if (step >= aDay || (step >= aMinute && format({ timeStyle: 'short' }) === '00:00')) {
    return format(step < 28 * aDay ? { day: 'numeric', month: 'short' } : { month: 'short', year: 'numeric' });
  }
  const seconds = step < aMinute && { second: '2-digit', fractionalSecondDigits: step < aSecond ? 3 : undefined };
  return format({ hour: '2-digit', minute: '2-digit', ...seconds });
}
