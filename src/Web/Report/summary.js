import { h } from '../Shared/dom.js';
import { formatCount, plural } from '../Shared/format.js';
import { tile } from '../Shared/parts.js';
import { report } from './data.js';

const sumOverStreams = (count) => report.streams.reduce((sum, stream) => sum + count(stream), 0);

export const reportDescription = () =>
  report.raisesAlarms
    ? 'What the service’s detector would have found, had these readings arrived one by one.'
    : `Scored by the “${report.method}” method, which ranks readings and raises no alarms.`;

export function reportTiles() {
  const { streams, raisesAlarms, evaluation } = report;
  const features = new Set(streams.flatMap((stream) => stream.features.map(({ name }) => name)));
  const caught = evaluation?.incidents.filter((incident) => incident.caught).length;
  const anomalies = sumOverStreams(({ anomalyScores }) => anomalyScores.length);
  const readings = sumOverStreams((stream) => stream.readings);
  return h(
    'dl',
    { class: 'tiles' },
    tile('Readings', formatCount(readings), plural(features.size, 'feature')),
    streams.length > 1 && tile('Streams', formatCount(streams.length)),
    raisesAlarms && [
      tile('Anomalies', formatCount(anomalies), anomalies > 0 && `${Number(((100 * anomalies) / readings).toPrecision(2))}%`),
      tile('Episodes', formatCount(sumOverStreams(({ highlights }) => highlights.length))),
      streams.length > 1 && tile('Incidents', formatCount(report.incidents.length)),
      evaluation && tile('Incidents caught', formatCount(caught), `of ${formatCount(evaluation.incidents.length)}`),
      evaluation && tile('False episodes', formatCount(evaluation.falseEpisodes.length)),
    ],
    evaluation?.roc && tile('AUC', evaluation.roc.auc.toFixed(3)),
  );
}

export function thinningNote({ readings, scores }) {
  const text = `${formatCount(readings)} rows are thinned to ${formatCount(scores.length)} points, keeping each stretch’s extremes.`;
  return scores.length < readings && h('p', { class: 'note' }, text, report.raisesAlarms && ' Every anomaly is marked.');
}
