import { h, messageOf } from '../../lib/index.js';
import { form } from './form.js';

/** @typedef {import('./form.js').Field} Field */
/** @typedef {import('./form.js').Values} Values */

/**
 * A form in a dialog. It stays open with the server's words if `submit` fails.
 * @param {object} options
 * @param {string} options.title
 * @param {string} [options.intro]
 * @param {Field[]} [options.fields]
 * @param {Values} [options.values]
 * @param {import('../../lib/dom.js').Child} [options.extra] Shown below the fields.
 * @param {string} [options.action]
 * @param {boolean} [options.wide]
 * @param {(values: Values) => Promise<unknown>} options.submit
 * @returns {Promise<boolean>} Once it is closed, whether it was submitted.
 */
export function ask({ title, intro, fields = [], values = {}, extra, action = 'Save', wide, submit }) {
  const inputs = form(fields, values);
  const refusal = h('div', { role: 'alert' });
  const confirm = h('button', { class: 'button primary' }, action);

  /** @param {SubmitEvent} event */
  async function send(event) {
    event.preventDefault();
    confirm.disabled = true;
    confirm.textContent = 'Working…';
    try {
      await submit(inputs.read());
      dialog.close('submitted');
    } catch (error) {
      refusal.replaceChildren(h('div', { class: 'banner bad' }, messageOf(error).replace(/^Settings: /, '')));
      refusal.scrollIntoView({ block: 'nearest' });
    } finally {
      confirm.disabled = false;
      confirm.textContent = action;
    }
  }

  const cancel = h('button', { type: 'button', class: 'button', onclick: () => dialog.close() }, 'Cancel');
  const dialog = openDialog(title, wide, h(
    'form',
    { onsubmit: send },
    intro && h('p', null, intro),
    inputs.element,
    extra,
    refusal,
    h('div', { class: 'row end' }, cancel, confirm),
  ));
  return new Promise((resolve) => dialog.addEventListener('close', () => resolve(dialog.returnValue === 'submitted')));
}

/**
 * @param {string} title
 * @param {import('../../lib/dom.js').Child} content
 * @param {boolean} [wide]
 * @returns {Promise<unknown>} Settles when it is closed.
 */
export function tell(title, content, wide) {
  const done = h('div', { class: 'row end' }, h('button', { class: 'button primary' }, 'Done'));
  const dialog = openDialog(title, wide, h('form', { method: 'dialog' }, content, done));
  return new Promise((resolve) => dialog.addEventListener('close', resolve));
}

/**
 * @param {string} title
 * @param {boolean | undefined} wide
 * @param {HTMLElement} content
 */
function openDialog(title, wide, content) {
  const dialog =
    h('dialog', { class: wide ? 'editor wide' : 'editor', 'aria-label': title }, h('h2', null, title), content);
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}
