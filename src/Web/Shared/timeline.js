// Where each reading lies along the x axis. A reading's position is its number in the stream or the file.

/** The share of readings, at each end of the times, that may come from a wrong clock. */
const doubtfulShare = 0.05;
/** A step is a gap when it is this many times the longer steps near it. */
const gapFactor = 5;

const ascending = (a, b) => a - b;
const quantile = (numbers, share) => numbers.toSorted(ascending)[Math.floor(share * numbers.length)];
const stepsOf = (numbers) => numbers.slice(1).map((number, index) => number - numbers[index]);

/**
 * Lays readings out by time, or by position if they have too few times.
 * @returns `x`, ascending; `order`, which has the index of the reading at each x, or null in a gap; the usual `step` of x;
 * `xOf(position)`; and how many readings were `moved` because their time is absent or doubtful.
 */
export function createTimeline(positions, times) {
  const trusted = trustedTimes(times ?? []);
  const distinct = [...new Set(trusted)].filter((time) => time !== null).sort(ascending);
  const moved = trusted.filter((time) => time === null).length;
  const isTimed = distinct.length >= Math.max(2, positions.length / 100) && moved < positions.length / 2;
  if (!isTimed) {
    return { isTimed, x: positions, order: [...positions.keys()], step: 1, moved: 0, xOf: (position) => position };
  }

  const places = spreadTies(trusted, distinct);
  const byTime = [...places.keys()].sort((a, b) => places[a] - places[b]);
  const steps = stepsOf(byTime.map((index) => places[index]));
  const step = quantile(steps, 0.5);
  const order = byTime.flatMap((index, rank) => (steps[rank] > gapFactor * step && isGap(steps, rank) ? [index, null] : index));
  const x = order.map((index, at) => (index === null ? (places[order[at - 1]] + places[order[at + 1]]) / 2 : places[index]));
  return { isTimed, x, order, step, moved, xOf: (position) => interpolate(positions, places, position) };
}

/** Null for a time far from all the rest. The first and last readings may lie much farther out, as they do across an outage. */
function trustedTimes(times) {
  const known = times.filter((time) => time !== null).sort(ascending);
  const few = Math.floor(doubtfulShare * known.length);
  const [early, late] = [known[few], known.at(-1 - few)];
  const reach = (isAtThatEnd) => (late - early) * (isAtThatEnd ? 50 : 0.5);
  const isNear = (time, index) => time >= early - reach(index < few) && time <= late + reach(index >= times.length - few);
  return times.map((time, index) => (time !== null && isNear(time, index) ? time : null));
}

/** A reading with no time takes its neighbour's. Those that share a time then share out the step after it, in their order. */
function spreadTies(times, distinct) {
  const steps = stepsOf(distinct);
  const usualStep = quantile(steps, 0.5);
  const room = new Map(distinct.map((time, index) => [time, Math.min(usualStep, steps[index] ?? usualStep)]));
  let previous = times.find((time) => time !== null);
  const places = [];
  for (const [time, tied] of Map.groupBy(times.keys(), (index) => (previous = times[index] ?? previous))) {
    tied.forEach((index, rank) => (places[index] = time + (rank * room.get(time)) / tied.length));
  }
  return places;
}

/** Judged among its neighbours, because a device may change its rate, and a report may be thinned in places. */
const isGap = (steps, at) => steps[at] > gapFactor * quantile(steps.slice(Math.max(0, at - 8), at + 9), 0.8);

/** A thinned report has positions that fall between its points. */
function interpolate(positions, places, position) {
  let [low, high] = [0, positions.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    [low, high] = positions[middle] <= position ? [middle, high] : [low, middle];
  }
  return places[low] + ((places[high] - places[low]) * (position - positions[low])) / (positions[high] - positions[low]);
}
