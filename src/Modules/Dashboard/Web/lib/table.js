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
 * @property {boolean} [follows] It is about the column before, and stands close to that.
 * @property {string} [hint] What the title means.
 */

/**
 * @param {string} label
 * @param {Column[]} columns
 * @param {Row[]} rows
 * @param {object} [options]
 * @param {number} [options.most] Further rows are left to the CSV.
 * @param {boolean} [options.stacks] On a phone each row becomes a block of labelled figures, so that none is out of sight.
 * @param {(column: Column, attributes: object) => HTMLElement} [options.heading] Builds a column's `th`.
 * @param {Row} [options.total] A last row, set apart.
 */
export function table(label, columns, rows, { most = 200, stacks = columns.length > MOST_PHONE_COLUMNS, heading, total } = {}) {
  const classOf = (/** @type {Column} */ column) => (column.follows ? 'follows' : column.numeric ? 'numeric' : column.wrap ? 'wrap' : null);
  const head = heading ?? ((column, attributes) => h('th', attributes, column.title));
  const line = (/** @type {Row} */ row) => h('tr', { class: row === total ? 'total' : null }, columns.map((column) =>
    h('td', { class: classOf(column), 'data-title': column.title }, column.cell(row) ?? format.NONE)));
  return h(
    'div',
    { class: stacks ? 'table stacks' : 'table', role: 'group', 'aria-label': label, tabindex: 0 },
    h(
      'table',
      null,
      h('thead', null, h('tr', null, columns.map((column) => head(column, { scope: 'col', class: classOf(column), title: column.hint })))),
      h('tbody', null, rows.slice(0, most).map(line), total && line(total)),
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
