import { h, userText } from '../Shared/dom.js';
import { write } from './api.js';
import { openDialog } from './dialog.js';

/** Makes a stream forget its model, after asking. */
export const askToRelearn = (id, onRelearnt) =>
  openDialog({
    title: ['Relearn ', userText(id), '?'],
    content: h(
      'p',
      {},
      'The stream forgets what is normal, and raises no alarms until it has warmed up again. ',
      'Past anomalies stay. This cannot be undone.',
    ),
    action: 'Forget and relearn',
    isDangerous: true,
    submit: () => write('DELETE', 'stream', { id }).then(onRelearnt),
  });

/** Removes a stream for good, after asking. */
export const askToRetire = (id, onRetired) =>
  openDialog({
    title: ['Retire ', userText(id), '?'],
    content: h(
      'p',
      {},
      'The stream leaves the lists, its group and the watch for silence, and its model and readings are deleted. ',
      'Past anomalies stay, and a new event starts it afresh.',
    ),
    action: 'Retire',
    isDangerous: true,
    submit: () => write('DELETE', 'stream', { id, forget: true }).then(onRetired),
  });
