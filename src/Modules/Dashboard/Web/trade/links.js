import { icons } from '../lib/icons.js';
import { h, icon, state } from '../lib/index.js';
import { valueName } from './words.js';

/** @type {Record<string, string>} The dimensions whose values have pages of their own. */
const PAGES = { store: 'stores', product: 'products', sku: 'products' };

/**
 * Where a name leads: to its own page, or else to the sales narrowed to it.
 * @param {string} dimension
 * @param {string | null} value
 * @param {import('../lib/state.js').Changes} [more] Further filters.
 */
export const addressOf = (dimension, value, more) =>
  state.carry((value && PAGES[dimension]) || 'sales', { ...more, [dimension]: value ?? '' });

/**
 * @param {string} dimension
 * @param {string | null} value
 */
export const nameLink = (dimension, value) =>
  h('a', { href: addressOf(dimension, value) }, valueName(dimension, value));

/** The receipts behind a figure. @param {import('../lib/state.js').Changes} [filters] */
export const receiptsOf = (filters) => state.carry('receipts', filters);

/**
 * A last column that leads to each row's receipts.
 * @param {(row: import('../lib/index.js').Row) => import('../lib/state.js').Changes | null} filtersOf
 * @returns {import('../lib/listing.js').Column}
 */
export const receiptsColumn = (filtersOf) => ({
  title: 'Receipts',
  numeric: true,
  cell: (row) => {
    const filters = filtersOf(row);
    return filters
      ? h(
          'a',
          { class: 'to-receipts', href: receiptsOf(filters), 'aria-label': 'See the receipts' },
          icon(icons.receipt),
        )
      : '';
  },
});
