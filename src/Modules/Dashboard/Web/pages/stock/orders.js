import { apiUrl, badge, button, format, get, h, send, session, table, toast } from '../../lib/index.js';
import { nameColumns, runsOut, where } from './items.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../lib/table.js').Column} Column */

const MOST_ROWS = 1000;
const ROWS_SHOWN = 25;

/**
 * A sum of money for each currency, since they are never added.
 * @param {Row[]} rows
 * @param {string} field
 */
function total(rows, field) {
  const valued = rows.filter((row) => row[field] > 0);
  return [...new Set(valued.map((row) => row.currency))].map((currency) => ({
    currency,
    sum: valued.filter((row) => row.currency === currency).reduce((sum, row) => sum + row[field], 0),
  }));
}

/** @param {ReturnType<typeof total>} sums */
const spell = (sums) => sums.map(({ sum, currency }) => format.money(sum, currency, 'whole')).join(' and ');

/** @param {Row} row */
function quantity(row) {
  const packs = row.pack_size > 1 && ` (${format.number(row.order / row.pack_size)} × ${format.number(row.pack_size)})`;
  return h('span', null, h('strong', null, format.number(row.order, 3)), packs);
}

/**
 * @param {Row[]} rows All suppliers', so that each table has the same columns.
 * @returns {Column[]}
 */
function columns(rows) {
  const has = (/** @type {string} */ field) => rows.some((row) => row[field] > 0);
  /** @type {(Column | false)[]} */
  const figures = [
    { title: 'Runs out', cell: runsOut },
    { title: 'On hand', numeric: true, cell: (row) => format.number(row.on_hand, 3) },
    has('on_order') && { title: 'On order', numeric: true, cell: (row) => format.number(row.on_order, 3) },
    { title: 'Sells a day', numeric: true, cell: (row) => format.number(row.daily_units, 1) },
    { title: 'Lead time', numeric: true, cell: (row) => format.counted(row.lead_days, 'day') },
    has('lost_units') && !has('lost_revenue') && {
      title: 'Lost units',
      numeric: true,
      cell: (row) => (row.lost_units > 0 ? format.number(row.lost_units) : null),
    },
    has('lost_revenue') && {
      title: 'Lost sales',
      numeric: true,
      cell: (row) => (row.lost_revenue > 0 ? format.money(row.lost_revenue, row.currency, 'whole') : null),
    },
    { title: 'Order', numeric: true, cell: quantity },
    has('order_value') && { title: 'Cost', numeric: true, cell: (row) => format.money(row.order_value, row.currency) },
  ];
  return [...nameColumns(rows), ...figures.filter((column) => column !== false)];
}

/**
 * Says that the order is on its way, so that it is not advised again.
 * @param {string[]} filters
 */
async function markAsOrdered(filters) {
  /** @type {Row[]} */
  const rows = await get('stock/reorder', { where: filters });
  if (rows.length === 0) return;
  const body = rows.map(({ store, sku, product, on_order: before, order }) => ({ store, sku, product, on_order: before + order }));
  await send('POST', 'stock', { body });
  toast(`${format.counted(rows.length, 'item')} marked as on order. To take that back, undo the import.`);
}

/**
 * @param {Row[]} rows One supplier's.
 * @param {Column[]} shown
 */
function supplierSection(rows, shown) {
  const [{ supplier, supplier_minimum: minimum, currency }] = rows;
  const name = supplier ?? 'No supplier named';
  const filters = [...where(['store']), `supplier=${supplier ?? ''}`];
  const costs = total(rows, 'order_value');
  const short = costs.length === 1 && costs[0].sum < minimum;
  const order = apiUrl('stock/purchase-order', { where: filters, format: 'csv' });
  return h(
    'section',
    { class: 'supplier' },
    h(
      'div',
      { class: 'supplier-head' },
      h('h3', null, name),
      h('span', { class: 'note' }, [format.counted(rows.length, 'item'), spell(costs)].filter(Boolean).join(' · ')),
      short && badge(`Under its minimum of ${format.money(minimum, currency, 'whole')}`, 'warn'),
      h('a', { class: 'button', href: order, download: '', 'aria-label': `Purchase order: ${name}` }, 'Purchase order'),
      session.isAdmin && button({ text: 'Mark as ordered', label: `Mark as ordered: ${name}`, onclick: () => markAsOrdered(filters) }),
    ),
    table(`To order: ${name}`, shown, rows, { most: ROWS_SHOWN }),
  );
}

/** @param {import('../../lib/index.js').View} view */
export function addOrders(view) {
  view.card({ title: 'To reorder', topics: ['stock', 'reference'], rest: 3000 }, async (card, signal) => {
    /** @type {Row[]} */
    const rows = await get('stock/reorder', { where: where(), top: MOST_ROWS }, signal);
    if (rows.length === 0) return card.empty('Nothing needs reordering.');
    const [shown, lost] = [columns(rows), total(rows, 'lost_revenue')];
    const notes = [
      'Enough to last until the order after this one arrives.',
      lost.length > 0 && `Empty shelves have lately cost about ${spell(lost)} in sales.`,
      rows.length === MOST_ROWS && `These are the ${format.number(MOST_ROWS)} most urgent; a purchase order has them all.`,
    ];
    card.show(
      [...new Set(rows.map((row) => row.supplier))]
        .map((supplier) => supplierSection(rows.filter((row) => row.supplier === supplier), shown)),
      { note: notes.filter(Boolean).join(' '), csv: apiUrl('stock/reorder', { where: where(), format: 'csv' }) },
    );
  });
}
