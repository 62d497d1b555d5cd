import { h } from '../Shared/dom.js';
import { fleetLink } from './route.js';

/** A view that is only a message. */
export const panel = (title, ...content) => h('div', { class: 'card panel' }, h('h1', {}, title), content);

export const loadingState = () =>
  h(
    'div',
    { class: 'stack loading', role: 'status' },
    h('h1', {}, 'Loading…'),
    h('div', { class: 'card' }),
    h('div', { class: 'halves' }, h('div', { class: 'card' }), h('div', { class: 'card' })),
  );

/** @param subject What the view is of. */
export function errorState(error, subject, onRetry) {
  const state =
    error.status === 404
      ? panel(`No such ${subject}`, h('p', {}, error.message), h('a', { href: fleetLink }, 'Back to the fleet'))
      : panel(
          'The data could not be loaded',
          h('p', { class: 'banner' }, error.message),
          h('button', { class: 'primary', onclick: onRetry }, 'Try again now'),
          h('small', {}, 'This page also keeps trying by itself.'),
        );
  return h('div', { class: 'failure', role: 'alert' }, state);
}
