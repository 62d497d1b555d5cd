import { readList } from './api.js';
import { refreshInterval } from './live.js';

const streamsPerRequest = 1000;
const mostStreams = 20_000;

/**
 * Keeps the fleet's streams in memory, so that searching and sorting are instant. They arrive a page at a time. Of a fleet
 * too large to hold, the rest are found by asking the API for a prefix.
 */
export function watchStreams(watch, onChange) {
  const directory = { streams: new Map(), found: [], isComplete: false, isTooLarge: false, search };
  let cursor = null;
  let listed = new Set();
  let prefix = '';

  watch(async (signal) => {
    const { items, next } = await readList('streams', { cursor }, streamsPerRequest, signal);
    listed = cursor ? listed : new Set();
    for (const stream of items) {
      directory.streams.set(stream.id, stream);
      listed.add(stream.id);
    }
    cursor = listed.size < mostStreams ? next : null;
    if (!cursor) {
      // What a whole pass has not found was retired.
      directory.streams = new Map([...directory.streams].filter(([id]) => listed.has(id)));
      Object.assign(directory, { isComplete: !next, isTooLarge: Boolean(next) });
    }
    onChange(directory);
    // A larger fleet is listed less often, so an open page makes about the same number of requests for any fleet.
    return cursor ? 0 : refreshInterval * Math.max(1, listed.size / streamsPerRequest);
  });

  const findByPrefix = watch(async (signal) => {
    if (prefix && !directory.isComplete) {
      directory.found = (await readList('streams', { prefix }, streamsPerRequest, signal)).items;
      onChange(directory);
    }
    return Infinity;
  });

  function search(text) {
    prefix = text;
    findByPrefix();
  }

  return directory;
}
