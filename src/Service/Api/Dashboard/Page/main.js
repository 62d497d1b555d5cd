import { forgetKey } from './api.js';
import { fleetView } from './fleet.js';
import { keyPrompt } from './key-prompt.js';
import { createWatcher } from './live.js';
import { rejectsView } from './rejects.js';
import { currentRoute } from './route.js';
import { createShell } from './shell.js';
import { errorState, loadingState } from './states.js';
import { streamView } from './stream.js';

const shell = createShell(() => {
  forgetKey();
  openView();
});
let opened;

/**
 * A view is a function of `{ route, watch }` that returns `{ title, element }`, and may add `follow(route)` and `close()`.
 * It appears once everything that it watches has loaded.
 */
function openView() {
  opened?.watcher.stop();
  opened?.view.close?.();
  const route = currentRoute();
  const watcher = createWatcher(({ loaded, error }) => {
    if (error?.status === 401) {
      watcher.stop();
      shell.show('Key needed', keyPrompt(openView));
    } else if (loaded) {
      shell.show(view.title, view.element);
    } else if (error) {
      shell.show('Not available', errorState(error, openView));
    }
    shell.showConnection(loaded && error?.status !== 401, error);
  });
  const view = { fleet: fleetView, stream: streamView, rejects: rejectsView }[route.view]({ route, watch: watcher.watch });
  opened = { route, view, watcher };
  shell.markSection(route.view);
  shell.show(view.title, loadingState());
  shell.showConnection(false);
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
