import { forgetKey } from './api.js';
import { fleetView } from './fleet.js';
import { groupView } from './group.js';
import { incidentView } from './incident.js';
import { keyPrompt } from './key-prompt.js';
import { createWatcher } from './live.js';
import { rejectsView } from './rejects.js';
import { currentRoute } from './route.js';
import { rulesView } from './rules.js';
import { createShell } from './shell.js';
import { errorState, loadingState } from './states.js';
import { streamView } from './stream.js';

/** A view is a function of `{ route, watch }` that returns `{ title, element }`, and may add `follow(route)` and `close()`. */
const views = { fleet: fleetView, incident: incidentView, group: groupView, stream: streamView, rules: rulesView, rejects: rejectsView };

const shell = createShell(() => {
  forgetKey();
  startAfresh();
});
let opened;

/** The fleet is kept while another view is open, so that going back finds its search, page and filters as they were. */
let keptFleet;

function startAfresh() {
  keptFleet = undefined;
  openView();
}

function openView() {
  opened?.watcher.stop();
  opened?.view.close?.();
  const route = currentRoute();
  opened = route.view === 'fleet' ? (keptFleet ??= createView(route)) : createView(route);
  shell.markSection(route.view);
  opened.watcher.start();
}

/** A view appears once everything that it watches has loaded. */
function createView(route) {
  const loading = loadingState();
  const watcher = createWatcher(({ loaded, error }) => {
    const needsKey = error?.status === 401;
    if (needsKey) {
      watcher.stop();
      keptFleet = undefined;
      shell.show('Key needed', keyPrompt(startAfresh));
    } else if (loaded) {
      shell.show(view.title, view.element);
    } else if (error) {
      shell.show('Not available', errorState(error, route.view, startAfresh));
    } else {
      shell.show(view.title, loading);
    }
    shell.showConnection(loaded && !needsKey, error);
  });
  const view = views[route.view]({ route, watch: watcher.watch });
  return { route, view, watcher };
}

addEventListener('hashchange', () => {
  const route = currentRoute();
  if (route.view === 'stream' && route.stream === opened.route.stream) {
    opened.view.follow(route);
  } else {
    openView();
    shell.focusContent();
  }
});

openView();
