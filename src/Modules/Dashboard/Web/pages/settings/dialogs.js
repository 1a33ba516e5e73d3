import { openForm } from '../../lib/dialog.js';
import { h } from '../../lib/index.js';
import { form } from './form.js';

/** @typedef {import('../../lib/dom.js').Child} Child */
/** @typedef {import('./form.js').Values} Values */

/**
 * Fields in a dialog.
 * @param {object} options
 * @param {string} options.title
 * @param {string} [options.intro]
 * @param {import('./form.js').Field[]} [options.fields]
 * @param {Values} [options.values]
 * @param {Node} [options.extra] Shown below the fields.
 * @param {string} [options.action]
 * @param {boolean} [options.wide]
 * @param {(values: Values) => Promise<unknown>} options.submit
 * @returns {Promise<boolean>} Once it is closed, whether it was submitted.
 */
export function ask({ title, intro, fields = [], values = {}, extra, action = 'Save', wide, submit }) {
  const { element, read } = form(fields, values);
  const content = [intro && h('p', null, intro), element, extra];
  return openForm({ title, action, content, kind: wide ? 'editor wide' : 'editor', submit: () => submit(read()) });
}

/**
 * @param {string} title
 * @param {Child} content
 */
export const tell = (title, content) => openForm({ title, action: 'Done', content, kind: 'editor' });
