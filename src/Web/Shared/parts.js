import { h } from './dom.js';

/** The lower bounds of the severity levels, highest first. */
export const severityLevels = [
  ['high', 0.7],
  ['medium', 0.4],
  ['low', 0],
];

export function severityBadge(severity) {
  const [level] = severityLevels.find(([, least]) => severity >= least);
  // Rounded down, so that the figure never claims a level that the colour and the filters deny.
  const figure = (Math.floor(severity * 100) / 100).toFixed(2);
  return h('span', { class: `severity ${level}`, title: `Severity ${figure}: ${level}` }, h('small', {}, 'Severity '), figure);
}

export const brand = () =>
  h('span', { class: 'brand' }, h('img', { src: document.querySelector('link[rel=icon]').href, alt: '' }), 'IDK-S');

export const card = (title, tools, ...content) =>
  h('section', { class: 'card', 'aria-label': title }, h('div', { class: 'card-head' }, h('h2', {}, title), tools), content);

export const tile = (label, value, note) =>
  h('div', { class: 'tile' }, h('dt', {}, label), h('dd', {}, value, note && h('small', {}, note)));

export function rowList(items, renderRow) {
  const rows = items.map((item) => h('li', {}, renderRow(item)));
  return h('ul', { class: 'rows' }, rows);
}

export const pill = (tone, text) => h('span', { class: `pill ${tone}` }, text);

/** What stands in a card that has nothing to list. */
export const blank = (title, text) => h('div', { class: 'blank' }, h('strong', {}, title), h('p', {}, text));

export function bar(fraction) {
  const filled = h('span');
  filled.style.width = `${fraction * 100}%`;
  return h('span', { class: 'bar' }, filled);
}

/** A button that cannot act stays focusable, so that stepping to the end of a list by keyboard does not lose the place. */
export const stepButton = (symbol, label, enabled, onclick) =>
  h(
    'button',
    {
      class: 'step',
      title: label,
      'aria-label': label,
      'aria-disabled': !enabled && 'true',
      'data-key': label,
      onclick: () => enabled && onclick(),
    },
    symbol,
  );

/** @param options Pairs of text and value. The first is chosen at the start. */
export const choice = (label, options, onChange) =>
  h(
    'select',
    { 'aria-label': label, onchange: ({ target }) => onChange(options[target.selectedIndex][1]) },
    options.map(([text]) => h('option', {}, text)),
  );
