export const apiRoot = location.origin + location.pathname.replace(/[^/]+\/?$/, '');

const keyItem = 'idks-function-key';
let functionKey = rememberKey((storage) => storage.getItem(keyItem));
let isViewer = false;
let writes = 0;

/** The key lasts as long as the tab. Where the browser forbids storage, it lasts until the page is reloaded. */
function rememberKey(action) {
  try {
    return action(sessionStorage);
  } catch {
    return null;
  }
}

export const hasKey = () => functionKey !== null;

/** Known once something has been read. */
export const canWrite = () => !isViewer;

export function useKey(key) {
  functionKey = key;
  rememberKey((storage) => storage.setItem(keyItem, key));
}

export function forgetKey() {
  functionKey = null;
  isViewer = false;
  rememberKey((storage) => storage.removeItem(keyItem));
}

/** Calls the public API. A failure is an Error with a message for people and, if the service answered, its `status`. */
async function callApi(route, parameters, { method, headers, body, signal }) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value != null));
  const response = await fetch(`${apiRoot}${route}?${query}`, {
    method,
    body: JSON.stringify(body),
    signal: AbortSignal.any([AbortSignal.timeout(60_000), ...(signal ? [signal] : [])]),
    headers: { ...headers, ...(body && { 'content-type': 'application/json' }), ...(hasKey() && { 'x-functions-key': functionKey }) },
    cache: 'no-store',
    // A redirect would carry the key along.
    redirect: 'error',
  }).catch((cause) => {
    throw new Error('The service did not answer.', { cause });
  });
  if (!response.ok) {
    const problem = await response.json().catch(() => null);
    const bare = response.status === 401 ? 'Your key does not allow this.' : `The service answered with status ${response.status}.`;
    throw Object.assign(new Error(problem?.detail ?? problem?.title ?? bare), { status: response.status });
  }
  return response.status === 204 ? null : response.json();
}

/** A key that a route refuses may be a viewer's, which opens the same route under view/. */
export async function read(route, parameters, signal) {
  if (!isViewer) {
    try {
      return await callApi(route, parameters, { signal });
    } catch (error) {
      if (error.status !== 401 || !hasKey()) {
        throw error;
      }
    }
  }
  const answer = await callApi(`view/${route}`, parameters, { signal });
  isViewer = true;
  return answer;
}

export const write = (method, route, parameters, body, headers) =>
  callApi(route, parameters, { method, body, headers }).finally(() => writes++);

/** How many changes this page has asked for. What was read before the last of them may be out of date. */
export const countWrites = () => writes;

/** For `catch`, where something may be gone. */
export const nullIfAbsent = (error) => (error.status === 404 ? null : Promise.reject(error));

/**
 * Reads up to `count` items of a list. A page can be short, or empty, and still have a successor, so a search for something rare
 * ends after a few requests, with the cursor to go on from.
 */
export async function readList(route, parameters, count, signal) {
  const items = [];
  let next = parameters.cursor;
  let requests = 1 + Math.ceil(count / 200);
  do {
    const page = await read(route, { ...parameters, cursor: next, limit: Math.min(1000, count - items.length) }, signal);
    items.push(...page.items);
    next = page.next;
  } while (next && items.length < count && --requests > 0);
  return { items, next };
}

/** Lists that overlap, as one. */
export const distinct = (items) => [...new Map(items.map((item) => [item.id, item])).values()];
