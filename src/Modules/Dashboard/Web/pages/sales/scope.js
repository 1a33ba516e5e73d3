import { choice, h, patch, query, queryUrl, rangePicker, state } from '../../lib/index.js';

/** @typedef {import('../../lib/api.js').QueryParams} QueryParams */

/**
 * What the sales page is looking at.
 * @typedef {object} Scope
 * @property {import('../../lib/index.js').Range} range
 * @property {string | null} currency
 * @property {Record<string, string>} filters By dimension. Empty text stands for unknown.
 * @property {string[]} where The filters and the currency, for a query.
 * @property {(params: QueryParams, signal: AbortSignal) => Promise<import('../../lib/index.js').Row[]>} rows Queries within the scope.
 * @property {(params: QueryParams) => string} csv The address of the same rows.
 */

/** The dimensions that the address can filter by, with their names. */
export const FILTERS = {
  store: 'Store',
  category: 'Category',
  country: 'Country',
  payment: 'Payment',
  store_type: 'Store type',
  brand: 'Brand',
  segment: 'Segment',
  holiday: 'Holiday',
};

/**
 * @param {string} dimension
 * @param {string | null} value
 */
export function valueName(dimension, value) {
  if (!value) return 'Not stated';
  if (dimension === 'holiday' && /^(true|false)$/i.test(value)) return /true/i.test(value) ? 'Holiday' : 'Ordinary';
  // A bare code beside a column of figures reads like one more figure.
  return /^(\d+|\p{L})$/u.test(value) ? `${FILTERS[/** @type {keyof typeof FILTERS} */ (dimension)]} ${value}` : value;
}

/**
 * The scope's conditions without one dimension's, for the card that offers that dimension's other values.
 * @param {Scope} scope
 * @param {string} dimension
 */
export const whereBut = ({ where }, dimension) => where.filter((condition) => !condition.startsWith(`${dimension}=`));

/**
 * Adds the range picker and, where the data has several, the choice of currency: their amounts are never added.
 * @param {import('../../lib/index.js').View} view
 * @returns {() => Promise<Scope>}
 */
export function salesScope(view) {
  const chooser = view.toolbar.appendChild(h('div'));
  /** @type {string[]} The busiest first. */
  let currencies = [];
  const chosen = () => currencies.find((currency) => currency === state.get('currency')) ?? currencies[0] ?? '';

  /** @param {import('../../lib/index.js').Row[]} days */
  function onDays(days) {
    /** @type {Map<string, number>} */
    const lines = new Map();
    for (const day of days) lines.set(day.currency ?? '', (lines.get(day.currency ?? '') ?? 0) + day.lines);
    const before = currencies;
    // Currencies keep their places, so that the page does not jump to another as sales come in.
    const busiest = [...lines].sort((a, b) => b[1] - a[1]).map(([currency]) => currency);
    currencies = [...new Set([...before.filter((currency) => lines.has(currency)), ...busiest])];
    if (before.length > 0 && before.join() !== currencies.join()) view.reconsider();
    const options = currencies.map((value) => ({ value, label: value || 'No currency' }));
    patch(chooser, options.length > 1 && choice('Currency', options, chosen(), (currency) => state.set({ currency })));
  }

  const currentRange = rangePicker(view, { dataset: 'sales', measure: 'lines', onDays });
  return async () => {
    const range = await currentRange();
    const filters = Object.fromEntries(
      Object.keys(FILTERS).flatMap((name) => (state.get(name) === null ? [] : [[name, state.get(name) ?? '']])),
    );
    const currency = chosen();
    // Always named, so that the first sale in a second currency cannot mix into a page that has not heard of it yet.
    const where = Object.entries({ ...filters, currency }).map(([name, value]) => `${name}=${value}`);
    return {
      range,
      currency: currency || null,
      filters,
      where,
      rows: (params, signal) => query('sales', { ...range.bounds, where, ...params }, signal),
      csv: (params) => queryUrl('sales', { ...range.bounds, where, ...params }),
    };
  };
}
