import { h, userText } from '../Shared/dom.js';
import { nullIfAbsent } from './api.js';
import { openDialog } from './dialog.js';
import * as field from './rule-fields.js';
import { changeRule } from './rule-store.js';
import { ruleWords } from './rule-words.js';

const unset = ['Not set', undefined];
const allFields = [
  field.scopeField,
  field.sideBySide(field.timeField('from', 'From (optional)'), field.timeField('until', 'Until (optional)')),
  field.recurrenceField,
  field.sideBySide(field.textField('group', 'Group', 'By features'), field.textField('notify', 'Receiver', 'The main webhook')),
  field.sideBySide(
    field.choiceField('mute', 'Mute', [unset, ['Muted', true], ['Not muted', false]]),
    field.choiceField('learn', 'Learning', [unset, ['Do not learn', false], ['Learn', true]]),
    field.choiceField('sensitivity', 'Sensitivity', [unset, ['Low', 'low'], ['Normal', 'normal'], ['High', 'high']]),
  ),
  field.silenceField,
  field.limitsField,
  field.deviationsField,
  field.ignoreField,
];

/**
 * A form for some `fields` of a rule, which keeps the others. A rule without an etag is new.
 * @param features Names to suggest.
 */
export function openRuleForm({ rule, fields, title, intro, action = 'Save', features = [] }, onChanged) {
  const parts = fields.map((one) => one(rule));
  const suggestions = features.map(({ name }) => h('option', { value: name }));
  let seen = rule.etag ? rule : null;

  async function submit() {
    const typed = Object.assign({ name: rule.name }, ...parts.map(({ read }) => read()));
    const replaced = seen?.name === typed.name ? seen : null;
    try {
      await changeRule(typed.name, replaced, { ...(replaced ?? rule), ...typed, name: undefined, etag: undefined });
    } catch (error) {
      if (error.status !== 412) {
        throw error;
      }
      seen = error.current;
      throw conflict(replaced, seen, seen ? `“${action}” again puts what you typed in its place.` : `“${action}” again brings it back.`);
    }
    await onChanged();
  }

  const content = [intro && h('p', {}, intro), parts.map(({ element }) => element), h('datalist', { id: field.featureNames }, suggestions)];
  openDialog({ title, content, action, submit });
}

export const addRule = (onChanged) => openRuleForm({ rule: {}, fields: [field.nameField, ...allFields], title: 'New rule' }, onChanged);

export const editRule = (rule, onChanged, features) =>
  openRuleForm({ rule, fields: allFields, title: ['Edit ', userText(rule.name)], features }, onChanged);

export function askToDeleteRule(rule, onChanged) {
  let seen = rule;

  async function submit() {
    try {
      await changeRule(rule.name, seen).catch(nullIfAbsent);
    } catch (error) {
      if (error.status !== 412) {
        throw error;
      }
      if (error.current) {
        seen = error.current;
        throw conflict(rule, seen, '“Delete” again deletes that.');
      }
    }
    await onChanged();
  }

  openDialog({
    title: ['Delete ', userText(rule.name), '?'],
    content: h('div', {}, ruleWords(rule)),
    action: 'Delete',
    isDangerous: true,
    submit,
  });
}

function conflict(before, current, advice) {
  const change = current ? 'Someone else has changed this rule. It now says:' : 'Someone else has deleted this rule.';
  return Object.assign(new Error(before ? change : 'A rule has this name already. It says:'), {
    more: [current && h('div', { class: 'their-rule' }, ruleWords(current)), h('p', {}, advice)],
  });
}
