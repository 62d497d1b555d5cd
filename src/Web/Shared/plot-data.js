import { causesOf } from './sentence.js';
import { createTimeline } from './timeline.js';

const leastShareMarked = 0.1;

/** A stream's data in the order of its timeline, with every position turned into an x. */
export function layOut({ x: positions, times, scores, features, anomalies, incidents = [] }) {
  const timeline = createTimeline(positions, times);
  const { order, xOf } = timeline;
  const arrange = (values) => order.map((index) => values?.[index] ?? null);
  return {
    ...timeline,
    positions: arrange(positions),
    times: arrange(times),
    scores: arrange(scores),
    features: features.map((feature) => ({
      ...feature,
      values: arrange(feature.missing ? withoutStaleEnd(feature) : feature.values),
      implied: feature.implied && arrange(feature.implied),
    })),
    anomalies: anomalies.map((mark) => ({ ...mark, position: mark.x, x: xOf(mark.x) })).sort((a, b) => a.x - b.x),
    incidents: incidents.map((ends) => ends.map(xOf).sort((a, b) => a - b)).sort(([a], [b]) => a - b),
  };
}

/** What the plots point out of an anomaly: its place, its main causes, and `since` when it had lasted. */
export function layOutChosen({ position, anomaly }, { xOf, isTimed }) {
  const x = xOf(position);
  return {
    x,
    since: isTimed && anomaly.durationSeconds ? x - 1000 * anomaly.durationSeconds : null,
    features: causesOf(anomaly).filter(({ share }, index) => index === 0 || share >= leastShareMarked),
  };
}

/** A feature that has stopped arriving carries its last value, which would look like a steady reading. */
function withoutStaleEnd({ values }) {
  return values.slice(0, values.findLastIndex((value) => value !== values.at(-1)) + 2);
}
