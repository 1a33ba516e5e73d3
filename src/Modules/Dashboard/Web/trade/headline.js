import { format, h, kpis, state } from '../lib/index.js';
import { receiptsOf } from './links.js';
import { whereBut } from './scope.js';
import { changeOf, measure, spell } from './words.js';

/** @typedef {import('../lib/index.js').Row} Row */
/** @typedef {import('../lib/kpis.js').Kpi} Kpi */
/** @typedef {import('./scope.js').Scope} Scope */

/**
 * What every card about sales is made from.
 * @typedef {{ view: import('../lib/index.js').View, scope: () => Promise<Scope> }} Sales
 */

const MEASURES = 'revenue,orders,avg_order,units,returned_value,return_value_rate,gross_profit,margin,cost_coverage';
const NOTHING = { revenue: 0, orders: 0, units: 0, returned_value: 0 };

/**
 * The key figures. Each badge compares the very figure above it.
 * @param {Sales} sales
 * @param {{ ofProduct?: boolean }} [options]
 */
export function addHeadline({ view, scope: currentScope }, { ofProduct = false } = {}) {
  view.card({ title: 'Key figures', bare: true, topics: ['sales'], rest: 1000 }, async (card, signal) => {
    const scope = await currentScope();
    if (scope.range.isEmpty) return card.hide();
    const [store] = scope.filters.store?.length === 1 ? scope.filters.store : [];
    const where = store === undefined ? scope.where : whereBut(scope, 'store');
    const byStore = { by: 'store', measures: 'revenue', where };
    const [rows, stores] = await Promise.all([
      scope.rows({ by: 'currency', measures: MEASURES, where: whereBut(scope, 'currency') }, signal),
      scope.isReport && scope.fields.has('store') ? scope.rows(byStore, signal) : [],
    ]);
    /** @type {Row} */
    const totals = rows.find((row) => row.currency === scope.currency) ?? NOTHING;
    const hasUnits = scope.fields.has('units');

    /** @type {(name: string, more?: Partial<Kpi>) => Kpi} */
    const figure = (name, more) => ({
      label: measure(name).label,
      value: spell(name, totals[name], scope.currency),
      note: wasNote(scope, name, totals),
      href: receiptsOf(),
      ...changeOf(name, totals),
      ...more,
    });
    card.show([
      kpis([
        figure('revenue'),
        scope.period.data?.spacing === 7 && totals.weeks && perWeek(scope, totals),
        ...(store === undefined ? storeFigures(scope, totals, stores) : placeFigures(store, stores)),
        !scope.isReport && figure('orders'),
        !scope.isReport && !ofProduct && figure('avg_order'),
        hasUnits && figure('units'),
        hasUnits && ofProduct && averagePrice(scope, totals),
        totals.margin != null && figure('margin', { note: marginNote(scope, totals) }),
        !scope.isReport
          && (totals.returned_value > 0 || totals.returned_value_before > 0)
          && figure('return_value_rate', {
            label: 'Refunds',
            note: 'of sales, by value',
            href: receiptsOf({ only: 'refunds' }),
          }),
      ]),
      otherCurrencies(rows.filter((row) => row.currency !== scope.currency && row.revenue !== 0)),
    ]);
  });
}

/**
 * @param {Scope} scope
 * @param {string} name
 * @param {Row} totals
 */
function wasNote(scope, name, totals) {
  const before = totals[`${name}_before`];
  if (before == null) return undefined;
  const was = `was ${spell(name, before, scope.currency, Math.abs(before) >= 1000 ? 'whole' : 'exact')}`;
  return totals.weeks && measure(name).unit !== 'average' ? `per week; ${was} in ${totals.weeks_before} weeks` : was;
}

/** @type {(scope: Scope, totals: Row) => Kpi} */
const perWeek = ({ money }, totals) => ({
  label: 'Revenue per week',
  value: money(totals.revenue / totals.weeks, 'whole'),
  change: totals.revenue_change,
  note: `was ${money(totals.revenue_before / totals.weeks_before, 'whole')}`,
});

/**
 * A report of totals has no orders to count, so its stores say how it went.
 * @type {(scope: Scope, totals: Row, stores: Row[]) => (Kpi | false)[]}
 */
function storeFigures({ money, isCompared }, totals, stores) {
  const count = (/** @type {(row: Row) => unknown} */ test) => stores.filter(test).length;
  const [trading, before] = [count((row) => row.revenue), count((row) => row.revenue_before)];
  const href = state.carry('stores');
  return trading < 2
    ? []
    : [
        {
          label: 'Revenue per store',
          value: money(totals.revenue / trading, 'whole'),
          change: totals.revenue_change == null ? null : ((1 + totals.revenue_change) * before) / trading - 1,
          note: totals.weeks && 'per week',
          href,
        },
        {
          label: 'Stores trading',
          value: format.number(trading),
          note: isCompared ? `was ${format.number(before)}` : undefined,
          href,
        },
        isCompared && {
          label: 'Stores that grew',
          value: format.number(count((row) => row.revenue_change > 0)),
          note: `${format.number(count((row) => row.revenue_change < 0))} fell`,
          href: state.carry('stores', { sort: '-revenue_change' }),
        },
      ];
}

/**
 * One store of such a report, among all of them.
 * @type {(store: string, stores: Row[]) => Kpi[]}
 */
function placeFigures(store, stores) {
  const own = stores.find((row) => (row.store ?? '').toLowerCase() === store.toLowerCase());
  if (!own || stores.length < 2) return [];
  const place = (/** @type {string} */ column) => 1 + stores.filter((row) => row[column] > own[column]).length;
  const share = (/** @type {string} */ column) =>
    format.percent(own[column] / stores.reduce((sum, row) => sum + row[column], 0));
  const href = state.carry('stores', { store: null });
  return [
    {
      label: 'Place by revenue',
      value: `${place('revenue')} of ${format.number(stores.length)}`,
      note: own.revenue_before ? `was ${place('revenue_before')}` : undefined,
      href,
    },
    {
      label: 'Share of all stores',
      value: share('revenue'),
      note: own.revenue_before ? `was ${share('revenue_before')}` : undefined,
      href,
    },
  ];
}

/** @type {(scope: Scope, totals: Row) => Kpi} */
function averagePrice({ money }, totals) {
  const [now, before] = ['', '_before'].map((side) =>
    totals[`units${side}`] > 0 ? totals[`revenue${side}`] / totals[`units${side}`] : null,
  );
  return {
    label: 'Average price',
    value: money(now),
    change: now !== null && before ? now / before - 1 : null,
    note: before ? `was ${money(before)}` : undefined,
  };
}

/**
 * An unknown cost is never taken as zero, so a margin says how much of the sales it stands on.
 * @type {(scope: Scope, totals: Row) => string}
 */
const marginNote = ({ money }, { gross_profit: profit, cost_coverage: share }) =>
  `${money(profit, 'whole')} profit${Math.abs(share - 1) < 0.005 ? '' : `, on ${format.percent(share, 0)} of sales`}`;

/** @param {Row[]} others */
function otherCurrencies(others) {
  return (
    others.length > 0
    && h(
      'p',
      { class: 'note row' },
      'In other currencies, not added:',
      others.map(({ revenue, currency }) =>
        h(
          'a',
          { href: state.link({ currency: currency ?? '' }) },
          format.money(revenue, currency),
          currency === null && ' (none stated)',
        ),
      ),
    )
  );
}
