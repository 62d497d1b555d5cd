import { h, userText } from '../Shared/dom.js';
import { formatAgo, formatTime, plural } from '../Shared/format.js';

/** How many anomalies are read at first, and how many more each time that older ones are asked for. */
export const anomaliesPerLoad = 500;

/** Groups anomalies, which come newest first, into episodes in the same order. Each has its `anomalies`, oldest first, and its `peak`. */
export function groupEpisodes(anomalies) {
  return [...Map.groupBy(anomalies, ({ stream, episode }) => `${episode} ${stream}`)].map(([key, members]) => ({
    key,
    latest: members[0],
    peak: members.reduce((peak, anomaly) => (anomaly.severity >= peak.severity ? anomaly : peak)),
    anomalies: members.toSorted((a, b) => a.reading - b.reading),
  }));
}

/** Where one stream holds a group of devices, an anomaly names its device. */
export const deviceOf = ({ device }) => device && [' · ', userText(device)];

export const episodeSize = ({ anomalies }) => plural(anomalies.length, 'anomaly', 'anomalies');

export const ago = (time) => (time ? h('time', { datetime: time, title: formatTime(time) }, formatAgo(time)) : '–');

export const olderButton = (loaded, onclick) =>
  h(
    'div',
    { class: 'card-foot' },
    h('span', {}, `From the latest ${plural(loaded, 'anomaly', 'anomalies')}`),
    h('button', { 'data-key': 'older', onclick }, 'Load older'),
  );
