import { evenly, peersInBand } from '../Shared/band.js';
import { createBandPlot } from '../Shared/band-plot.js';
import { episodeLine } from '../Shared/causes.js';
import { fill, h, userText } from '../Shared/dom.js';
import { formatMinute, plural } from '../Shared/format.js';
import { createGroupMap } from '../Shared/group-map.js';
import { outcomePill } from '../Shared/outcomes.js';
import { createPager } from '../Shared/pager.js';
import { card, choice, pill, rowList, severityBadge } from '../Shared/parts.js';
import { plotData, report } from './data.js';

const orders = [
  ['Most severe first', (a, b) => b.severity - a.severity],
  ['In order of time', (a, b) => a.id - b.id],
];

function seriesOf(stream, feature) {
  const { times, features } = plotData(stream);
  const values = features.find(({ name }) => name === feature)?.values;
  return { times: (values && times) ?? [], values };
}

/** The incidents, with the chosen one's worst device against its peers. `onVisit` is given that device's `{ stream, firstRow, lastRow }`. */
export function incidentSection(onVisit) {
  const episodes = report.streams.flatMap((stream) => stream.highlights.map((highlight) => ({ ...highlight, stream })));
  const byIncident = Map.groupBy(episodes, ({ incident }) => incident);
  const [band, visit] = [createBandPlot('UTC'), h('div', { class: 'tools' })];
  const pager = createPager('incidents', 6, (page) => rowList(page, row));
  let listed = report.incidents.toSorted(orders[0][1]);
  let chosen;

  const row = (incident) =>
    h(
      'button',
      { class: 'row', 'aria-current': incident === chosen && 'true', 'data-key': incident.id, onclick: () => choose(incident) },
      episodeLine(
        severityBadge(incident.severity),
        userText(incident.title),
        [
          incident.startedAt && formatMinute(incident.startedAt, 'UTC'),
          ' ',
          incident.ongoing ? pill('warn', 'Going on at the end') : outcomePill(incident.outcome),
        ],
        `No. ${incident.id}`,
        plural(incident.streamCount, 'stream'),
      ),
    );

  function choose(incident) {
    chosen = incident;
    const worst = byIncident.get(incident.id).reduce((best, episode) => (episode.severity > best.severity ? episode : best));
    const { stream, firstRow, lastRow, kind, durationSeconds } = worst;
    const group = report.groups.find(({ members }) => members.some(({ id }) => id === stream.id));
    const ids = new Set(evenly(group?.members.filter(({ id }) => id !== stream.id) ?? [], peersInBand).map(({ id }) => id));
    const feature = worst.features[0].name;
    const peers = report.streams.filter(({ id }) => ids.has(id)).map((peer) => seriesOf(peer, feature));
    const start = worst.firstTime - (kind === 'silent' ? 1000 * durationSeconds : 0);
    pager.show(listed);
    band.show({ stream: stream.id, feature, device: seriesOf(stream, feature), peers, start });
    fill(visit, h('button', { onclick: () => onVisit({ stream: stream.id, firstRow, lastRow }) }, 'Show its stream'));
  }

  function reorder(order) {
    listed = report.incidents.toSorted(order);
    pager.show(listed, 0);
  }

  choose(listed[0]);
  return h(
    'div',
    { class: 'halves' },
    card('Incidents', h('div', { class: 'tools' }, choice('Order of incidents', orders, reorder)), pager.element),
    card('The device and its peers', visit, band.element),
  );
}

/** Each group's devices over the whole file. `onPick` is given a stream's id. */
export function groupSection(onPick) {
  const groups = report.groups.toSorted((a, b) => b.streams - a.streams);
  const map = createGroupMap(onPick, 'UTC');
  const options = groups.map((group) => [`${group.name} · ${plural(group.streams, 'stream')}`, group]);
  map.show(groups[0]);
  return card('Devices over time', h('div', { class: 'tools stream-choice' }, choice('Group', options, map.show)), map.element);
}
