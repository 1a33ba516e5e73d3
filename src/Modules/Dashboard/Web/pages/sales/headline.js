import { format, h, kpis, state, time } from '../../lib/index.js';
import { comparisonOf } from './comparison.js';
import { whereBut } from './scope.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('./scope.js').Scope} Scope */

const MEASURES = 'revenue,transactions,avg_transaction,units,return_rate';
const MOST_STORES_WITH_TREND = 50;

/** @param {import('./page.js').Sales} sales */
export function addHeadline({ view, scope: currentScope, profile }) {
  view.card({ title: 'Key figures', bare: true, topics: ['sales'], rest: 1000 }, async (card, signal) => {
    const scope = await currentScope();
    if (scope.range.isEmpty) return card.hide();
    const hasStores = await profile.has('store');
    const comparison = comparisonOf(scope.range);

    /** @param {{ from?: string, to?: string }} bounds */
    const read = (bounds) => totalsOf(scope, bounds, hasStores, signal);
    const [totals, recent, before] = await Promise.all([
      read({}),
      comparison?.recent && read(comparison.recent),
      comparison && read(comparison.before),
    ]);
    const trend = await trendOf(scope, totals.stores > 0 && totals.stores <= MOST_STORES_WITH_TREND, signal);
    const isComparable = before?.transactions > 0;

    /** @type {(label: string, measure: string, value: string) => import('../../lib/kpis.js').Kpi} */
    const figure = (label, measure, value) => {
      const [now, then] = [(recent ?? totals)[measure], before?.[measure]];
      const isKnown = isComparable && now != null && then != null;
      const common = {
        label,
        value,
        trend: trend.map((row) => row[measure] ?? null),
        note: isKnown && recent ? 'last 4 weeks' : undefined,
      };
      return measure === 'return_rate'
        ? {
          ...common,
          change: isKnown ? now - then : null,
          changeText: `${format.number(Math.abs(now - then) * 100, 1)} pts`,
          lowerIsBetter: true,
        }
        : { ...common, change: isKnown && then ? (now - then) / Math.abs(then) : null };
    };

    // The lines of a weekly or monthly report are totals, not receipts.
    const isReport = scope.range.extent.spacing >= 7 && totals.units === 0;
    card.show([
      kpis([
        figure('Revenue', 'revenue', format.money(totals.revenue, scope.currency)),
        figure(isReport ? 'Report lines' : 'Transactions', 'transactions', format.number(totals.transactions)),
        figure(isReport ? 'Average line' : 'Average transaction', 'avg_transaction', format.money(totals.avg_transaction, scope.currency)),
        (totals.units !== 0 || totals.transactions === 0) && figure('Units', 'units', format.number(totals.units, 2)),
        !isReport && figure('Return rate', 'return_rate', format.percent(totals.return_rate)),
        hasStores && figure('Active stores', 'stores', format.number(totals.stores)),
      ]),
      h(
        'p',
        { class: 'note sales-footnote' },
        otherCurrencies(totals.others),
        h('span', null, isComparable ? comparison?.words : 'No earlier period to compare with.'),
      ),
    ]);
  });
}

/**
 * @param {Scope} scope
 * @param {{ from?: string, to?: string }} bounds In place of the scope's.
 * @param {boolean} hasStores
 * @param {AbortSignal} signal
 * @returns {Promise<Row>}
 */
async function totalsOf(scope, bounds, hasStores, signal) {
  // Stores are counted over whole days, which the stored views can answer.
  const days = bounds.to?.includes('T') ? { ...bounds, to: time.addDays(bounds.to.slice(0, 10), 1) } : bounds;
  const [currencies, stores] = await Promise.all([
    scope.rows({ ...bounds, by: 'currency', measures: MEASURES, where: whereBut(scope, 'currency') }, signal),
    hasStores ? scope.rows({ ...days, by: 'store', measures: 'lines' }, signal) : [],
  ]);
  return {
    revenue: 0,
    transactions: 0,
    units: 0,
    ...currencies.find((row) => row.currency === scope.currency),
    stores: stores.filter((row) => row.store !== null).length,
    others: currencies.filter((row) => row.currency !== scope.currency),
  };
}

/**
 * The figures window by window, without one that is still filling: it would look like a fall.
 * @param {Scope} scope
 * @param {boolean} withStores
 * @param {AbortSignal} signal
 */
async function trendOf({ rows, range }, withStores, signal) {
  const window = range.window === '1h' && range.days > 3 ? 'day' : range.window;
  const [windows, stores] = await Promise.all([
    rows({ window, measures: MEASURES }, signal),
    withStores ? rows({ window, by: 'store', measures: 'lines' }, signal) : [],
  ]);
  /** @type {Map<number, number>} */
  const open = new Map();
  for (const row of stores.filter(({ store }) => store !== null)) {
    open.set(time.minutesOf(row.window_start), (open.get(time.minutesOf(row.window_start)) ?? 0) + 1);
  }
  const filling = time.windowStart(time.now(range.extent.offset), window);
  return windows
    .filter((row) => !row.window_start.startsWith(filling))
    .map((row) => /** @type {Row} */ ({ ...row, stores: open.get(time.minutesOf(row.window_start)) }));
}

/** @param {Row[]} others */
function otherCurrencies(others) {
  return others.length > 0 && h('span', { class: 'row' }, 'In other currencies, not added:', others.map(({ revenue, currency }) =>
    h('a', { href: state.link({ currency: currency ?? '' }) }, format.money(revenue, currency), currency === null && ' (none stated)')));
}
