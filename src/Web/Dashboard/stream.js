import { fill, h, userText } from '../Shared/dom.js';
import { formatTime } from '../Shared/format.js';
import { card, pill } from '../Shared/parts.js';
import { createPlots } from '../Shared/plots.js';
import { canWrite } from './api.js';
import { createChosenAnomaly } from './chosen-anomaly.js';
import { createEpisodeList, episodeRow } from './episodes.js';
import { askToRelearn, askToRetire } from './forget.js';
import { refreshInterval } from './live.js';
import { quickRules, remedyFor } from './quick-rules.js';
import { anomalyLink, episodeLink, fleetLink } from './route.js';
import { ruleList } from './rule-list.js';
import { createStreamLoader, findChoice } from './stream-data.js';
import { statusPill } from './stream-list.js';
import { streamSummary } from './stream-summary.js';

export function streamView({ route, watch }) {
  const load = createStreamLoader(route.stream);
  let loaded;
  let choice;
  let edits = 0;
  let mustReveal = true;

  const reload = watch(async (signal) => {
    const before = loaded;
    loaded = await load(route, list, edits, signal);
    fill(status, statusPill(loaded.stream), loaded.rules.findLast(({ mute }) => mute != null)?.mute && pill('warn', 'Muted'));
    fill(summary, streamSummary(loaded.stream));
    fill(rules, loaded.rules.length > 0 && card('Rules in force', null, ruleList(loaded.rules, onEdited, loaded.stream.features)));
    showChoice();
    // News takes up to twice the requests.
    return refreshInterval * (before && before.latest !== loaded.latest ? 2 : 1);
  });

  const [status, tools] = [h('span', { class: 'tools' }), h('div', { class: 'tools' })];
  const [summary, rules] = [h('div', { class: 'stack' }), h('div')];
  const choose = (anomaly) => location.assign(anomalyLink(anomaly));
  const cause = createChosenAnomaly(choose, onAnswered);
  const plots = createPlots('reading', (position) => choose(loaded.plotted.find(({ reading }) => reading === position)));
  const list = createEpisodeList(6, (episode) => episodeRow(episode, formatTime(episode.time), episode === choice.episode), reload);

  const toolButtons = (feature) =>
    [
      ...quickRules(loaded, feature, onEdited),
      ['Relearn…', () => askToRelearn(route.stream, onEdited)],
      ['Retire…', () => askToRetire(route.stream, () => location.assign(fleetLink))],
    ].map(([text, onclick]) => h('button', { 'data-key': text, onclick }, text));

  function onEdited() {
    edits++;
    return reload();
  }

  /** The answered episode stays chosen, even if it no longer passes the filter, so that the answer can be undone. */
  function onAnswered(episode) {
    if (!route.anomaly && !route.episode && cause.element.isConnected) {
      route = { ...route, episode: episode.id };
      history.replaceState(null, '', episodeLink(episode));
    }
    return onEdited();
  }

  function showChoice() {
    choice = findChoice(route, loaded);
    const { anomaly, episode } = choice;
    const isPlotted = loaded.plotted.includes(anomaly);
    const isOutOfView = mustReveal && isPlotted && !plots.isInView(anomaly.reading);
    const remedy = anomaly && remedyFor(anomaly, loaded, onEdited);
    fill(tools, canWrite() ? toolButtons(anomaly?.features[0].name) : pill('plain', 'View only'));
    cause.show({ ...choice, remedy, isPlotted, isLost: Boolean(route.anomaly ?? route.episode) });
    list.show(loaded.listed, mustReveal ? loaded.listed.items.indexOf(episode) : -1);
    plots.show(loaded.plot, isPlotted ? { position: anomaly.reading, anomaly } : null, isOutOfView ? null : undefined);
    mustReveal = false;
  }

  return {
    title: route.stream,
    element: h(
      'div',
      { class: 'stack' },
      h('div', { class: 'heading' }, h('div', { class: 'title' }, h('h1', {}, userText(route.stream)), status), tools),
      summary,
      h(
        'div',
        { class: 'explorer' },
        cause.element,
        plots.element,
        h('div', { class: 'stack' }, card('Episodes', h('div', { class: 'tools' }, list.statusFilter), list.element), rules),
      ),
    ),
    async follow(newRoute) {
      [route, mustReveal] = [newRoute, true];
      await (loaded && findChoice(route, loaded).isWhole ? showChoice() : reload());
      cause.element.scrollIntoView({ block: 'nearest' });
    },
    close: plots.destroy,
  };
}
