import { apiUrl, format, get, h, patch, segmented, state, table } from '../../lib/index.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../lib/index.js').View} View */

const TABS = [{ value: 'differing', label: 'Days that differ' }, { value: 'all', label: 'All days' }];

/** @type {Record<string, string>} */
const REPORTS = {
  'monthly summary by item': 'monthly summary by item',
  'monthly summary': 'monthly summary',
  'weekly summary by item': 'weekly summary by item',
  'weekly summary': 'weekly summary',
  orders: 'list of orders',
  payments: 'payments',
  'summary by item': 'summary by item',
  summary: 'daily summary',
};

/** @type {Record<string, string>} */
const MEASURES = { revenue: 'With tax', net_sales: 'Before tax', 'revenue and shipping': 'With tax and shipping' };

const tab = () => (state.get('show') === 'all' ? 'all' : 'differing');

/** @param {Row} row */
const differs = (row) => Math.abs(row.difference) >= 0.005;

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Till check',
  icon: 'M6 3h12v18l-3-2-3 2-3-2-3 2zM9 11l2 2 4-4',
  order: 82,
  topics: ['sales'],
  available: async () => (await get('reconcile', {})).length > 0,
  mount(view) {
    view.live({}, () => patch(view.toolbar, segmented('Show', TABS, tab(), (show) => state.set({ show }))));
    view.card({ title: 'The till’s own totals', topics: ['sales'], rest: 5000 }, async (card, signal) => {
      const params = { differing: tab() === 'differing' };
      const rows = await get('reconcile', params, signal);
      if (rows.length === 0) return card.empty('Every day matches.');
      card.show(table('Totals by store and day', COLUMNS, rows.toReversed(), { most: 200 }), {
        note: 'What a summary or another report states, beside the sales that are counted',
        csv: apiUrl('reconcile', { ...params, format: 'csv' }),
      });
    });
  },
  onSales(view, scope) {
    const place = view.root.appendChild(h('p', { class: 'note', 'data-reconciled': '' }));
    view.live({ topics: ['sales'], rest: 10_000 }, async (signal) => {
      const { range, filters } = await scope();
      patch(place, verdict(await get('reconcile', { ...range.bounds, store: filters.store }, signal)));
    });
  },
};

/** @type {(name: string, title: string) => import('../../lib/table.js').Column} */
const moneyColumn = (name, title) => ({ title, numeric: true, cell: (row) => format.money(row[name], row.currency) });

/** @type {import('../../lib/table.js').Column[]} */
const COLUMNS = [
  { title: 'Day', cell: (row) => h('a', { href: dayLink(row), title: 'See that day’s sales' }, dayName(row)) },
  { title: 'Store', cell: (row) => row.store ?? 'All' },
  { title: 'Report', cell: (row) => format.words(REPORTS[row.report]) },
  { title: 'Compared', cell: (row) => MEASURES[row.measure] },
  moneyColumn('stated', 'It states'),
  moneyColumn('counted', 'Counted'),
  {
    title: 'Difference',
    numeric: true,
    cell: (row) => (differs(row) ? h('span', { class: 'bad' }, format.money(row.difference, row.currency)) : 'None'),
  },
];

/** @param {Row} row */
const dayName = (row) => format.date(`${row.date}T00:00:00`);

/** @param {Row} row */
const dayLink = (row) => state.linkTo('sales', { from: row.date, to: row.date, store: row.store });

/**
 * The sales page's line, about the last of the kinds of report that is there: the till's last word on a day.
 * @param {Row[]} all
 */
function verdict(all) {
  const report = Object.keys(REPORTS).findLast((name) => all.some((row) => row.report === name));
  if (!report) return null;
  const rows = all.filter((row) => row.report === report);
  const days = new Set(rows.map((row) => row.date)).size;
  const differing = [...new Map(rows.filter(differs).map((row) => [row.date, row])).values()];
  const matching = differing.length === 0 ? '' : `${format.number(days - differing.length)} of `;
  const period = ['month', 'week'].find((name) => report.startsWith(name)) ?? 'day';
  const see = differing.length === 1 ? `See ${dayName(differing[0])}` : 'See the days that differ';
  return [
    `Matches the till’s ${REPORTS[report]} on ${matching}${format.counted(days, period)}. `,
    differing.length > 0 && h('a', { href: state.linkTo('reconcile', {}) }, see),
  ];
}
