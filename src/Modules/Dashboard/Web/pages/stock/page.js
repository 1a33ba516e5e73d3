import { apiUrl, badge, format, get, hasRows, kpis, query, queryUrl, state, table, valuePicker } from '../../lib/index.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../lib/table.js').Column} Column */

const MOST_ROWS = 100;

// Every sale announces stock, and levels need not be redrawn for each.
const LIVE = { topics: ['stock'], rest: 1500 };

/** @type {Record<string, [string, import('../../lib/controls.js').Tone]>} */
const STATUSES = {
  out: ['Out', 'bad'],
  reorder: ['Reorder', 'warn'],
  sufficient: ['Sufficient', 'good'],
  unknown: ['Not counted', 'plain'],
};

const chosenStore = () => state.get('store');
const where = () => (chosenStore() ? [`store=${chosenStore()}`] : []);

/**
 * @param {Row[]} rows
 * @param {(row: Row) => import('../../lib/dom.js').Child} status
 * @returns {Column[]}
 */
function columns(rows, status) {
  /** @type {(Column | false)[]} */
  const names = [
    { title: 'Item', wrap: true, cell: (row) => row.product ?? row.sku },
    rows.some((row) => row.sku && row.product) && { title: 'SKU', cell: (row) => row.sku },
    rows.some((row) => row.store) && { title: 'Store', cell: (row) => row.store },
  ];
  return [
    ...names.filter((column) => column !== false),
    { title: 'Status', cell: status },
    { title: 'On hand', numeric: true, cell: (row) => format.number(row.on_hand, 3) },
    { title: 'Reorder level', numeric: true, cell: (row) => format.number(row.reorder_level, 3) },
    { title: 'Days of cover', numeric: true, cell: (row) => format.number(row.days_of_cover, 1) },
    { title: 'Sell-through', numeric: true, cell: (row) => format.percent(row.sell_through, 0) },
  ];
}

/** @param {Row} row */
const statusBadge = (row) => badge(...STATUSES[row.status]);

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Stock',
  icon: 'M12 3l8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9',
  order: 20,
  available: () => hasRows('stock', 'items'),
  topics: ['stock'],
  mount(view) {
    valuePicker(view, { dataset: 'stock', measure: 'items', dimension: 'store' });

    view.card({ title: 'Stock figures', bare: true, ...LIVE }, async (card, signal) => {
      const [byStatus, [total]] = await Promise.all([
        query('stock', { by: 'status', measures: 'items', where: where() }, signal),
        query('stock', { where: where() }, signal),
      ]);
      const items = (/** @type {string} */ status) => byStatus.find((row) => row.status === status)?.items ?? 0;
      card.show(kpis([
        {
          label: 'Out of stock',
          value: format.number(items('out')),
          tone: items('out') ? 'bad' : undefined,
          note: `of ${format.counted(total.items, 'item')}`,
        },
        { label: 'At reorder level', value: format.number(items('reorder')), tone: items('reorder') ? 'warn' : undefined },
        {
          label: 'Units on hand',
          value: format.number(total.on_hand),
          note: items('unknown') ? `${format.counted(items('unknown'), 'item')} not counted` : undefined,
        },
        { label: 'Days of cover', value: format.number(total.days_of_cover, 1), note: 'at recent sales' },
        { label: 'Sell-through', value: format.percent(total.sell_through, 0), note: 'sold ÷ (sold + on hand)' },
      ]));
    });

    view.card({ title: 'To reorder', ...LIVE }, async (card, signal) => {
      const store = chosenStore() || undefined;
      const rows = await get('stock/reorder', { store, top: MOST_ROWS }, signal);
      if (rows.length === 0) return card.empty('Nothing needs reordering.');
      const status = (/** @type {Row} */ row) => (row.status === 'sufficient' ? badge('Running out', 'warn') : statusBadge(row));
      const pace = { title: 'Sells a day', numeric: true, cell: (/** @type {Row} */ row) => format.number(row.daily_units, 1) };
      card.show(table('Items to reorder', [...columns(rows, status), pace], rows), {
        note: rows.length < MOST_ROWS ? 'Most urgent first' : `The ${MOST_ROWS} most urgent. The CSV has them all.`,
        csv: apiUrl('stock/reorder', { store, format: 'csv' }),
      });
    });

    view.card({ title: 'Stock levels', ...LIVE }, async (card, signal) => {
      const rows = await query('stock-levels', { where: where(), order: 'units_sold', top: MOST_ROWS }, signal);
      if (rows.length === 0) {
        return card.empty('No stock has been counted. Load a file with sku and on_hand columns, or post counts to /api/v1/stock.');
      }
      card.show(table('Items in stock', columns(rows, statusBadge), rows), {
        note: rows.length < MOST_ROWS ? 'Best sellers first' : `The ${MOST_ROWS} best sellers. The CSV has every item.`,
        csv: queryUrl('stock-levels', { where: where() }),
      });
    });
  },
};
