import { colour, format, get, h, table } from '../../lib/index.js';

/** @typedef {import('../../lib/index.js').Row} Row */

const MONTHS = Array.from({ length: 12 }, (_, index) => index + 1);

/** @param {number | null} share */
const shaded = (share) => (share === null
  ? ''
  : h('span', { class: 'retained', style: { '--shade': colour('accent', Math.min(0.4, share * 0.6)) } }, format.percent(share, 0)));

/** @param {import('../../lib/index.js').View} view */
export function addRetention(view) {
  const title = 'Who comes back';
  view.card({ title, optional: true, poll: 300_000 }, async (card, signal) => {
    /** @type {Row[]} */
    const rows = await get('segments/retention', {}, signal);
    if (rows.length === 0) return card.hide();
    const sum = (/** @type {string} */ field) => rows.reduce((total, row) => total + row[field], 0);
    const months = MONTHS.filter((month) => rows.some((row) => row[`month_${month}`] !== null));
    card.show(table(title, [
      { title: 'First bought', cell: (row) => format.wallClock(`${row.first_month}-01`, { month: 'short', year: 'numeric' }) },
      { title: 'Customers', numeric: true, cell: (row) => format.number(row.customers) },
      { title: 'Bought again', numeric: true, cell: (row) => format.percent(row.repeat_rate, 0) },
      ...months.map((month) => ({ title: `+${month}`, numeric: true, cell: (/** @type {Row} */ row) => shaded(row[`month_${month}`]) })),
    ], rows.slice(-24), { stacks: false }), {
      rows,
      note: `${format.percent(sum('repeat_customers') / sum('customers'), 0)} of ${format.counted(sum('customers'), 'customer')} `
        + 'have bought on more than one day. Under +1, +2 and so on: the share who bought so many months after their first.',
    });
  });
}
