import { ApiError, badge, format, get, h, query, rankedList, segmented, state, table } from '../../lib/index.js';
import { addHeadline } from '../../trade/headline.js';
import { addressOf } from '../../trade/links.js';
import { addStores } from '../../trade/ranking.js';
import { timeChart } from '../../trade/time-chart.js';
import { readTimeline, windowsFor } from '../../trade/timeline.js';
import { spell, valueName } from '../../trade/words.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../trade/headline.js').Sales} Sales */
/** @typedef {import('../../trade/scope.js').Scope} Scope */

const FORECAST_WEEKS = 4;
const MOST_PARTNERS = 6;

const MEASURES = [
  { value: 'revenue', label: 'Revenue' },
  { value: 'units', label: 'Items' },
];

/**
 * One product's page.
 * @param {Sales} sales
 * @param {string} dimension `product` or `sku`.
 * @param {string} name
 */
export function mountProduct(sales, dimension, name) {
  sales.view.rename(valueName(dimension, name));
  addHeadline(sales, { ofProduct: true });
  addHistory(sales);
  addStores(sales);
  addStock(sales, dimension);
  addForecast(sales, dimension);
  addPartners(sales, name);
}

/**
 * Stock and forecasts know of stores and items, and of no other filter.
 * @param {Scope} scope
 * @param {string} dimension
 */
const whereOfItem = ({ where }, dimension) =>
  where.filter((condition) => [dimension, 'store'].includes(condition.split('=')[0]));

/** Too little history, or a name that is not goods. @param {unknown} error */
function unlessRefused(error) {
  if (error instanceof ApiError && [400, 404, 422].includes(error.status)) return [];
  throw error;
}

/** Its whole history, whatever the period, and the price that it fetched. @param {Sales} sales */
function addHistory({ view, scope: currentScope }) {
  const drawSales = timeChart(view, { label: 'History', height: 15 });
  const drawPrice = timeChart(view, { label: 'Average price', height: 15 });
  view.card({ title: 'History', span: 7, topics: ['sales'], rest: 10_000 }, async (card, signal) => {
    const scope = await currentScope();
    const window = windowsFor(scope, scope.period.data ?? undefined).usual;
    const asked = {
      window,
      measures: 'revenue,units',
      range: 'all',
      from: null,
      to: null,
      compare: 'none',
      like_for_like: null,
    };
    const { rows, slots } = await readTimeline(scope, asked, signal);
    const hasUnits = rows.some((row) => row.units > 0);
    const name = hasUnits && state.get('rank') === 'units' ? 'units' : 'revenue';
    if (hasUnits) {
      const series = [
        {
          name: 'Average price',
          rows,
          value: (/** @type {Row} */ row) => (row.units > 0 ? row.revenue / row.units : null),
        },
      ];
      price.show(drawPrice({ slots, window, series, spell: scope.money, isTotal: false }), {
        note: 'What one item fetched, after discounts',
      });
    }
    if (rows.length === 0) return card.empty('It has never been sold.');
    card.show(
      drawSales({
        slots,
        window,
        series: [{ name: name === 'units' ? 'Items sold' : 'Revenue', rows, value: (row) => row[name] }],
        spell: (value, precision) => spell(name, value, scope.currency, precision),
      }),
      {
        rows,
        note: `All time, by ${window === '1h' ? 'hour' : window}`,
        actions: hasUnits && segmented('Show', MEASURES, name, (rank) => state.set({ rank })),
      },
    );
  });
  const price = view.card({ title: 'Price', span: 5, optional: true }, () => {});
}

/**
 * @param {Sales} sales
 * @param {string} dimension
 */
function addStock({ view, scope: currentScope }, dimension) {
  view.card({ title: 'Stock', span: 4, optional: true, topics: ['stock'], rest: 5000 }, async (card, signal) => {
    const where = whereOfItem(await currentScope(), dimension);
    const levels = await query('stock', { by: 'store,status', measures: 'on_hand,days_of_cover', where }, signal);
    const rows = levels.filter((row) => row.on_hand !== null).sort((one, other) => one.on_hand - other.on_hand);
    if (rows.length === 0) return card.hide();
    /** @param {Row} row */
    const onHand = ({ on_hand: count }) =>
      count > 0 ? `${format.number(count, 2)} left` : badge('Out of stock', 'bad');
    card.show(
      h(
        'div',
        { class: 'product-stock' },
        table(
          'Stock by store',
          [
            { title: 'Store', cell: (row) => (row.store ? valueName('store', row.store) : 'All') },
            { title: 'In stock', numeric: true, cell: onHand },
            {
              title: 'Lasts',
              numeric: true,
              cell: (row) => (row.days_of_cover ? format.counted(Math.round(row.days_of_cover), 'day') : null),
            },
          ],
          rows,
        ),
      ),
      { rows, note: 'Now, the lowest first' },
    );
  });
}

/**
 * @param {Sales} sales
 * @param {string} dimension
 */
function addForecast({ view, scope: currentScope }, dimension) {
  view.card({ title: 'Forecast', span: 4, optional: true }, async (card, signal) => {
    const scope = await currentScope();
    const measure = scope.fields.has('units') ? 'units' : 'revenue';
    const asked = { measure, window: 'week', horizon: FORECAST_WEEKS, where: whereOfItem(scope, dimension) };
    /** @type {Row[]} */
    const all = await get('forecast', asked, signal).catch(unlessRefused);
    const rows = all.filter((row) => (row.currency ?? scope.currency) === scope.currency);
    if (rows.length === 0) return card.hide();
    if (rows.every((row) => Math.round(row.high) === 0)) return card.empty('It sells too seldom to expect any soon.');
    const amount = (/** @type {number} */ value) =>
      measure === 'units' ? format.number(value) : scope.money(value, 'whole');
    card.show(
      table(
        'Forecast by week',
        [
          { title: 'Week of', cell: (row) => format.date(row.window_start) },
          { title: measure === 'units' ? 'Items' : 'Revenue', numeric: true, cell: (row) => amount(row.forecast) },
          { title: 'Likely range', numeric: true, cell: (row) => `${amount(row.low)} to ${amount(row.high)}` },
        ],
        rows,
      ),
      { rows, note: 'What it is expected to sell' },
    );
  });
}

/**
 * @param {Sales} sales
 * @param {string} name
 */
function addPartners({ view, scope: currentScope }, name) {
  view.card({ title: 'Sells with', span: 4, optional: true }, async (card, signal) => {
    const { fields } = await currentScope();
    /** @type {Row[]} */
    const rows = fields.has('transaction')
      ? await get('recommendations', { sku: name, top: MOST_PARTNERS }, signal).catch(unlessRefused)
      : [];
    if (rows.length === 0) return card.hide();
    card.show(
      rankedList(
        rows
          .sort((one, other) => other.baskets - one.baskets)
          .map((row) => ({
            name: row.product ?? valueName('sku', row.sku),
            size: row.baskets,
            value: format.counted(row.baskets, 'basket'),
            href: row.product
              ? addressOf('product', row.product, { sku: null })
              : addressOf('sku', row.sku, { product: null }),
          })),
      ),
      { rows, note: 'In the same basket more often than by chance' },
    );
  });
}
