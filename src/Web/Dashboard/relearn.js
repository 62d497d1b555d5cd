import { fill, h, userText } from '../Shared/dom.js';
import { callApi } from './api.js';

/** The button that makes a stream forget its model, with the dialog that asks first. */
export function relearnButton(id, onRelearnt) {
  const failure = h('div', { role: 'alert' });
  const confirm = h('button', { class: 'danger', onclick: relearn }, 'Forget and relearn');
  const dialog = h(
    'dialog',
    { 'aria-labelledby': 'relearn-title' },
    h('h2', { id: 'relearn-title' }, 'Relearn ', userText(id), '?'),
    h(
      'p',
      {},
      'The stream forgets what is normal, and raises no alarms until it has warmed up again. ',
      'Past anomalies stay. This cannot be undone.',
    ),
    failure,
    h('div', { class: 'tools' }, h('button', { autofocus: true, onclick: () => dialog.close() }, 'Cancel'), confirm),
  );

  function ask() {
    fill(failure);
    dialog.showModal();
  }

  async function relearn() {
    confirm.disabled = true;
    try {
      await callApi('stream', { id }, { method: 'DELETE' });
      dialog.close();
      onRelearnt();
    } catch (error) {
      fill(failure, h('p', { class: 'banner' }, error.message));
    } finally {
      confirm.disabled = false;
    }
  }

  return h('div', {}, h('button', { onclick: ask }, 'Relearn…'), dialog);
}
