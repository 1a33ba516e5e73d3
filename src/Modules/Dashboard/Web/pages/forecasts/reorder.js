import { apiUrl, badge, format, get, h, table } from '../../lib/index.js';
import { POLL_MS } from './series.js';

/** @typedef {import('../../lib/index.js').Row} Row */

/** @param {import('../../lib/index.js').View} view */
export function addReorder(view) {
  const title = 'Reorder advice';
  view.card({ title, optional: true, topics: ['stock'], rest: 10_000, poll: POLL_MS }, async (card, signal) => {
    /** @type {Row[]} */
    const items = await get('forecast/reorder', {}, signal);
    if (items.length === 0) return card.hide();
    const rows = items.filter((row) => row.order > 0);
    const extras = { csv: apiUrl('forecast/reorder', { format: 'csv' }), note: 'Enough to last until the order after this one arrives' };
    if (rows.length === 0) return card.empty('Nothing needs ordering now.', extras);
    card.show(table(title, [
      { title: 'Item', cell: (row) => row.product ?? row.sku },
      ...(rows.some((row) => row.store) ? [{ title: 'Store', cell: (/** @type {Row} */ row) => row.store }] : []),
      {
        title: 'Runs out',
        cell: (row) => (row.on_hand <= 0 ? badge('Out', 'bad') : row.stock_out_date && format.date(row.stock_out_date)),
      },
      { title: 'On hand', numeric: true, cell: (row) => format.number(row.on_hand, 2) },
      { title: 'Expected demand', numeric: true, cell: (row) => format.number(row.expected_demand) },
      { title: 'Safety stock', numeric: true, cell: (row) => format.number(row.safety_stock) },
      { title: 'Order', numeric: true, cell: (row) => h('strong', null, format.number(row.order)) },
    ], rows), extras);
  });
}
