import { fill, h, userText } from '../Shared/dom.js';
import { formatCount, plural } from '../Shared/format.js';
import { createGroupMap } from '../Shared/group-map.js';
import { createPager } from '../Shared/pager.js';
import { blank, card, rowList } from '../Shared/parts.js';
import { read, readList } from './api.js';
import { createIncidentList } from './incident-list.js';
import { groupLink, streamLink } from './route.js';

/** Each request reads the whole fleet's state, which changes only twice a minute. */
const groupsInterval = 30_000;

const [perRequest, mostMapped] = [1000, 5000];

export function groupView({ route, watch }) {
  const facts = h('p', { class: 'muted' });
  const map = createGroupMap((id) => location.assign(streamLink(id)));

  watch(async (signal) => {
    const members = [];
    let group;
    do {
      group = await read('group', { name: route.group, limit: perRequest, cursor: group?.next }, signal);
      members.push(...group.items);
    } while (group.next && members.length < mostMapped);
    const mapped = group.next ? `, of which the first ${formatCount(members.length)} are shown` : '';
    fill(facts, `${plural(group.streams, 'stream')}${mapped}. Features: `, userText(group.features.join(', ')));
    map.show({ times: group.times, members });
    return groupsInterval;
  });

  return {
    title: route.group,
    element: h(
      'div',
      { class: 'stack' },
      h('div', {}, h('h1', {}, 'Group ', userText(route.group)), facts),
      card('Devices over time', null, map.element),
      createIncidentList(watch, route.group),
    ),
    close: map.destroy,
  };
}

const groupRow = ({ name, streams }) =>
  h(
    'a',
    { class: 'row', href: groupLink(name), 'data-key': name },
    h('span', { class: 'what' }, h('strong', {}, userText(name))),
    h('span', { class: 'muted' }, plural(streams, 'stream')),
  );

/** The largest first. */
export function createGroupList(watch) {
  const pager = createPager('groups', 5, (groups) =>
    groups.length > 0 ? rowList(groups, groupRow) : blank('No groups yet', 'Streams with the same features form one.'),
  );
  watch(async (signal) => {
    pager.show((await readList('groups', {}, perRequest, signal)).items.sort((a, b) => b.streams - a.streams));
    return groupsInterval;
  });
  return card('Groups', null, pager.element);
}
