export const refreshInterval = 5000;

/** A page that nobody has touched for a minute waits six times as long: 30 seconds, which is how long a batch may wait in the hub. */
const attentionSpan = 60_000;
const unattendedSlowdown = 6;
const touches = ['pointermove', 'pointerdown', 'keydown', 'wheel', 'visibilitychange'];
let touchedAt = performance.now();
touches.forEach((type) => document.addEventListener(type, () => (touchedAt = performance.now()), { capture: true, passive: true }));

/**
 * Keeps a view's data fresh, but every request is billed: it slows down while unattended, and rests while the tab is hidden.
 * @param onChange Told at the start and after each attempt whether all tasks have `loaded` once, and of an `error` that still stands.
 */
export function createWatcher(onChange) {
  const tasks = [];
  let stopped = true;

  async function run(task) {
    cancel(task);
    if (stopped) {
      return;
    }
    const { signal } = (task.attempt = new AbortController());
    let delay = refreshInterval;
    let error = null;
    try {
      delay = (await task.load(signal)) ?? refreshInterval;
    } catch (failure) {
      error = failure;
    }
    if (!signal.aborted) {
      Object.assign(task, { error, loaded: task.loaded || !error });
      if (delay < Infinity) {
        whenDue(delay, signal, () => run(task));
      }
      report(error);
    }
  }

  function report(error) {
    onChange({ loaded: tasks.every(({ loaded }) => loaded), error: error ?? tasks.find((task) => task.error)?.error });
  }

  function cancel(task) {
    task.attempt?.abort();
  }

  return {
    /**
     * From the start on, runs `load(signal)` again and again. It may return the milliseconds to wait, or Infinity.
     * @returns A function that runs it again at once.
     */
    watch(load) {
      const task = { load };
      tasks.push(task);
      return () => run(task);
    },
    start() {
      stopped = false;
      tasks.forEach(run);
      report();
    },
    stop() {
      stopped = true;
      tasks.forEach(cancel);
    },
  };
}

/** Acts once `delay` has passed and the page is attended, or the longer wait has passed and it is visible. */
function whenDue(delay, signal, action) {
  const waiting = new AbortController();
  const until = AbortSignal.any([signal, waiting.signal]);

  function check(isOverdue) {
    if (!until.aborted && !document.hidden && (isOverdue || performance.now() - touchedAt < attentionSpan)) {
      waiting.abort();
      action();
    }
  }

  setTimeout(() => {
    touches.forEach((type) => document.addEventListener(type, () => check(true), { passive: true, signal: until }));
    check(false);
  }, delay);
  setTimeout(() => check(true), delay * unattendedSlowdown);
}
