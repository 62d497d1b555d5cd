// The view is named in the address's fragment, so a link to an anomaly can be shared and the back button works.

export const fleetLink = '#';
export const rejectsLink = '#rejects';
export const rulesLink = '#rules';
export const incidentLink = (incident) => `#${new URLSearchParams({ incident })}`;
export const groupLink = (group) => `#${new URLSearchParams({ group })}`;
export const streamLink = (stream) => `#${new URLSearchParams({ stream })}`;
export const episodeLink = ({ stream, id }) => `#${new URLSearchParams({ stream, episode: id })}`;

/** With its time, an anomaly can be found even when it is no longer among its stream's latest. */
export const anomalyLink = ({ stream, id, receivedAt }) => `#${new URLSearchParams({ stream, anomaly: id, at: receivedAt })}`;

export function currentRoute() {
  const parameters = new URLSearchParams(location.hash.slice(1));
  const view = ['stream', 'incident', 'group', 'rules', 'rejects'].find((name) => parameters.has(name)) ?? 'fleet';
  return { ...Object.fromEntries(parameters), view };
}
