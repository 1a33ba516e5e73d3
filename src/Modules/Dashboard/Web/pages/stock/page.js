import { apiUrl, badge, format, get, hasRows, kpis, query, queryUrl, table, valuePicker } from '../../lib/index.js';
import { nameColumns, where } from './items.js';
import { addOrders } from './orders.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../lib/index.js').View} View */

const MOST_ROWS = 100;

// Every sale announces stock, and levels need not be redrawn for each.
const LIVE = { topics: ['stock', 'reference'], rest: 1500 };

/**
 * What the reorder advice makes of an item, so that this list and the one to order from agree.
 * @param {Row} row
 */
function status(row) {
  if (row.on_hand === null) return badge('Not counted', 'plain');
  if (row.on_hand <= 0) return badge('Out', 'bad');
  if (row.order > 0) return badge('Reorder', 'warn');
  return row.on_order > 0 ? badge('On order', 'plain') : badge('In stock', 'good');
}

/** @param {Row[]} byCurrency */
const worth = (byCurrency) =>
  byCurrency.filter((row) => row.value > 0).map((row) => format.money(row.value, row.currency, 'compact')).join(' + ');

/** @param {View} view */
function addFigures(view) {
  view.card({ title: 'Stock figures', bare: true, ...LIVE }, async (card, signal) => {
    const [byStatus, [total], values, dead] = await Promise.all([
      query('stock', { by: 'status', measures: 'items', where: where() }, signal),
      query('stock', { where: where() }, signal),
      query('stock', { by: 'currency', measures: 'value', where: where() }, signal),
      query('stock', { by: 'currency', measures: 'value,items', where: [...where(), 'dead=true'] }, signal),
    ]);
    const items = (/** @type {string} */ status) => byStatus.find((row) => row.status === status)?.items ?? 0;
    const deadItems = format.counted(dead.reduce((sum, row) => sum + row.items, 0), 'item');
    card.show(kpis([
      {
        label: 'Out of stock',
        value: format.number(items('out')),
        tone: items('out') ? 'bad' : undefined,
        note: `of ${format.counted(total.items, 'item')}`,
      },
      {
        label: 'Units on hand',
        value: format.number(total.on_hand),
        note: items('unknown') ? `${format.counted(items('unknown'), 'item')} not counted` : undefined,
      },
      {
        label: 'Stock value',
        value: worth(values) || format.NONE,
        note: total.uncosted_items ? `at cost; none is known for ${format.counted(total.uncosted_items, 'item')}` : 'at cost',
      },
      dead.length > 0 && { label: 'Dead stock', value: worth(dead) || deadItems, tone: 'warn', note: worth(dead) && deadItems },
      { label: 'Days of cover', value: format.number(total.days_of_cover, 1), note: 'overall, at recent sales' },
      { label: 'Sell-through', value: format.percent(total.sell_through, 0), note: 'sold ÷ (sold + on hand)' },
    ]));
  });
}

/** @param {View} view */
function addDeadStock(view) {
  const title = 'Stock that is not selling';
  view.card({ title, optional: true, ...LIVE }, async (card, signal) => {
    const params = { by: 'store,sku,product,currency', measures: 'value,on_hand', where: [...where(), 'dead=true'] };
    const rows = await query('stock', { ...params, top: MOST_ROWS }, signal);
    if (rows.length === 0) return card.hide();
    card.show(table(title, [
      ...nameColumns(rows),
      { title: 'On hand', numeric: true, cell: (row) => format.number(row.on_hand, 3) },
      { title: 'Value at cost', numeric: true, cell: (row) => format.money(row.value, row.currency) },
    ], rows), { note: 'Neither sold nor delivered for a long time, the most valuable first', csv: queryUrl('stock', params) });
  });
}

/** @param {View} view */
function addLevels(view) {
  view.card({ title: 'Stock levels', ...LIVE, rest: 3000 }, async (card, signal) => {
    const bestSellers = { where: where(), order: 'daily_units' };
    /** @type {Row[][]} */
    const [counted, uncounted] = await Promise.all([
      get('forecast/reorder', { ...bestSellers, top: MOST_ROWS }, signal),
      query('stock-levels', { where: [...where(), 'status=unknown'], order: 'units_sold', top: MOST_ROWS }, signal),
    ]);
    const rows = [...counted, ...uncounted].slice(0, MOST_ROWS);
    if (rows.length === 0) {
      return card.empty('No stock has been counted. Load a file with sku and on_hand columns, or post counts to /api/v1/stock.');
    }
    card.show(table('Items in stock', [
      ...nameColumns(rows),
      { title: 'Status', cell: status },
      { title: 'On hand', numeric: true, cell: (row) => format.number(row.on_hand, 3) },
      { title: 'Sells a day', numeric: true, cell: (row) => format.number(row.daily_units, 1) },
      { title: 'Days of cover', numeric: true, cell: (row) => format.number(row.days_of_cover, 1) },
      { title: 'Sell-through', numeric: true, cell: (row) => format.percent(row.sell_through, 0) },
    ], rows), {
      note: rows.length < MOST_ROWS
        ? 'By the forecast, best sellers first'
        : `By the forecast, the ${MOST_ROWS} best sellers. The CSV has every counted item.`,
      csv: apiUrl('forecast/reorder', { ...bestSellers, format: 'csv' }),
    });
  });
}

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Stock',
  icon: 'M12 3l8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9',
  order: 20,
  available: () => hasRows('stock', 'items'),
  topics: ['stock'],
  mount(view) {
    for (const dimension of ['store', 'supplier']) valuePicker(view, { dataset: 'stock', measure: 'items', dimension });
    for (const add of [addFigures, addOrders, addDeadStock, addLevels]) add(view);
  },
};
