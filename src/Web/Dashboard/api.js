export const apiRoot = location.origin + location.pathname.replace(/[^/]+\/?$/, '');

const keyItem = 'idks-function-key';
let functionKey = rememberKey((storage) => storage.getItem(keyItem));

/** The key lasts as long as the tab. Where the browser forbids storage, it lasts until the page is reloaded. */
function rememberKey(action) {
  try {
    return action(sessionStorage);
  } catch {
    return null;
  }
}

export const hasKey = () => functionKey !== null;

export function useKey(key) {
  functionKey = key;
  rememberKey((storage) => storage.setItem(keyItem, key));
}

export function forgetKey() {
  functionKey = null;
  rememberKey((storage) => storage.removeItem(keyItem));
}

/** Calls the public API. A failure is an Error with a message for people and, if the service answered, its `status`. */
export async function callApi(route, parameters, { method, signal } = {}) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value != null));
  const response = await fetch(`${apiRoot}${route}?${query}`, {
    method,
    signal: AbortSignal.any([AbortSignal.timeout(60_000), ...(signal ? [signal] : [])]),
    headers: hasKey() ? { 'x-functions-key': functionKey } : {},
    cache: 'no-store',
    // A redirect would carry the key along.
    redirect: 'error',
  }).catch((cause) => {
    throw new Error('The service did not answer.', { cause });
  });
  if (!response.ok) {
    const problem = await response.json().catch(() => null);
    const message = problem?.detail ?? problem?.title ?? `The service answered with status ${response.status}.`;
    throw Object.assign(new Error(message), { status: response.status });
  }
  return response.status === 204 ? null : response.json();
}

/** Reads up to `count` items of a list. A page can be short, or empty, and still have a successor. */
export async function readList(route, parameters, count, signal) {
  const items = [];
  let next = parameters.cursor;
  do {
    const page = await callApi(route, { ...parameters, cursor: next, limit: Math.min(1000, count - items.length) }, { signal });
    items.push(...page.items);
    next = page.next;
  } while (next && items.length < count);
  return { items, next };
}
