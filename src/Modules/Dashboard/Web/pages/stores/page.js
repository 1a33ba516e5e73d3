import { badge, changeBadge, format, get, h, listing, state } from '../../lib/index.js';
import { whenFilled } from '../../trade/fields.js';
import { addHeadline } from '../../trade/headline.js';
import { addStoreSlots, addWeekHours } from '../../trade/heat-maps.js';
import { nameLink, receiptsColumn } from '../../trade/links.js';
import { addCategories, addMix, addProducts } from '../../trade/ranking.js';
import { salesScope } from '../../trade/scope.js';
import { addSummary } from '../../trade/summary.js';
import { addPace, targetsButton } from '../../trade/targets.js';
import { addTrend } from '../../trade/trend.js';
import { addWhy } from '../../trade/why.js';
import { changeCell, precisionOf, valueName } from '../../trade/words.js';

/** @typedef {import('../../lib/dom.js').Child} Child */
/** @typedef {import('../../lib/listing.js').Column} Column */
/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../trade/headline.js').Sales} Sales */

/** @type {Record<string, [string, import('../../lib/controls.js').Tone]>} */
const STATUSES = {
  new: ['New', 'info'],
  closed: ['Closed', 'plain'],
  paused: ['Shut for a time', 'plain'],
  stopped: ['No recent data', 'warn'],
};

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Stores',
  icon: 'M4 9l1.5-5h13L20 9a2.7 2.7 0 01-5.3 0 2.7 2.7 0 01-5.4 0A2.7 2.7 0 014 9zM5.5 11.5V20h13v-8.5M10 20v-5h4v5',
  order: 3,
  subjects: ['store'],
  available: whenFilled('store'),
  topics: ['sales'],
  mount(view) {
    const isOne = state.all('store').length === 1;
    const sales = { view, scope: salesScope(view, { subject: isOne ? 'store' : undefined }) };
    if (isOne) return mountStore(sales);
    addLeague(sales);
    addStoreSlots(sales);
  },
};

/** @param {number} share Of the largest store's revenue. */
const bar = (share) =>
  h('span', { class: 'league-bar' }, h('i', { style: { width: `${100 * Math.max(0, share || 0)}%` } }));

/** @param {Sales} sales */
function mountStore(sales) {
  sales.view.rename(valueName('store', state.get('store')));
  addHeadline(sales);
  const addWaterfall = addWhy(sales);
  addTrend(sales);
  addWaterfall();
  const targetsNote = addPace(sales);
  for (const add of [addProducts, addCategories, addSummary, addMix, addWeekHours]) add(sales);
  sales.view.root.append(targetsNote);
}

/** @param {Sales} sales */
function addLeague({ view, scope: currentScope }) {
  const show = listing('Stores');
  view.card({ title: 'League table', topics: ['sales', 'reference'], rest: 5000 }, async (card, signal) => {
    const scope = await currentScope();
    /** @type {[Row[], Row[]]} */
    const [rows, [total]] = await Promise.all([
      get('trade/stores', scope.words, signal),
      scope.rows({ measures: 'revenue,orders,avg_order,margin' }, signal),
    ]);
    if (rows.length === 0) return card.empty('No store sold anything in this period.');

    const has = (/** @type {string} */ column) => rows.some((row) => row[column] != null);
    const precision = precisionOf(rows);
    const largest = Math.max(...rows.map((row) => row.revenue ?? 0));
    /** @type {(title: string, key: string, spell: (value: any, row: Row) => Child, hint?: string) => Column} */
    const figure = (title, key, spell, hint) => ({
      title,
      key,
      hint,
      numeric: true,
      cell: (row) => (row === total && !(key in total) ? '' : spell(row[key], row)),
    });
    const money = (/** @type {number | null} */ value) => scope.money(value, precision);
    /** @param {Row} row */
    const name = (row) =>
      h('span', { class: 'row' }, nameLink('store', row.store), row.status && badge(...STATUSES[row.status]));

    show(
      card,
      [
        {
          title: 'Store',
          key: 'store',
          isText: true,
          value: (row) => valueName('store', row.store),
          cell: (row) => (row === total ? 'All' : name(row)),
        },
        figure('Revenue', 'revenue', (value, row) => [row !== total && bar(value / largest), money(value)]),
        scope.isCompared && figure('Was', 'revenue_before', money),
        scope.isCompared && figure('Change', 'revenue_change', (_, row) => changeCell('revenue', row)),
        !scope.isReport && figure('Orders', 'orders', (value) => format.number(value)),
        !scope.isReport && figure('Average order', 'avg_order', (value) => scope.money(value)),
        has('margin')
          && figure(
            'Margin',
            'margin',
            (value) => format.percent(value),
            'Gross profit over net sales, where cost is known',
          ),
        has('conversion')
          && figure('Conversion', 'conversion', (value) => format.percent(value), 'Receipts over visitors'),
        has('target') && figure('Target', 'target', money),
        has('target')
          && figure(
            'Against target',
            'against_target',
            (change) => changeBadge({ change }),
            'Revenue against the target so far',
          ),
        has('target') && /to-date/.test(scope.period.range ?? '') && figure('Projected finish', 'projected', money),
        !scope.isReport && receiptsColumn((row) => (row === total ? {} : { store: row.store ?? '' })),
      ],
      rows,
      { total, actions: targetsButton(scope), ...scope.files('trade/stores') },
    );
  });
}
