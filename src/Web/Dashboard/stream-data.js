import { callApi, readList } from './api.js';

/** Everything that the stream view shows, in the shapes that it needs. */
export async function loadStream(route, anomalyCount, signal) {
  const id = route.stream;
  // An anomaly is listed only after its window is saved, so in this order none is newer than the plots.
  const { items: anomalies, next } = await readList('anomalies', { stream: id }, anomalyCount, signal);
  const [stream, snapshot] = await Promise.all(['stream', 'stream/window'].map((path) => callApi(path, { id }, { signal })));
  const listed = anomalies.length;
  if (route.anomaly && next && !anomalies.some((anomaly) => anomaly.id === route.anomaly)) {
    const known = new Set(anomalies.map((anomaly) => anomaly.id));
    anomalies.push(...(await anomaliesReceivedAt(id, route.at, signal)).filter((anomaly) => !known.has(anomaly.id)));
  }

  const { firstReading, scores, features } = snapshot;
  const plot = {
    x: scores.map((_, index) => firstReading + index),
    times: snapshot.times.map((time) => time && Date.parse(time)),
    scores,
    features,
    anomalies: snapshot.anomalies.map((x) => ({ x, score: scores[x - firstReading] })),
  };
  // Reading numbers start again when a stream relearns, so an older anomaly's number means nothing in this window.
  const isPlotted = ({ reading, receivedAt }) =>
    snapshot.anomalies.includes(reading) && Date.parse(receivedAt) >= Date.parse(stream.learningSince);
  return { stream, plot, anomalies, isPlotted, listed, hasOlder: Boolean(next) };
}

async function anomaliesReceivedAt(stream, time, signal) {
  const at = Date.parse(time);
  if (Number.isNaN(at)) {
    return [];
  }
  const [since, until] = [at, at + 1].map((bound) => new Date(bound).toISOString());
  return (await readList('anomalies', { stream, since, until }, 5000, signal)).items;
}
