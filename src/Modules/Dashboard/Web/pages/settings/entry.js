import { badge, button, h, icon, send, toast } from '../../lib/index.js';

/** @typedef {import('../../lib/dom.js').Child} Child */
/** @typedef {import('./saving.js').Settings} Settings */

const LOCK = 'M6 11h12v9H6zM8.5 11V8a3.5 3.5 0 017 0v3';

/**
 * One line of a settings card.
 * @param {object} entry
 * @param {string} entry.title
 * @param {Child} [entry.detail]
 * @param {Child} [entry.value]
 * @param {Child} [entry.actions] Those that change nothing, such as a test.
 * @param {Child} [entry.edits] These give way to a lock when the settings file sets it.
 * @param {[Settings, string]} [entry.of] The setting behind it.
 */
export function entry({ title, detail, value, actions, edits, of }) {
  const [lockedBy, problem] = of ? [of[0].locked[of[1]], of[0].problems[of[1]]] : [];
  return h(
    'li',
    { class: 'entry' },
    h(
      'div',
      { class: 'entry-words' },
      h('strong', null, title),
      detail && h('span', { class: 'note' }, detail),
      lockedBy && h('span', { class: 'note entry-lock' }, icon(LOCK), `Locked: set by ${lockedBy}`),
      problem && h('span', { class: 'bad' }, badge('Not in use', 'bad'), ' ', problem),
    ),
    h('div', { class: 'entry-value' }, value),
    h('div', { class: 'entry-actions' }, actions, !lockedBy && edits),
  );
}

/**
 * @param {Child[]} lines
 * @param {string} [whenEmpty]
 */
export function entries(lines, whenEmpty) {
  const shown = lines.flat().filter(Boolean);
  return shown.length > 0 ? h('ul', { class: 'entries' }, shown) : h('p', { class: 'entries-empty' }, whenEmpty);
}

/**
 * A button whose name says what it acts on, for those who cannot see its line.
 * @param {string} text
 * @param {string} what
 * @param {() => unknown} onclick
 */
export const action = (text, what, onclick) => button({ text, label: `${text}: ${what}`, onclick });

/**
 * @param {string} what
 * @param {() => unknown} onclick
 */
export const removal = (what, onclick) =>
  button({ icon: 'M5 7h14M10 7V4.5h4V7M7 7l1 13h8l1-13M10.5 11v5M13.5 11v5', label: `Remove ${what}`, onclick });

/**
 * @param {string} text
 * @param {() => unknown} onclick
 */
export const addition = (text, onclick) => button({ icon: 'M12 5v14M5 12h14', text, onclick });

/**
 * @param {string} text
 * @param {string} what
 * @param {string} route It answers whether it worked.
 * @param {import('../../lib/api.js').Params} params
 */
export const trial = (text, what, route, params) => action(text, what, async () => {
  toast(`Trying ${what}…`, 'info');
  const { worked, message } = await send('POST', route, { params });
  document.querySelector('.toasts')?.replaceChildren();
  toast(`${what}: ${message}`, worked ? 'good' : 'bad');
});

/** @param {string[]} stores */
export const storesInWords = (stores) => (stores.length > 0 ? `only ${stores.join(', ')}` : 'all stores');

/**
 * @param {string[]} stores
 * @returns {import('./form.js').Field[]} None where the sales name no stores.
 */
export const storesField = (stores) => (stores.length === 0 ? [] : [{
  name: 'stores',
  label: 'Stores',
  type: 'checks',
  options: stores.map((store) => ({ value: store, label: store })),
  hint: 'Tick none for all stores.',
}]);
