import { ApiError, format, get, query, state } from '../../lib/index.js';
import { extentOf } from '../../lib/range.js';

/** @typedef {import('../../lib/index.js').Row} Row */

/**
 * What the address asks to have forecast.
 * @typedef {object} Question
 * @property {{ by: string | undefined, measure: string, window: string }} params
 * @property {typeof WINDOWS} windows Those that the data is fine enough for.
 */

/**
 * @typedef {object} Series
 * @property {string} key
 * @property {string} name
 * @property {Row[]} rows
 * @property {number} total
 * @property {string[]} where Finds its past sales.
 * @property {(value: number, precision?: 'whole' | 'compact') => string} spell
 */

/** Forecasts change when a day ends, not with each sale. */
export const POLL_MS = 300_000;
export const MOST_LISTED = 10;
export const SPLITS = ['store', 'category', 'product', 'brand', 'country'];

export const WINDOWS = [
  { value: 'day', label: 'Days', days: 1, pastDays: 42 },
  { value: 'week', label: 'Weeks', days: 7, pastDays: 30 * 7 },
  { value: 'month', label: 'Months', days: 31, pastDays: 550 },
];

/**
 * A weekly or monthly report is not forecast by day, and sales with no money are forecast in units.
 * @param {AbortSignal} signal
 * @returns {() => Promise<Question>}
 */
export function question(signal) {
  /** @type {Promise<Row[]> | undefined} */
  let days;
  /** @type {Promise<boolean> | undefined} */
  let hasMoney;
  return async () => {
    days ??= query('sales', { window: 'day', measures: 'lines' }, signal).catch((error) => {
      days = undefined;
      throw error;
    });
    const { spacing } = extentOf(await days);
    hasMoney ??= query('sales', { by: 'currency', measures: 'revenue' }, signal)
      .then((rows) => rows.length === 0 || rows.some((row) => row.revenue), () => true);
    const measure = state.get('measure') ?? ((await hasMoney) ? 'revenue' : 'units');
    const windows = WINDOWS.slice(spacing >= 28 ? 2 : spacing >= 7 ? 1 : 0);
    const params = {
      by: SPLITS.find((name) => name === state.get('by')),
      measure: measure === 'units' ? 'units' : 'revenue',
      window: (windows.find(({ value }) => value === state.get('window')) ?? windows[0]).value,
    };
    return { params, windows };
  };
}

/**
 * The forecast's series, the largest first, and the one that the address picks.
 * @param {Question['params']} params
 * @param {AbortSignal} signal
 */
export async function loadSeries(params, signal) {
  const { by, measure } = params;
  /** @type {Map<string, Series>} */
  const series = new Map();
  for (const row of await get('forecast', params, signal)) {
    const where = [...(by ? [`${by}=${row[by] ?? ''}`] : []), `currency=${row.currency ?? ''}`];
    const key = where.join();
    const name = by ? (row[by] ?? 'Not stated') : 'All sales';
    /** @type {Series} */
    const found = series.get(key) ?? { key, name, rows: [], total: 0, where, spell: speller(measure, row.currency) };
    found.rows.push(row);
    found.total += row.forecast;
    series.set(key, found);
  }
  const all = [...series.values()];
  return { all, chosen: series.get(state.get('series') ?? '') ?? all.at(0) };
}

/**
 * Catches a refusal to forecast, for the cards that leave it to the chart to say why.
 * @param {unknown} error
 */
export function unlessRefused(error) {
  if (error instanceof ApiError && error.status === 422) return null;
  throw error;
}

/**
 * @param {string} measure
 * @param {string | null} currency
 * @returns {Series['spell']}
 */
function speller(measure, currency) {
  if (measure === 'revenue') return (value, precision = 'whole') => format.money(value, currency, precision);
  return (value, precision) => (precision === 'compact' ? format.compact(value) : format.number(value, value < 10 ? 1 : 0));
}
