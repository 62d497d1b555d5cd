import { fill, h, userText } from '../Shared/dom.js';
import { formatTime, plural } from '../Shared/format.js';
import { blank, card, rowList } from '../Shared/parts.js';
import { readList } from './api.js';
import { ago } from './episodes.js';

/** Bodies can be a megabyte each, so rejects are read less often than the rest. */
export const rejectsInterval = 30_000;

const rejectsPerPage = 20;
const previewLength = 600;

export function rejectsView({ watch }) {
  const list = h('div');
  const cursors = [null];

  const reload = watch(async (signal) => {
    const { items, next } = await readList('rejects', { cursor: cursors.at(-1) }, rejectsPerPage, signal);
    const turn = (label, move) => h('button', { 'data-key': `${label} ${cursors.length} ${next}`, onclick: () => turnPage(move) }, label);
    fill(
      list,
      items.length > 0
        ? rowList(items, rejectRow)
        : blank('No rejects', 'An event that cannot be read is kept here, whole, with the reason.'),
      (next || cursors.length > 1) &&
        h(
          'div',
          { class: 'card-foot' },
          cursors.length > 1 && turn('Newer', () => cursors.pop()),
          next && turn('Older', () => cursors.at(-1) === next || cursors.push(next)),
        ),
    );
    return rejectsInterval;
  });

  async function turnPage(move) {
    move();
    await reload();
    section.focus();
  }

  const section = card('Events set aside', h('span', { class: 'muted' }, 'Newest first. None of them held up the others.'), list);
  section.tabIndex = -1;
  return { title: 'Rejects', element: h('div', { class: 'stack' }, h('h1', {}, 'Rejects'), section) };
}

function rejectRow(reject) {
  const { id, reason, receivedAt, partition, sequence, partitionKey, size, body, bodyBase64 } = reject;
  const text = bodyBase64 ?? body;
  const isCut = text.length > previewLength;
  return h(
    'div',
    { class: 'reject' },
    h('div', { class: 'heading' }, h('strong', {}, userText(reason)), h('span', { class: 'muted' }, ago(receivedAt))),
    h(
      'p',
      { class: 'muted' },
      `${formatTime(receivedAt)} · partition `,
      userText(partition),
      ` · sequence ${sequence} · `,
      partitionKey && ['key ', userText(partitionKey), ' · '],
      plural(size, 'byte'),
      bodyBase64 && ', shown as Base64',
    ),
    text && h('pre', {}, text.slice(0, previewLength), isCut && '…'),
    (isCut || bodyBase64) && h('button', { 'data-key': id, onclick: () => download(reject) }, 'Download the body'),
  );
}

function download({ sequence, body, bodyBase64 }) {
  const content = bodyBase64 ? Uint8Array.from(atob(bodyBase64), (character) => character.charCodeAt(0)) : body;
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  h('a', { href, download: `reject-${sequence}.${bodyBase64 ? 'bin' : 'txt'}` }).click();
  URL.revokeObjectURL(href);
}
