import { fill, h } from '../Shared/dom.js';
import { formatCount } from '../Shared/format.js';
import { read } from './api.js';
import { ago } from './episodes.js';

const partitionsInterval = 60_000;

/** Checks are two minutes apart, and a few may fail. */
const longestSinceCheck = 20 * 60_000;

/** Warns of partitions that have stalled, and of a watch on them that has stopped. Otherwise it is empty. */
export function createPartitionWarnings(watch) {
  const element = h('div');
  watch(async (signal) => {
    const { checkedAt, items } = await read('partitions', {}, signal);
    const stalled = items.filter((partition) => partition.stalled);
    fill(
      element,
      stalled.map(({ id, waitingSince, waiting }) =>
        warning(
          `Partition ${id} has stalled.`,
          waiting > 0 && `${formatCount(waiting)} events are waiting. `,
          'An event that came ',
          ago(waitingSince),
          ' has not been scored.',
        ),
      ),
      Date.now() - Date.parse(checkedAt) > longestSinceCheck &&
        warning('Partitions are not being checked.', 'The last check was ', ago(checkedAt), '.'),
    );
    return partitionsInterval;
  });
  return element;
}

const warning = (title, ...detail) => h('p', { class: 'banner' }, h('strong', {}, title, ' '), detail);
