import { h } from '../../lib/index.js';

/** @typedef {Record<string, any>} Values */
/** @typedef {import('../../lib/controls.js').Option} Option */

/**
 * @typedef {object} Field
 * @property {string} name
 * @property {string} label
 * @property {'text' | 'number' | 'time' | 'date' | 'secret' | 'toggle' | 'checks' } [type]
 * @property {Option[]} [options] With no type, a drop-down list.
 * @property {string[]} [suggestions]
 * @property {string} [hint]
 * @property {string} [placeholder]
 * @property {boolean} [required]
 * @property {boolean} [half] Shares its line with another.
 * @property {(values: Values) => boolean} [when] Otherwise it is hidden, and gives no value.
 */

/** @typedef {{ element: HTMLElement, read: () => unknown }} Control */

let lastId = 0;

/** @param {string[][]} pairs Each a value and its label. */
export const choices = (pairs) => pairs.map(([value, label]) => ({ value, label }));

/** @param {string[]} values */
export const optionsOf = (values) => values.map((value) => ({ value, label: value }));

/**
 * Labelled fields. An empty one gives no value, and a secret that is left empty gives `true`, which keeps it.
 * @param {Field[]} fields
 * @param {Values} values
 */
export function form(fields, values) {
  const controls = fields.map((field) => ({ field, ...labelled(field, values[field.name]) }));
  const readAll = () => Object.fromEntries(controls.map(({ field, read }) => [field.name, read()]));
  function showWhatApplies() {
    const current = readAll();
    for (const { field, element } of controls) {
      element.hidden = field.when?.(current) === false;
      for (const input of element.querySelectorAll('input, select')) input.toggleAttribute('disabled', element.hidden);
    }
  }

  const element = h('div', { class: 'form', oninput: showWhatApplies }, controls.map((control) => control.element));
  showWhatApplies();
  /** @returns {Values} */
  const read = () => Object.fromEntries(
    controls.filter((control) => !control.element.hidden).map(({ field, read: value }) => [field.name, value()]));
  return { element, read };
}

/**
 * @param {Field} field
 * @param {any} value
 * @returns {Control}
 */
function labelled(field, value) {
  const id = `field-${++lastId}`;
  const hint = field.hint && h('span', { class: 'note', id: `${id}-hint` }, field.hint);
  if (field.type === 'checks') {
    const { element, read } = checks(field.options ?? [], value ?? []);
    return { element: h('fieldset', { class: 'field' }, h('legend', null, field.label), hint, element), read };
  }
  if (field.type === 'toggle') {
    const box = h('input', { type: 'checkbox', checked: Boolean(value) });
    return {
      element: h('div', { class: 'field' }, h('label', { class: 'check' }, box, field.label), hint),
      read: () => box.checked,
    };
  }

  const input = inputOf(
    field, value, { id, 'aria-describedby': hint ? `${id}-hint` : null, list: field.suggestions && `${id}-list` },
  );
  const suggestions = field.suggestions
    && h('datalist', { id: `${id}-list` }, field.suggestions.map((text) => h('option', { value: text })));
  function read() {
    if (field.type === 'secret') return input.value || (value === true ? true : undefined);
    if (input.value.trim() === '') return undefined;
    return field.type === 'number' ? Number(input.value) : input.value.trim();
  }

  const label = h('label', { for: id }, field.label);
  return { element: h('div', { class: field.half ? 'field half' : 'field' }, label, input, suggestions, hint), read };
}

/**
 * @param {Field} field
 * @param {any} value
 * @param {Record<string, any>} attributes
 */
function inputOf({ type = 'text', options, required, placeholder }, value, attributes) {
  if (options) {
    const chosen = String(value ?? options[0]?.value ?? '');
    const all = options.some((option) => option.value === chosen)
      ? options
      : [{ value: chosen, label: chosen }, ...options];
    return h('select', { ...attributes, required }, all.map((option) =>
      h('option', { value: option.value, selected: option.value === chosen }, option.label)));
  }
  if (type === 'secret') {
    const isSet = value === true;
    const hint = isSet ? 'Saved. Leave it empty to keep it.' : placeholder;
    return h(
      'input',
      {
        ...attributes,
        type: 'password',
        autocomplete: 'new-password',
        required: required && !isSet,
        placeholder: hint,
      },
    );
  }
  const shown = type === 'time' ? value?.padStart(5, '0') : value;
  return h(
    'input',
    { ...attributes, type, step: type === 'number' && 'any', autocomplete: 'off', required, placeholder, value: shown },
  );
}

/**
 * @param {Option[]} options
 * @param {string[]} chosen One that is no option any more is still offered, so that saving does not drop it unseen.
 * @returns {Control}
 */
function checks(options, chosen) {
  const all = [...options, ...optionsOf(chosen.filter((value) => !options.some((option) => option.value === value)))];
  const boxes = all.map(({ value }) => h('input', { type: 'checkbox', value, checked: chosen.includes(value) }));
  return {
    element: h(
      'div', { class: 'checks' }, all.map(({ label }, index) => h('label', { class: 'check' }, boxes[index], label)),
    ),
    read: () => boxes.filter((box) => box.checked).map((box) => box.value),
  };
}
