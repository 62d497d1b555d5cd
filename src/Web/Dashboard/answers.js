import { fill, h, userText } from '../Shared/dom.js';
import { plural } from '../Shared/format.js';
import { canWrite, write } from './api.js';
import { failureBanner, labelled, openDialog } from './dialog.js';
import { episodeLink } from './route.js';

const longestNote = 2000;
const verdicts = {
  acknowledged: ['Acknowledged.', 'Someone has seen this.'],
  normal: ['This is normal.', 'More of the same stays quiet; a different or much larger fault still alarms.'],
};

const nameOf = ({ stream, streams, streamCount }) => stream ?? (streamCount > 1 ? plural(streamCount, 'stream') : streams[0]);

const displacedBanner = (stream, ids) =>
  failureBanner({
    message: `This stream had no room left, so what was normal in ${plural(ids.length, 'earlier episode')} can alarm again. `,
    more: h('a', { href: episodeLink({ stream, id: ids.at(-1) }) }, 'See the oldest'),
  });

/** What an operator can say to an 'episode' or an 'incident'. `onAnswered` is given it once it is stored. */
export function createAnswers(onAnswered, noun = 'episode') {
  const failure = h('div', { role: 'alert' });

  async function answer({ stream, id }, change) {
    const episode = await write('PUT', noun, { stream, id }, change);
    fill(failure, episode.displaced && displacedBanner(stream, episode.displaced));
    return onAnswered(episode);
  }

  function setStatus(episode, status) {
    fill(failure);
    answer(episode, { status }).catch((error) => fill(failure, failureBanner(error)));
  }

  function editNote(episode) {
    const note = h('textarea', { rows: 5, maxlength: longestNote }, episode.note);
    openDialog({
      title: ['Note on ', userText(nameOf(episode))],
      content: labelled('What was found, and what was done', note, `Everyone who sees the ${noun} can read it.`),
      action: 'Save',
      submit: () => answer(episode, { note: note.value }),
    });
  }

  return {
    failure,

    /** A toggle beside a row of a list. */
    tick(episode) {
      const isOpen = episode.status === 'open';
      const attributes = {
        class: 'tick',
        title: isOpen ? 'Acknowledge' : 'Reopen',
        'aria-label': `Acknowledge the ${noun} of ${nameOf(episode)}`,
        'aria-pressed': String(!isOpen),
        'data-key': `tick ${episode.id} ${episode.stream}`,
        onclick: () => setStatus(episode, isOpen ? 'acknowledged' : 'open'),
      };
      return canWrite() && episode.status !== 'normal' && h('button', attributes);
    },

    /** The answer so far, and every way to change it. `remedy` is the text and action of a change of rules that would help. */
    panel(episode, remedy) {
      const { kind, status, note, muted } = episode;
      const button = (key, text, onclick, style) => h('button', { class: style, 'data-key': key, onclick }, text);
      const [verdict, meaning] = verdicts[status] ?? [];
      return h(
        'div',
        { class: 'answer' },
        muted && h('p', { class: 'muted' }, `A rule muted this ${noun}, so it told no one.`),
        verdict && h('p', { class: 'verdict' }, h('strong', {}, verdict, ' '), meaning),
        note && h('blockquote', {}, userText(note)),
        canWrite()
          ? h(
              'div',
              { class: 'tools' },
              status === 'open'
                ? button('status', 'Acknowledge', () => setStatus(episode, 'acknowledged'), 'primary')
                : button('status', status === 'normal' ? 'Undo' : 'Reopen', () => setStatus(episode, 'open')),
              status !== 'normal' && kind !== 'limit' && button('normal', 'This is normal', () => setStatus(episode, 'normal')),
              button('note', note ? 'Edit note…' : 'Note…', () => editNote(episode)),
              remedy && button('remedy', ...remedy),
            )
          : h('p', { class: 'muted' }, 'Your key only looks. Answering takes the host key.'),
      );
    },
  };
}
