// A series is `{ times, values }`, with times in Unix milliseconds. Either can have nulls.

/** Enough to show where a group is, and few enough to read each from storage. */
export const peersInBand = 12;

const leastPointsToScale = 20;

const mean = (numbers) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
const spread = (numbers, centre) => Math.sqrt(mean(numbers.map((number) => (number - centre) ** 2)));
const quantile = (sorted, share) => sorted[Math.round(share * (sorted.length - 1))] ?? null;

const pointsOf = ({ times, values }) =>
  times
    .map((time, index) => [time, values[index]])
    .filter(([time, value]) => time != null && value != null)
    .sort(([a], [b]) => a - b);

/** Some of a list, from all along it. */
export const evenly = (items, count) => items.filter((_, index) => (index * count) % items.length < count);

/** A series at other times: its nearest value, unless it has none near. */
function resample(points, times) {
  const reach = (1.5 * (points.at(-1)[0] - points[0][0])) / Math.max(1, points.length - 1);
  let at = 0;
  return times.map((time) => {
    while (at + 1 < points.length && Math.abs(points[at + 1][0] - time) <= Math.abs(points[at][0] - time)) {
      at++;
    }
    return Math.abs(points[at][0] - time) <= reach ? points[at][1] : null;
  });
}

/** A peer as it would read if it were the device's size, going by the time before the incident. */
function scaled(peer, own, count) {
  const shared = [...own.keys()].slice(0, count).filter((index) => own[index] !== null && peer[index] !== null);
  if (shared.length < leastPointsToScale) {
    return peer;
  }
  const [ours, theirs] = [own, peer].map((values) => shared.map((index) => values[index]));
  const [ourMean, theirMean] = [mean(ours), mean(theirs)];
  const ratio = spread(ours, ourMean) / spread(theirs, theirMean);
  return peer.map((value) => (value === null ? null : ourMean + (value - theirMean) * (Number.isFinite(ratio) ? ratio : 1)));
}

/**
 * A device beside the band of its peers. The times go on for as long as any peer's do, so that a silent device is seen to stop.
 * @returns The columns `[times, own, low, middle, high]`, or null if the device has no times.
 */
export function layOutBand(device, peers, began) {
  const [own, ...others] = [device, ...peers].map(pointsOf);
  if (own.length === 0) {
    return null;
  }
  const present = others.filter(({ length }) => length > 0);
  const latest = present.reduce((best, points) => (points.at(-1)[0] > best.at(-1)[0] ? points : best), own);
  const later = latest.filter(([time]) => time > own.at(-1)[0]).map(([time]) => time);
  const times = [...own.map(([time]) => time), ...later];
  const values = [...own.map(([, value]) => value), ...later.map(() => null)];
  const before = times.filter((time) => time < began).length;

  // A gap builds up before it alarms, so the last of that time is left out.
  const columns = present.map((points) => scaled(resample(points, times), values, Math.floor(0.85 * before)));
  const rows = times.map((_, index) => columns.flatMap((column) => column[index] ?? []).sort((a, b) => a - b));
  return [times, values, ...[0.1, 0.5, 0.9].map((share) => rows.map((row) => quantile(row, share)))];
}
