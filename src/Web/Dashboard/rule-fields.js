import { h } from '../Shared/dom.js';
import { timeUnits, wholeUnit } from '../Shared/format.js';
import { labelled } from './dialog.js';

// A field is a function of the rule that returns its `element`, and `read()`, which gives that part of the rule as it is now typed.
// What is left empty reads as undefined, and so is not sent.

export const featureNames = 'feature-names';

const weekdays = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];

const textInput = (value, attributes) =>
  h('input', { value, autocomplete: 'off', autocapitalize: 'off', spellcheck: 'false', ...attributes });
const numberInput = (value, attributes) => h('input', { type: 'number', step: 'any', value, ...attributes });
const numberIn = ({ value }) => (value === '' ? undefined : Number(value));

/** @param options Pairs of text and value. */
function select(options, chosen, attributes) {
  const element = h(
    'select',
    attributes,
    options.map(([text, value]) => h('option', { selected: value === chosen }, text)),
  );
  return [element, () => options[element.selectedIndex][1]];
}

export const sideBySide =
  (...fields) =>
  (rule) => {
    const parts = fields.map((field) => field(rule));
    const elements = parts.map(({ element }) => element);
    return { element: h('div', { class: 'side-by-side' }, elements), read: () => Object.assign({}, ...parts.map(({ read }) => read())) };
  };

export function nameField({ name }) {
  const input = textInput(name, { required: true });
  return { element: labelled('Name', input), read: () => ({ name: input.value.trim() }) };
}

export function scopeField({ stream, prefix }) {
  const kinds = [
    ['All streams', null],
    ['One stream', 'stream'],
    ['Some streams', 'prefix'],
  ];
  const input = textInput(stream ?? prefix, { required: true });
  const [list, kind] = select(kinds, (stream != null && 'stream') || (prefix && 'prefix') || null, { onchange: showInput });
  const label = labelled('', input);

  function showInput() {
    label.hidden = input.disabled = !kind();
    label.firstChild.textContent = kind() === 'prefix' ? 'Ids that start with' : 'Stream id';
  }

  showInput();
  return {
    element: h('div', { class: 'side-by-side' }, labelled('Applies to', list), label),
    read: () => ({ stream: undefined, prefix: undefined, ...(kind() && { [kind()]: input.value }) }),
  };
}

/** The control knows only local minutes, so a time that was not touched is kept as it was. */
export const timeField = (key, label) => (rule) => {
  const time = new Date(rule[key]);
  const shown = rule[key] ? new Date(time - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16) : '';
  const input = h('input', { type: 'datetime-local', value: shown, max: '9999-12-30T00:00' });
  const typed = () => (input.value ? new Date(input.value).toISOString() : undefined);
  return { element: labelled(label, input), read: () => ({ [key]: input.value === shown ? rule[key] : typed() }) };
};

/** @param toPart Turns the chosen value into part of a rule, where that is more than `{ [key]: value }`. */
export const choiceField =
  (key, label, options, toPart = (value) => ({ [key]: value })) =>
  (rule) => {
    const [list, chosen] = select(options, rule[key]);
    return { element: labelled(label, list), read: () => toPart(chosen()) };
  };

/** Empty text is a value of its own in a rule, so an untouched field keeps what the rule had. */
export const textField = (key, label, placeholder) => (rule) => {
  const input = textInput(rule[key], { placeholder: rule[key] === '' ? 'None' : placeholder, maxlength: 128 });
  return { element: labelled(label, input), read: () => ({ [key]: input.value.trim() || (rule[key] === '' ? '' : undefined) }) };
};

