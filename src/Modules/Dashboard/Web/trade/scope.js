import { catalog } from '../lib/catalog.js';
import { apiUrl, format, get, query, state, time } from '../lib/index.js';
import { addFilterBar } from './filter-bar.js';
import { filledFields } from './fields.js';
import { isPreset, presetPicker } from './period-picker.js';

/** @typedef {import('../lib/api.js').Params} Params */
/** @typedef {import('../lib/index.js').Row} Row */
/** @typedef {{ first: string, last: string }} Span Both ends are included. */

/**
 * What `/api/v1/comparison/sales` says.
 * @typedef {object} Period
 * @property {string | null} range
 * @property {Span} days As asked for.
 * @property {Span} known Up to where the data ends.
 * @property {Span | null} before
 * @property {Span} earlier
 * @property {Span} later
 * @property {string} compare
 * @property {string[]} available
 * @property {string | null} cut_at
 * @property {number | null} weeks
 * @property {{ store: string, end: string }[]} stopped
 * @property {string[]} notes
 * @property {(Span & { is_partial: boolean, has_data: boolean })[]} windows
 * @property {Span & { today: string, spacing: number, has_times: boolean, is_current: boolean } | null} data
 */

/**
 * What a page about sales is looking at.
 * @typedef {object} Scope
 * @property {Period} period
 * @property {{ from: string, to: string, bounds: Params, isEmpty: boolean }} range `to` is exclusive.
 * @property {boolean} isCompared
 * @property {boolean} isReport The rows are daily or weekly totals, and not receipts.
 * @property {Set<string>} fields Those that any sale fills.
 * @property {string | null} currency
 * @property {string[]} currencies The busiest first. Their amounts are never added.
 * @property {Record<string, string[]>} filters By dimension. Empty text stands for unknown.
 * @property {string[]} where The filters and the currency, for a query.
 * @property {Params} words All of the above, for a request.
 * @property {(params: Params, signal: AbortSignal) => Promise<Row[]>} rows Queries the sales, with the comparison.
 * @property {(path: string, params?: Params) => { csv: string, xlsx: string }} files The addresses of a route's rows.
 * @property {(value: number | null | undefined, precision?: 'exact' | 'whole' | 'compact') => string} money
 */

/**
 * The scope's conditions without one dimension's, for a list of that dimension's other values.
 * @param {Scope} scope
 * @param {string} dimension
 */
export const whereBut = ({ where }, dimension) => where.filter((condition) => !condition.startsWith(`${dimension}=`));

/**
 * The words of a query for the current period alone. Like for like needs its comparison, so then it stays.
 * @param {Scope} scope
 */
export const alone = ({ words }) => (words.like_for_like ? {} : { compare: 'none' });

/**
 * Adds the choice of period, comparison and filters. When new data moves the period, the page loads again.
 * @param {import('../lib/index.js').View} view
 * @param {{ compares?: boolean, subject?: string }} [options] The filter on a `subject` is the title, not a chip.
 * @returns {() => Promise<Scope>} For each loader to ask.
 */
export function salesScope(view, { compares = true, subject } = {}) {
  /** @type {{ address: string, scope: Promise<Scope> } | undefined} */
  let latest;
  /** @type {string[]} */
  let currencies = [];

  async function read() {
    const [period, fields, found] = await Promise.all([
      readPeriod(compares, view.signal),
      filledFields(),
      readCurrencies(view.signal),
    ]);
    // Currencies keep their places, so that the page does not jump to another as sales come in.
    currencies = [...new Set([...currencies.filter((currency) => found.includes(currency)), ...found])];
    return scopeOf(period, fields, currencies);
  }

  function current() {
    if (latest?.address !== location.search) {
      const asked = (latest = { address: location.search, scope: read() });
      asked.scope.catch(() => latest === asked && (latest = undefined));
    }
    return latest.scope;
  }

  const draws = [presetPicker(view), addFilterBar(view, { compares, subject })];
  // Polling notices midnight.
  view.live({ topics: ['sales', 'reference'], poll: 60_000 }, async (signal) => {
    const address = location.search;
    const isKnown = latest?.address === address;
    const before = await current();
    draws.forEach((draw) => draw(before));
    if (!isKnown) return;
    const scope = await read();
    if (signal.aborted || address !== location.search) return;
    latest = { address, scope: Promise.resolve(scope) };
    draws.forEach((draw) => draw(scope));
    if (summary(scope) !== summary(before)) view.reconsider();
  });
  return current;
}

