import { messageOf } from './api.js';
import { h, icon } from './dom.js';
import { icons } from './icons.js';

/** @typedef {import('./dom.js').Child} Child */
/** @typedef {'good' | 'warn' | 'bad' | 'info' | 'plain'} Tone */
/** @typedef {{ value: string, label: string }} Option */

const TOAST_MS = 8000;

/**
 * A failure of `onclick` is shown to the user.
 * @param {object} options
 * @param {string} [options.text]
 * @param {string} [options.icon]
 * @param {string} [options.label] Its name, where the text does not say enough.
 * @param {'primary' | 'danger' | 'link'} [options.kind]
 * @param {boolean} [options.pressed]
 * @param {boolean} [options.disabled]
 * @param {() => unknown} options.onclick
 */
export function button({ text, icon: drawing, label, kind, pressed, disabled, onclick }) {
  const act = async () => {
    try {
      await onclick();
    } catch (error) {
      toast(messageOf(error), 'bad');
    }
  };
  return h(
    'button',
    {
      type: 'button',
      class: `button ${kind ?? (text ? '' : 'quiet')}`,
      'aria-label': label,
      title: label,
      'aria-pressed': pressed,
      disabled,
      onclick: act,
    },
    drawing && icon(drawing),
    text,
  );
}

/**
 * A few options side by side.
 * @param {string} label
 * @param {Option[]} options
 * @param {string | null} chosen
 * @param {(value: string) => void} choose
 */
export function segmented(label, options, chosen, choose) {
  return h(
    'div',
    { class: 'segmented', role: 'group', 'aria-label': label },
    options.map((option) =>
      h('button', { type: 'button', 'aria-pressed': option.value === chosen, onclick: () => choose(option.value) }, option.label)),
  );
}

/**
 * A drop-down list.
 * @param {string} label
 * @param {Option[]} options
 * @param {string | null} chosen
 * @param {(value: string) => void} choose
 */
export function choice(label, options, chosen, choose) {
  return h(
    'select',
    { 'aria-label': label, onchange: (/** @type {{ target: HTMLSelectElement }} */ event) => choose(event.target.value) },
    options.map((option) => h('option', { value: option.value, selected: option.value === chosen }, option.label)),
  );
}

/**
 * @param {string} text
 * @param {Tone} [tone]
 */
export function badge(text, tone = 'plain') {
  return h('span', { class: `badge ${tone}` }, text);
}

/**
 * @param {string} message
 * @param {{ icon?: string, detail?: Child }} [options]
 */
export function emptyState(message, { icon: drawing = icons.tray, detail } = {}) {
  return h('div', { class: 'empty' }, icon(drawing), h('p', null, message), detail);
}

/**
 * A passing word on what an action did.
 * @param {string} message
 * @param {Tone} [tone]
 */
export function toast(message, tone = 'good') {
  const note = h('p', { class: `banner ${tone}` }, message);
  document.querySelector('.toasts')?.append(note);
  setTimeout(() => note.remove(), TOAST_MS);
}

/**
 * Asks before something that cannot be taken back.
 * @param {{ title: string, text: string, action: string }} question
 * @returns {Promise<boolean>}
 */
export function confirmed({ title, text, action }) {
  const dialog = h(
    'dialog',
    { 'aria-label': title },
    h('h2', null, title),
    h('p', null, text),
    h(
      'form',
      { method: 'dialog', class: 'row end' },
      h('button', { class: 'button' }, 'Cancel'),
      h('button', { class: 'button danger', value: 'yes' }, action),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === 'yes');
    };
  });
}
