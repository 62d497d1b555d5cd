import { distinct, nullIfAbsent, read, readList } from './api.js';
import { readRules } from './rule-store.js';

const latestAnomalies = 1000;

/** Nothing tells the page that someone else has edited a rule. */
const longestCached = 5 * 60_000;

/** Reads again only when its `cause` has changed, because every request is billed. */
function createCache() {
  let known;
  return async (cause, load) => {
    const key = JSON.stringify(cause);
    if (known?.key !== key) {
      known = { key, value: await load() };
    }
    return known.value;
  };
}

/** Reads everything that the stream view shows. `edits` counts the changes that this page has made. `rules` come weakest first. */
export function createStreamLoader(id) {
  const [anomaliesCache, choiceCache, windowCache, rulesCache] = Array.from({ length: 4 }, createCache);

  return async (route, list, edits, signal) => {
    const [stream, listed] = await Promise.all([read('stream', { id }, signal), list.load(id, signal)]);
    const counts = listed.items.map((episode) => [episode.id, episode.anomalies]);
    const news = [stream.lastAnomalyAt, counts, Math.floor(performance.now() / longestCached)];
    const latest = await anomaliesCache(news, () => readList('anomalies', { stream: id }, latestAnomalies, signal));
    const known = { episodes: listed.items, anomalies: latest.items };

    const implied = [...known.episodes, ...known.anomalies].some(isRelation) || null;

    // An anomaly is listed only after its window is saved, so in this order none is newer than the plots.
    const [snapshot, rules, linked] = await Promise.all([
      windowCache([stream.readings, stream.lastReceivedAt, implied], () => read('stream/window', { id, implied }, signal)),
      rulesCache([stream.rules, news, edits], () => (stream.rules.length > 0 ? readRules(signal) : [])),
      choiceCache([route, news, edits], () => readChoice(route, known, signal)),
    ]);
    const anomalies = distinct([...known.anomalies, ...linked.anomalies]);
    const inForce = stream.rules.flatMap((name) => rules.filter((rule) => rule.name === name));
    const plotted = anomalies.filter((anomaly) => isPlotted(anomaly, stream, snapshot));
    return {
      stream,
      listed,
      latest,
      anomalies,
      plotted,
      episodes: [...known.episodes, ...linked.episodes],
      rules: inForce,
      plot: plotOf(stream, snapshot, plotted, inForce),
    };
  };
}

/** What the address names, or else the latest episode: the `episode`, its `members` oldest first, and the `anomaly` to explain. */
export function findChoice(route, { episodes, anomalies }) {
  const named = anomalies.find(({ id }) => id === route.anomaly);
  const episodeId = route.anomaly ? named?.episode : (route.episode ?? episodes[0]?.id);
  const episode = episodes.find(({ id }) => id === episodeId);
  const members = anomalies.filter((anomaly) => anomaly.episode === episodeId).reverse();
  const peak =
    episode && (members.find(({ reading, severity }) => reading === episode.reading && severity === episode.severity) ?? episode);
  return { episodeId, episode, members, anomaly: named ?? peak, isWhole: members.length >= episode?.anomalies };
}

/** Reads what the latest episodes and anomalies lack of the choice. Mostly that is nothing. */
async function readChoice(route, known, signal) {
  const { stream } = route;
  const more = { episodes: [], anomalies: [] };
  const choice = () =>
    findChoice(route, { episodes: [...known.episodes, ...more.episodes], anomalies: [...known.anomalies, ...more.anomalies] });
  if (route.anomaly && !choice().anomaly) {
    more.anomalies = await anomaliesReceived(stream, route.at, route.at, signal);
  }
  if (choice().episodeId && !choice().episode) {
    more.episodes = [await read('episode', { stream, id: choice().episodeId }, signal).catch(nullIfAbsent)].filter(Boolean);
  }
  const { episode, isWhole } = choice();
  if (episode && !isWhole) {
    more.anomalies = [...(await anomaliesReceived(stream, episode.startedAt, episode.lastAt, signal)), ...more.anomalies];
  }
  return more;
}

async function anomaliesReceived(stream, first, last, signal) {
  const bounds = [Date.parse(first), Date.parse(last) + 1];
  if (bounds.some(Number.isNaN)) {
    return [];
  }
  const [since, until] = bounds.map((bound) => new Date(bound).toISOString());
  return (await readList('anomalies', { stream, since, until }, 5000, signal)).items;
}

const isRelation = ({ kind }) => kind === 'relation';

/**
 * A reading's number is used again after relearning, and after a rule kept it from being learnt. So two more things must agree,
 * of three: the window lacks the marks of limits, and replaces times from a wrong clock. A silence may belong to no reading.
 */
function isPlotted({ kind, reading, time, receivedAt, features: [cause] }, { learningSince }, snapshot) {
  const index = reading - snapshot.firstReading;
  const value = snapshot.features.find(({ name }) => name === cause.name)?.values[index];
  const hasTime = Date.parse(snapshot.times[index]) === Date.parse(time);
  const signs = [hasTime, snapshot.anomalies.includes(reading), Math.abs(value - cause.value) <= 1e-6 * Math.abs(value)];
  return Date.parse(receivedAt) >= Date.parse(learningSince) && (kind === 'silent' ? hasTime : signs.filter(Boolean).length >= 2);
}

/** The window has each feature's values, the stream says what it is and whether it still arrives, and the rules give its limits. */
function plotOf(stream, { firstReading, times, scores, features }, anomalies, rules) {
  const limits = rules.flatMap((rule) => rule.limits ?? []);
  const strongest = (name, bound) => limits.findLast((limit) => limit.feature === name && limit[bound] != null)?.[bound];
  return {
    x: scores.map((_, index) => firstReading + index),
    times: times.map((time) => time && Date.parse(time)),
    scores,
    features: features.map((feature) => ({
      ...stream.features.find(({ name }) => name === feature.name),
      ...feature,
      implied: anomalies.some((anomaly) => isRelation(anomaly) && anomaly.features[0].name === feature.name) ? feature.implied : null,
      limits: [strongest(feature.name, 'min'), strongest(feature.name, 'max')],
    })),
    anomalies: anomalies.map(({ reading, muted }) => ({ x: reading, score: scores[reading - firstReading], muted })),
  };
}
