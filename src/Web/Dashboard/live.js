export const refreshInterval = 5000;

/**
 * Keeps a view's data fresh, and rests while the tab is hidden, since every request is billed.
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
        task.timer = setTimeout(() => whenVisible(() => run(task), signal), delay);
      }
      report(error);
    }
  }

  function report(error) {
    onChange({ loaded: tasks.every(({ loaded }) => loaded), error: error ?? tasks.find((task) => task.error)?.error });
  }

  function cancel(task) {
    clearTimeout(task.timer);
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

function whenVisible(action, signal) {
  if (document.hidden) {
    document.addEventListener('visibilitychange', action, { once: true, signal });
  } else {
    action();
  }
}
