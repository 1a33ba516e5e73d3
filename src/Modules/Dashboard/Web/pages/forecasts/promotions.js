import { apiUrl, format, get, table } from '../../lib/index.js';
import { nameColumns } from '../stock/items.js';
import { POLL_MS, unlessRefused } from './series.js';

const MOST_ROWS = 20;

/**
 * @param {number | null} value
 * @param {(size: number) => string} spell
 */
const signed = (value, spell) => (value === null ? null : `${value < 0 ? '−' : '+'}${spell(Math.abs(value))}`);

/** @param {import('../../lib/index.js').View} view */
export function addPromotions(view) {
  const title = 'What promotions added';
  view.card({ title, optional: true, topics: ['reference'], poll: POLL_MS }, async (card, signal) => {
    /** @type {import('../../lib/index.js').Row[] | null} */
    const rows = await get('forecast/promotions', { top: MOST_ROWS }, signal).catch(unlessRefused);
    if (!rows?.length) return card.hide();
    card.show(table(title, [
      ...nameColumns(rows),
      { title: 'When', cell: (row) => format.dateSpan(row.from, row.to) },
      { title: 'Promotion', wrap: true, cell: (row) => row.promotion ?? (row.source === 'price' ? 'Seen in the price' : 'Listed') },
      { title: 'Price cut', numeric: true, cell: (row) => format.percent(row.price_cut, 0) },
      { title: 'Units sold', numeric: true, cell: (row) => format.number(row.units) },
      { title: 'Units added', numeric: true, cell: (row) => signed(row.added_units, format.number) },
      {
        title: 'Revenue added',
        numeric: true,
        cell: (row) => signed(row.added_revenue, (size) => format.money(size, row.currency, 'whole')),
      },
    ], rows), {
      note: 'The latest, each against the same item\'s nearest days without one',
      csv: apiUrl('forecast/promotions', { format: 'csv' }),
    });
  });
}
