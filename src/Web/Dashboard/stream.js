import { episodeLine } from '../Shared/causes.js';
import { fill, h, userText } from '../Shared/dom.js';
import { formatRange } from '../Shared/format.js';
import { createPager } from '../Shared/pager.js';
import { blank, card, rowList, severityBadge } from '../Shared/parts.js';
import { createPlots } from '../Shared/plots.js';
import { sentence } from '../Shared/sentence.js';
import { createChosenAnomaly } from './chosen-anomaly.js';
import { ago, anomaliesPerLoad, deviceOf, episodeSize, groupEpisodes, olderButton } from './episodes.js';
import { relearnButton } from './relearn.js';
import { anomalyLink } from './route.js';
import { loadStream } from './stream-data.js';
import { statusPill } from './stream-list.js';
import { streamSummary } from './stream-summary.js';

/** The window has each feature's values, and the stream says what it is and whether it still arrives. */
const describedFeatures = ({ plot, stream }) =>
  plot.features.map((feature) => ({ ...stream.features.find(({ name }) => name === feature.name), ...feature }));

export function streamView({ route, watch }) {
  const status = h('span');
  const summary = h('div', { class: 'stack' });
  const older = h('div');
  const choose = (anomaly) => location.assign(anomalyLink(anomaly));
  const cause = createChosenAnomaly(choose);
  const plots = createPlots('reading', pick);
  const pager = createPager('episodes', 6, (episodes) =>
    episodes.length > 0 ? rowList(episodes, episodeRow) : blank('No episodes', 'This stream has raised no alarm.'),
  );
  let anomalyCount = anomaliesPerLoad;
  let loaded;
  let plotted;
  let chosenEpisode;

  const reload = watch(async (signal) => {
    const isFirst = !loaded;
    loaded = await loadStream(route, anomalyCount, signal);
    plotted = { ...loaded.plot, features: describedFeatures(loaded) };
    fill(status, statusPill(loaded.stream));
    fill(summary, streamSummary(loaded.stream));
    fill(older, loaded.hasOlder && olderButton(loaded.listed, loadOlder));
    showChoice(isFirst);
  });

  function loadOlder() {
    anomalyCount += anomaliesPerLoad;
    return reload();
  }

  /** Without a choice in the address, the latest episode is explained. */
  function showChoice(reveal) {
    const episodes = groupEpisodes(loaded.anomalies);
    const anomaly = route.anomaly ? loaded.anomalies.find(({ id }) => id === route.anomaly) : episodes[0]?.peak;
    const isPlotted = anomaly && loaded.isPlotted(anomaly);
    const isOutOfView = reveal && isPlotted && !plots.isInView(anomaly.reading);
    chosenEpisode = episodes.find(({ anomalies }) => anomalies.includes(anomaly));
    cause.show({ anomaly, episode: chosenEpisode, isPlotted, isLost: Boolean(route.anomaly) });
    pager.show(episodes, reveal ? episodes.indexOf(chosenEpisode) : -1);
    plots.show(plotted, isPlotted ? { position: anomaly.reading, anomaly } : null, isOutOfView ? null : undefined);
  }

  async function pick(reading) {
    const find = () => loaded.anomalies.find((anomaly) => anomaly.reading === reading && loaded.isPlotted(anomaly));
    if (!find() && loaded.hasOlder) {
      anomalyCount += loaded.plot.anomalies.length;
      await reload();
    }
    if (find()) {
      choose(find());
    }
  }

  function episodeRow(episode) {
    const { key, peak, latest, anomalies } = episode;
    const readings = formatRange(anomalies[0].reading, anomalies.at(-1).reading, 'Reading');
    return h(
      'a',
      { class: 'row', href: anomalyLink(peak), 'data-key': key, 'aria-current': episode === chosenEpisode && 'true' },
      episodeLine(severityBadge(peak.severity), [readings, deviceOf(peak)], sentence(peak), ago(latest.receivedAt), episodeSize(episode)),
    );
  }

  return {
    title: route.stream,
    element: h(
      'div',
      { class: 'stack' },
      h(
        'div',
        { class: 'heading' },
        h('div', { class: 'title' }, h('h1', {}, userText(route.stream)), status),
        relearnButton(route.stream, reload),
      ),
      summary,
      h('div', { class: 'explorer' }, cause.element, plots.element, card('Episodes', null, pager.element, older)),
    ),
    follow(newRoute) {
      route = newRoute;
      if (loaded && (!route.anomaly || loaded.anomalies.some(({ id }) => id === route.anomaly))) {
        showChoice(true);
        cause.element.scrollIntoView({ block: 'nearest' });
      } else {
        reload();
      }
    },
    close: plots.destroy,
  };
}
