import { columnsOf } from './csv.js';
import { h } from './dom.js';
import * as format from './format.js';

/** @typedef {import('./api.js').Row} Row */

/**
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: Row) => import('./dom.js').Child} cell
 * @property {boolean} [numeric] Aligned to the right.
 * @property {boolean} [wrap] Long text may take several lines.
 */

/**
 * @param {string} label
 * @param {Column[]} columns
 * @param {Row[]} rows
 * @param {{ most?: number }} [options] Rows past `most` are left to the CSV.
 */
export function table(label, columns, rows, { most = 200 } = {}) {
  const classOf = (/** @type {Column} */ column) => (column.numeric ? 'numeric' : column.wrap ? 'wrap' : null);
  return h(
    'div',
    { class: 'table', role: 'group', 'aria-label': label, tabindex: 0 },
    h(
      'table',
      null,
      h('thead', null, h('tr', null, columns.map((column) => h('th', { scope: 'col', class: classOf(column) }, column.title)))),
      h('tbody', null, rows.slice(0, most).map((row) => h('tr', null, columns.map((column) =>
        h('td', { class: classOf(column) }, column.cell(row) ?? format.NONE))))),
    ),
    rows.length > most && h('p', { class: 'note' }, `The first ${format.number(most)} of ${format.number(rows.length)} rows. The CSV has them all.`),
  );
}

/**
 * Rows as they are, a column for each field.
 * @param {string} label
 * @param {Row[]} rows
 */
export function plainTable(label, rows) {
  return table(label, columnsOf(rows).map((name) => ({
    title: format.words(name),
    numeric: rows.some((row) => typeof row[name] === 'number'),
    cell: ({ [name]: value }) =>
      typeof value === 'number' ? format.number(value, 6) : /^\d{4}-\d\d-\d\dT/.test(value) ? format.dateTime(value) : value?.toString(),
  })), rows);
}
