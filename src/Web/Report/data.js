/** What Report.cs wrote. */
export const report = JSON.parse(document.getElementById('data').textContent);

function undoDeltas(deltas) {
  let total = 0;
  return deltas?.map((delta) => (delta === null ? null : (total += delta)));
}

/** A stream in the form that the plots take. */
export function plotData({ id, rowDeltas, timeDeltas, scores, features, anomalyRowDeltas, anomalyScores }) {
  return {
    x: undoDeltas(rowDeltas),
    times: undoDeltas(timeDeltas),
    scores,
    features,
    anomalies: undoDeltas(anomalyRowDeltas).map((x, index) => ({ x, score: anomalyScores[index] })),
    incidents: report.evaluation?.incidents.filter(({ stream }) => stream === id).map(({ firstRow, lastRow }) => [firstRow, lastRow]),
  };
}