/** @param {Scope} scope */
const summary = ({ words, period: { known, data }, fields, currencies }) =>
  JSON.stringify([words, known, data?.has_times, data?.today, [...fields], currencies]);

const chosenFilters = () =>
  Object.fromEntries(
    catalog.sales.dimensions
      .filter((name) => name !== 'currency' && state.get(name) !== null)
      .map((name) => [name, state.all(name)]),
  );

/** @param {Record<string, string[]>} filters */
const conditionsOf = (filters) =>
  Object.entries(filters).flatMap(([name, values]) => values.map((value) => `${name}=${value}`));

/** In the address both dates are included. @returns {Params} */
function chosenBounds() {
  const [from, to] = [state.get('from'), state.get('to')];
  const isCustom = from !== null && to !== null && time.isDate(from) && time.isDate(to) && from <= to;
  return isCustom
    ? { from, to: time.addDays(to, 1) }
    : { range: isPreset(state.get('range')) ? state.get('range') : 'auto' };
}

/**
 * A comparison that the data cannot make gives way to one that it can.
 * @param {boolean} compares
 * @param {AbortSignal} signal
 * @returns {Promise<Period>}
 */
async function readPeriod(compares, signal) {
  const wanted = compares
    ? (['last-year', 'previous', 'none'].find((name) => name === state.get('compare')) ?? 'auto')
    : 'none';
  const ask = (/** @type {string} */ compare) =>
    get(
      'comparison/sales',
      {
        ...chosenBounds(),
        compare,
        like_for_like: compare !== 'none' && state.get('like_for_like') === 'true' ? true : null,
        where: conditionsOf(chosenFilters()),
      },
      signal,
    );
  const period = await ask(wanted);
  return period.compare === 'none' || period.available.includes(period.compare) ? period : ask('auto');
}

/** @param {AbortSignal} signal */
const readCurrencies = async (signal) =>
  (await query('sales', { by: 'currency', measures: 'lines' }, signal)).map(
    (row) => /** @type {string} */ (row.currency ?? ''),
  );

/**
 * @param {Period} period
 * @param {Set<string>} fields
 * @param {string[]} currencies
 * @returns {Scope}
 */
function scopeOf(period, fields, currencies) {
  const filters = chosenFilters();
  const currency = currencies.find((name) => name === state.get('currency')) ?? currencies[0] ?? '';
  // Always named, so that the first sale in a second currency cannot mix into a page that has not heard of it yet.
  const where = conditionsOf({ ...filters, currency: [currency] });
  const dates = { from: period.days.first, to: time.addDays(period.days.last, 1) };
  const isCompared = period.compare !== 'none';
  // Trailing days move as data arrives, so they go by their dates: every card then shows the period that is named.
  const isNamed = period.range !== null && !/^(\d|day$)/.test(period.range);
  const words = {
    ...(isNamed ? { range: period.range } : dates),
    compare: period.compare,
    like_for_like: isCompared && state.get('like_for_like') === 'true' ? true : null,
    where,
  };
  return {
    period,
    range: { ...dates, bounds: period.range === 'all' ? {} : dates, isEmpty: currencies.length === 0 },
    isCompared,
    isReport: !fields.has('transaction') && !period.data?.has_times,
    fields,
    currency: currency || null,
    currencies,
    filters,
    where,
    words,
    rows: (params, signal) => get('query/sales', { ...words, ...params }, signal),
    files: (path, params) => ({
      csv: apiUrl(path, { ...words, ...params, format: 'csv' }),
      xlsx: apiUrl(path, { ...words, ...params, format: 'xlsx' }),
    }),
    money: (value, precision) => format.money(value, currency || null, precision),
  };
}