export function recurrenceField({ every }) {
  const repeats = h('input', { type: 'checkbox', checked: Boolean(every), onchange: showRest });
  const days = weekdays.map((day) => h('input', { type: 'checkbox', checked: every?.days?.includes(day.toLowerCase()) ?? true }));
  const [from, until] = [every?.from, every?.until].map((time) => textInput(time, { placeholder: '00:00' }));
  const zone = textInput(every ? (every.zone ?? 'UTC') : Intl.DateTimeFormat().resolvedOptions().timeZone, { required: true });
  const rest = h(
    'fieldset',
    { 'aria-label': 'When it repeats' },
    h(
      'div',
      { class: 'checks' },
      days.map((day, index) => h('label', {}, day, weekdays[index])),
    ),
    h('div', { class: 'side-by-side' }, labelled('Starts at', from), labelled('Ends at', until), labelled('Time zone', zone)),
  );

  function showRest() {
    rest.hidden = rest.disabled = !repeats.checked;
  }

  function typed() {
    const chosen = weekdays.filter((_, index) => days[index].checked).map((day) => day.toLowerCase());
    const [first, last] = [from, until].map(({ value }) => value.trim() || undefined);
    return { days: chosen.length < weekdays.length ? chosen : undefined, from: first, until: last, zone: zone.value.trim() };
  }

  showRest();
  return {
    element: h('div', {}, h('div', { class: 'checks' }, h('label', {}, repeats, 'Only at certain hours of the week')), rest),
    read: () => ({ every: repeats.checked ? typed() : undefined }),
  };
}

export function silenceField({ silentAfterSeconds }) {
  const [length] = wholeUnit(silentAfterSeconds ?? 60);
  const count = numberInput(silentAfterSeconds && silentAfterSeconds / length, { min: 0, placeholder: 'As learnt' });
  const units = timeUnits.toReversed().map(([seconds, name]) => [`${name}s`, seconds]);
  const [list, unit] = select(units, length);
  return {
    element: h('div', { class: 'side-by-side' }, labelled('Silent after', count), labelled('Unit', list)),
    read: () => ({ silentAfterSeconds: numberIn(count) && Math.round(numberIn(count) * unit() * 1000) / 1000 }),
  };
}

/** Rows that each name a feature, and give it the `numbers`, which are pairs of key and label. With none, a row is just the name. */
const rowsField = (key, legend, hint, adding, numbers) => (rule) => {
  const rows = new Map();
  const add = h('button', { type: 'button', class: 'quiet', onclick: () => addRow({}).focus() }, adding);
  const element = h('fieldset', {}, h('legend', {}, legend, ' ', h('small', {}, hint)), add);

  function addRow(item) {
    const feature = textInput(item.feature, { required: true, list: featureNames });
    const inputs = numbers.map(([name]) => numberInput(item[name]));
    const remove = h('button', { type: 'button', class: 'step', title: 'Remove', 'aria-label': 'Remove', onclick: removeRow }, '×');
    const cells = [labelled('Feature', feature), numbers.map(([, label], index) => labelled(label, inputs[index]))];
    const row = h('div', { class: 'feature-row' }, cells, remove);
    const values = () => Object.fromEntries(numbers.map(([name], index) => [name, numberIn(inputs[index])]));
    rows.set(row, () => (numbers.length > 0 ? { feature: feature.value, ...values() } : feature.value));
    add.before(row);
    return feature;

    function removeRow() {
      rows.delete(row);
      row.remove();
      add.focus();
    }
  }

  rule[key]?.forEach((item) => addRow(numbers.length > 0 ? item : { feature: item }));
  return { element, read: () => ({ [key]: rows.size > 0 ? [...rows.values()].map((read) => read()) : undefined }) };
};

export const limitsField = rowsField('limits', 'Limits', 'always alarm when passed', 'Add a limit', [
  ['min', 'At least'],
  ['max', 'At most'],
]);
export const deviationsField = rowsField('minimumDeviations', 'Minimum deviations', 'smaller ones stay quiet', 'Add a minimum deviation', [
  ['value', 'Deviation'],
]);
export const ignoreField = rowsField('ignore', 'Ignored features', 'never alarm', 'Add a feature to ignore', []);
