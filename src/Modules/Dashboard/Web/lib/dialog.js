import { messageOf } from './api.js';
import { h } from './dom.js';

/**
 * A form in a dialog. It closes once `submit` has succeeded, and shows the cause when it fails.
 * @param {{ title: string, action: string, content: import('./dom.js').Child, submit: () => unknown }} options
 */
export function openForm({ title, action, content, submit }) {
  const problem = h('p', { class: 'bad', role: 'alert' });
  /** @param {SubmitEvent} event */
  const onsubmit = async (event) => {
    event.preventDefault();
    try {
      await submit();
      dialog.close();
    } catch (error) {
      problem.textContent = messageOf(error);
    }
  };
  const dialog = h(
    'dialog',
    { class: 'form-dialog', 'aria-label': title, onclose: () => dialog.remove() },
    h(
      'form',
      { onsubmit },
      h('h2', null, title),
      content,
      problem,
      h(
        'div',
        { class: 'row end' },
        h('button', { type: 'button', class: 'button', onclick: () => dialog.close() }, 'Cancel'),
        h('button', { class: 'button primary' }, action),
      ),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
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
