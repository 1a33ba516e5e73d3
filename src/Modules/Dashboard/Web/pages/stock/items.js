import { badge, format, h, state } from '../../lib/index.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../lib/table.js').Column} Column */

/** The filters that the address holds. */
export const where = (names = ['store', 'supplier']) =>
  names.flatMap((name) => (state.get(name) ? [`${name}=${state.get(name)}`] : []));

/** @param {Row} row */
const itemLink = ({ sku, product }) => h('a', { href: state.linkTo('products', sku ? { sku } : { product }) }, product ?? sku);

/**
 * When an item's stock is forecast to end, or since when it has had none.
 * @param {Row} row Of the reorder advice.
 */
export function runsOut(row) {
  if (row.on_hand > 0) return row.stock_out_date && format.date(row.stock_out_date);
  return badge(row.out_since ? `Out since ${format.date(row.out_since)}` : 'Out', 'bad');
}

/**
 * The columns that say which item a row is about, leaving out those that no row fills.
 * @param {Row[]} rows
 * @returns {Column[]}
 */
export function nameColumns(rows) {
  /** @type {(Column | false)[]} */
  const columns = [
    { title: 'Item', wrap: true, cell: itemLink },
    rows.some((row) => row.sku && row.product) && { title: 'SKU', cell: (row) => row.sku },
    rows.some((row) => row.store !== rows[0].store) && { title: 'Store', cell: (row) => row.store },
  ];
  return columns.filter((column) => column !== false);
}
