import { messageOf } from './api.js';
import { h } from './dom.js';

/**
 * A form in a dialog. It closes once `submit` has succeeded, and shows the cause when it fails.
 * @param {object} options
 * @param {string} options.title
 * @param {string} options.action
 * @param {import('./dom.js').Child} options.content
 * @param {() => unknown} [options.submit] Without it the dialog only tells something, and has no Cancel.
 * @param {string} [options.kind] Classes for the dialog.
 * @returns {Promise<boolean>} Once it is closed, whether it was submitted.
 */
export function openForm({ title, action, content, submit, kind = '' }) {
  const problem = h('p', { class: 'bad', role: 'alert' });
  const confirm = h('button', { class: 'button primary' }, action);
  /** @param {SubmitEvent} event */
  const onsubmit = async (event) => {
    event.preventDefault();
    Object.assign(confirm, { disabled: true, textContent: 'Working…' });
    try {
      await submit?.();
      dialog.close('submitted');
    } catch (error) {
      problem.textContent = messageOf(error);
      problem.scrollIntoView({ block: 'nearest' });
      Object.assign(confirm, { disabled: false, textContent: action });
    }
  };
  const cancel = submit && h('button', { type: 'button', class: 'button', onclick: () => dialog.close() }, 'Cancel');
  const dialog = h(
    'dialog',
    { class: `form-dialog ${kind}`, 'aria-label': title, onclose: () => dialog.remove() },
    h('form', { onsubmit }, h('h2', null, title), content, problem, h('div', { class: 'row end' }, cancel, confirm)),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener('close', () => resolve(dialog.returnValue === 'submitted')));
}

/**
 * A list of check boxes that keeps a set up to date.
 * @param {{ value: string, label: string, aside?: string }[]} options
 * @param {Set<string>} chosen
 */
export function checkList(options, chosen) {
  return options.map(({ value, label, aside }) =>
    h(
      'label',
      { class: 'check' },
      h('input', {
        type: 'checkbox',
        checked: chosen.has(value),
        onchange: () => void (chosen.delete(value) || chosen.add(value)),
      }),
      h('span', null, label),
      aside && h('span', { class: 'note' }, aside),
    ),
  );
}
