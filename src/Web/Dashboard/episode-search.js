import { countWrites, distinct, readList } from './api.js';

const episodesPerLoad = 200;
const hour = 3_600_000;

/** A filter makes storage pass over every other episode. So each refresh searches one day, and the time before that only now and then. */
const liveHours = 24;
const longestKept = 5 * 60_000;

const hoursAgo = (hours) => new Date(Date.now() - hours * hour).toISOString();

/** Gives a function that reads the first `loads` of the episodes or incidents that pass a filter. One more goes on from there. */
export function createEpisodeSearch(route = 'episodes') {
  let known;

  async function search(stream, { hours, ...filter }, loads, signal) {
    const key = JSON.stringify([stream, hours, filter, countWrites()]);
    const isKnown = known?.key === key && performance.now() - known.at < longestKept;
    if (isKnown && known.loads < loads && known.next) {
      const older = await readList(route, { ...known.query, cursor: known.next }, episodesPerLoad, signal);
      return { ...known, loads, items: distinct([...known.items, ...older.items]), next: older.next };
    }

    const isCostly = Boolean(filter.status || filter.minSeverity || filter.ongoing) && (hours ?? Infinity) > liveHours;
    if (isKnown && isCostly) {
      const since = hoursAgo(liveHours);
      const live = await readList(route, { ...known.query, since }, loads * episodesPerLoad, signal);
      const earlier = known.items.filter(({ startedAt }) => Date.parse(startedAt) < Date.parse(since));
      return { ...known, ...(live.next ? live : { items: [...live.items, ...earlier] }) };
    }

    const query = { stream, since: hours && hoursAgo(hours), ...filter };
    return { key, at: performance.now(), loads, query, ...(await readList(route, query, loads * episodesPerLoad, signal)) };
  }

  return async (...request) => (known = await search(...request));
}
