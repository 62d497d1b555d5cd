import { evenly, peersInBand } from '../Shared/band.js';
import { createBandPlot } from '../Shared/band-plot.js';
import { fill, h, userText } from '../Shared/dom.js';
import { formatCount, formatTime } from '../Shared/format.js';
import { card, choice, severityBadge, tile } from '../Shared/parts.js';
import { createAnswers } from './answers.js';
import { nullIfAbsent, read } from './api.js';
import { ago, createEpisodeList, episodeRow, outcomeOf } from './episodes.js';
import { groupLink } from './route.js';

/** A band takes a request for each of its peers. */
const bandInterval = 120_000;

const membersToChooseFrom = 100;

async function readSeries(id, feature, signal) {
  const snapshot = await read('stream/window', { id }, signal).catch(nullIfAbsent);
  const values = snapshot?.features.find(({ name }) => name === feature)?.values;
  return { times: values ? snapshot.times.map((time) => time && Date.parse(time)) : [], values };
}

async function readBand({ stream, id }, signal) {
  const [episode, own] = await Promise.all([
    read('episode', { stream, id }, signal).catch(nullIfAbsent),
    read('stream', { id: stream }, signal).catch(nullIfAbsent),
  ]);
  const group = own?.group && (await read('group', { name: own.group, limit: membersToChooseFrom }, signal).catch(nullIfAbsent));
  const others = (group?.items ?? []).map((member) => member.id).filter((other) => other !== stream);
  const feature = episode?.features[0].name ?? '';
  const [device, ...peers] = await Promise.all([stream, ...evenly(others, peersInBand)].map((one) => readSeries(one, feature, signal)));

  // An episode has the device's time only for its worst anomaly.
  const earlier = episode?.anomalies > 1 ? await readFirst(episode, signal) : episode;
  const start = Date.parse(earlier?.time) - (episode?.kind === 'silent' ? 1000 * episode.durationSeconds : 0);
  return { stream, feature, device, peers, start };
}

async function readFirst(episode, signal) {
  const [since, until] = [0, 1].map((later) => new Date(Date.parse(episode.startedAt) + later).toISOString());
  const { items } = await read('anomalies', { stream: episode.stream, since, until }, signal);
  return items.find(({ id }) => id === episode.id) ?? episode;
}

export function incidentView({ route, watch }) {
  const [heading, tiles, answer, devices] = [
    h('div', { class: 'title' }),
    h('dl', { class: 'tiles' }),
    h('div'),
    h('div', { class: 'tools' }),
  ];
  const band = createBandPlot();
  let chosen;

  const reload = watch(async (signal) => {
    const [incident, episodes] = await Promise.all([read('incident', { id: route.incident }, signal), list.load(null, signal)]);
    const { title, severity, startedAt, streamCount, episodeCount, group, groups } = incident;
    fill(heading, severityBadge(severity), h('h1', {}, userText(title)));
    fill(
      tiles,
      tile('Began', ago(startedAt), formatTime(startedAt)),
      tile('Streams', formatCount(streamCount), episodeCount > streamCount && `${formatCount(episodeCount)} episodes`),
      group && tile('Group', h('a', { href: groupLink(group), 'data-key': 'group' }, userText(group)), groups.length > 1 && 'and others'),
    );
    fill(answer, h('p', { class: 'note outcome' }, outcomeOf(incident)), answers.panel(incident));
    list.show(episodes);
    if (!chosen) {
      offerDevices({ stream: incident.streams[0], id: incident.episode }, episodes.items);
    }
  });

  const reloadBand = watch(async (signal) => {
    if (chosen) {
      band.show(await readBand(chosen, signal));
    }
    return bandInterval;
  });

  const answers = createAnswers(reload, 'incident');
  const list = createEpisodeList(8, (episode) => episodeRow(episode, userText(episode.stream)), reload);
  list.filter.incident = route.incident;

  function offerDevices(worst, episodes) {
    const others = episodes.filter(({ stream }) => stream !== worst.stream).sort((a, b) => b.severity - a.severity);
    const options = [worst, ...others].map((episode) => [episode.stream, episode]);
    devices.replaceChildren(...(others.length > 0 ? [choice('Device', options, choose)] : []));
    choose(worst);
  }

  function choose(episode) {
    chosen = episode;
    reloadBand();
  }

  return {
    title: 'Incident',
    element: h(
      'div',
      { class: 'stack' },
      heading,
      tiles,
      h(
        'div',
        { class: 'explorer' },
        card('Answer', h('span', { class: 'muted' }, 'For all its episodes'), answer, answers.failure),
        card('The device and its peers', devices, band.element),
        card('Episodes', null, list.element),
      ),
    ),
    close: band.destroy,
  };
}
