// What dimensions and measures are called, and how their values are spelled.
import { badge, changeBadge, format } from '../lib/index.js';

/** @typedef {import('../lib/index.js').Row} Row */

/**
 * @typedef {object} Measure
 * @property {string} label
 * @property {'money' | 'average' | 'count' | 'quantity' | 'share'} unit
 * @property {string} [needs] The field without which it says nothing.
 * @property {boolean} [lowerIsBetter]
 */

/** @type {Record<string, Measure>} */
const MEASURES = {
  revenue: { label: 'Revenue', unit: 'money' },
  net_sales: { label: 'Net sales', unit: 'money' },
  tax: { label: 'Tax', unit: 'money', needs: 'tax' },
  discount: { label: 'Discounts', unit: 'money', needs: 'discount', lowerIsBetter: true },
  units: { label: 'Items sold', unit: 'quantity', needs: 'units' },
  orders: { label: 'Orders', unit: 'count' },
  avg_order: { label: 'Average order', unit: 'average' },
  gross_profit: { label: 'Gross profit', unit: 'money', needs: 'cost' },
  margin: { label: 'Margin', unit: 'share', needs: 'cost' },
  cost: { label: 'Cost of goods', unit: 'money', needs: 'cost', lowerIsBetter: true },
  cost_coverage: { label: 'Sales with a cost', unit: 'share', needs: 'cost' },
  returned_value: { label: 'Refunds', unit: 'money', lowerIsBetter: true },
  return_value_rate: { label: 'Refunds, share of sales', unit: 'share', lowerIsBetter: true },
  returns: { label: 'Refund receipts', unit: 'count', lowerIsBetter: true },
  return_rate: { label: 'Refunds, share of receipts', unit: 'share', lowerIsBetter: true },
  transactions: { label: 'Receipts', unit: 'count' },
  avg_transaction: { label: 'Average receipt, with refunds', unit: 'average' },
  lines: { label: 'Lines', unit: 'count' },
  avg_line: { label: 'Average line', unit: 'average' },
  max_line: { label: 'Largest line', unit: 'average' },
  tips: { label: 'Tips', unit: 'money', needs: 'tips' },
  fees: { label: 'Fees', unit: 'money', needs: 'fees', lowerIsBetter: true },
  shipping: { label: 'Shipping', unit: 'money', needs: 'shipping' },
  target: { label: 'Target', unit: 'money' },
};

/** @type {Record<string, string>} */
const DIMENSIONS = {
  payment: 'Payment method',
  time_slot: 'Time of day',
  segment: 'Customer segment',
  kind: 'Kind of line',
};

/** Dimensions that every sale with a time has. */
export const CLOCK_DIMENSIONS = ['hour', 'time_slot'];

/**
 * A sum of the user's own may be money or not, so it is a plain number.
 * @param {string} name
 * @returns {Measure}
 */
export const measure = (name) => MEASURES[name] ?? { label: format.words(name), unit: 'quantity', needs: name };

/** @param {string} dimension */
export const dimensionName = (dimension) => DIMENSIONS[dimension] ?? format.words(dimension);

/**
 * @param {string} dimension
 * @param {string | null} value
 */
export function valueName(dimension, value) {
  if (!value) return 'Not stated';
  if (dimension === 'holiday' && /^(true|false)$/i.test(value)) return /true/i.test(value) ? 'Holiday' : 'Ordinary';
  if (dimension === 'hour') return `${value.padStart(2, '0')}:00`;
  // A bare code beside a column of figures reads like one more figure.
  return /^(\d+|\p{L})$/u.test(value) || dimension === 'sku' ? `${dimensionName(dimension)} ${value}` : value;
}

/**
 * @param {string} name A measure.
 * @param {number | null | undefined} value
 * @param {string | null} currency
 * @param {'exact' | 'whole' | 'compact'} [precision] An average is never rounded to whole amounts.
 */
export function spell(name, value, currency, precision = 'exact') {
  const { unit } = measure(name);
  if (unit === 'share') return format.percent(value, precision === 'compact' ? 0 : 1);
  if (unit === 'money' || unit === 'average') {
    return format.money(value, currency, unit === 'average' && precision === 'whole' ? 'exact' : precision);
  }
  return precision === 'compact' ? format.compact(value) : format.number(value, unit === 'quantity' ? 2 : 0);
}

/**
 * Long lists of large amounts read better without cents.
 * @param {Row[]} rows
 * @param {string} [name]
 */
export const precisionOf = (rows, name = 'revenue') =>
  rows.some((row) => Math.abs(row[name]) >= 10_000) ? 'whole' : 'exact';

/**
 * A row's change in a measure: relative, or for a share in percentage points.
 * @param {string} name
 * @param {Row} row
 */
export function changeOf(name, row) {
  const { unit, lowerIsBetter } = measure(name);
  if (unit !== 'share') return { change: row[`${name}_change`] ?? null, lowerIsBetter };
  const change = row[name] == null || row[`${name}_before`] == null ? null : row[name] - row[`${name}_before`];
  const points = format.number(Math.abs(change ?? 0) * 100, 1);
  return { change, changeText: `${points} ${points === '1' ? 'pt' : 'pts'}`, lowerIsBetter };
}

/**
 * @param {string} name
 * @param {Row} row
 */
export const changeCell = (name, row) =>
  changeBadge(changeOf(name, row))
  ?? (name === 'revenue' && row.revenue_before === 0 && row.revenue > 0 ? badge('Was 0', 'plain') : null);
