import { h } from './dom.js';

/**
 * @typedef {object} Entry
 * @property {string} name
 * @property {number} size The length of its bar.
 * @property {string} value
 * @property {import('./dom.js').Child} [aside] A second, quieter figure.
 * @property {string} [colour]
 * @property {boolean} [chosen]
 * @property {() => void} [onclick]
 * @property {string} [href] In place of `onclick`.
 */

/**
 * A bar chart made of text and buttons, so that it can be read, searched and used from the keyboard.
 * @param {Entry[]} entries
 * @param {{ largest?: number }} [options] The size of a full bar.
 */
export function rankedList(entries, { largest = Math.max(0, ...entries.map((entry) => entry.size)) } = {}) {
  return h('ol', { class: entries.some((entry) => entry.chosen) ? 'ranked has-choice' : 'ranked' }, entries.map((entry) => h(
    'li',
    null,
    h(
      entry.href ? 'a' : entry.onclick ? 'button' : 'div',
      {
        class: 'ranked-entry',
        href: entry.href,
        type: entry.onclick && 'button',
        'aria-pressed': entry.onclick && Boolean(entry.chosen),
        onclick: entry.onclick,
      },
      h('span', { class: 'ranked-name', title: entry.name }, entry.name),
      h('span', { class: 'ranked-value' }, entry.value),
      entry.aside && h('span', { class: 'ranked-aside' }, entry.aside),
      h('span', {
        class: 'ranked-bar',
        style: { '--size': largest > 0 ? Math.max(0, entry.size / largest) : 0, '--bar': entry.colour ?? 'var(--accent)' },
      }),
    ),
  )));
}
