import { columnsOf } from './csv.js';
import { h } from './dom.js';
import * as format from './format.js';

/** @typedef {import('./api.js').Row} Row */

const MOST_PHONE_COLUMNS = 3;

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
 * @param {object} [options]
 * @param {number} [options.most] Further rows are left to the CSV.
 * @param {boolean} [options.stacks] On a phone each row becomes a block of labelled figures, so that none is out of sight.
 */
export function table(label, columns, rows, { most = 200, stacks = columns.length > MOST_PHONE_COLUMNS } = {}) {
  const classOf = (/** @type {Column} */ column) => (column.numeric ? 'numeric' : column.wrap ? 'wrap' : null);
  return h(
    'div',
    { class: stacks ? 'table stacks' : 'table', role: 'group', 'aria-label': label, tabindex: 0 },
    h(
      'table',
      null,
      h('thead', null, h('tr', null, columns.map((column) => h('th', { scope: 'col', class: classOf(column) }, column.title)))),
      h('tbody', null, rows.slice(0, most).map((row) => h('tr', null, columns.map((column) =>
        h('td', { class: classOf(column), 'data-title': column.title }, column.cell(row) ?? format.NONE))))),
    ),
    rows.length > most
      && h('p', { class: 'note' }, `The first ${format.number(most)} of ${format.number(rows.length)} rows. The CSV has them all.`),
  );
}

/**
 * Rows as they are, a column for each field.
 * @param {string} label
 * @param {Row[]} rows
 */
export function plainTable(label, rows) {
  /** @param {any} value */
  const spell = (value) => {
    if (typeof value === 'number') return format.number(value, 6);
    return /^\d{4}-\d\d-\d\dT/.test(value) ? format.dateTime(value) : value?.toString();
  };
  return table(label, columnsOf(rows).map((name) => ({
    title: format.words(name),
    numeric: rows.some((row) => typeof row[name] === 'number'),
    cell: (row) => spell(row[name]),
  })), rows);
}
