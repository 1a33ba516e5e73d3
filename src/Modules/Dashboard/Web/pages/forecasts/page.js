import { badge, choice, format, get, h, hasRows, patch, rankedList, segmented, state, table } from '../../lib/index.js';
import { salesProfile } from '../sales/profile.js';
import { addFresh } from './fresh.js';
import { addChart } from './outlook.js';
import { addPromotions } from './promotions.js';
import { loadSeries, MOST_LISTED, POLL_MS, question, SPLITS, unlessRefused } from './series.js';
import { addToday } from './today.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {(view: import('../../lib/index.js').View, asked: ReturnType<typeof question>) => void} AddCard */

/** @type {Record<string, string>} */
const METHODS = {
  'seasonal rule': 'Recent sales and the season',
  'rule and boosted model': 'The same, corrected by past errors',
  'model and yearly median': 'That, with the year\'s typical day',
};

const MEASURES = [{ value: 'revenue', label: 'Revenue' }, { value: 'units', label: 'Units' }];

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Forecasts',
  icon: 'M3 17l5-5 3 3 3-4M17 8l1-1.2M20.5 4.5l.5-.5M3 21h18',
  order: 40,
  available: () => hasRows('sales', 'lines'),
  topics: ['sales'],
  onSales: addToday,
  mount(view) {
    const asked = question(view.signal);
    for (const add of [addControls, addChart, addLargest, addBacktest, addFresh]) add(view, asked);
    addPromotions(view);
  },
};

/** @type {AddCard} */
function addControls(view, asked) {
  const profile = salesProfile(view.signal);
  const controls = view.toolbar.appendChild(h('div', { class: 'row' }));
  view.live({}, async () => {
    const present = await Promise.all(SPLITS.map(profile.has));
    const splits = SPLITS.filter((_, index) => present[index]).map((value) => ({ value, label: `By ${value}` }));
    const { params: { by, measure, window }, windows } = await asked();
    patch(
      controls,
      choice('Split', [{ value: '', label: 'All sales' }, ...splits], by ?? '', (value) => state.set({ by: value || null, series: null })),
      segmented('Measure', MEASURES, measure, (value) => state.set({ measure: value })),
      windows.length > 1 && segmented('Window', windows, window, (value) => state.set({ window: value })),
    );
  });
}

/** @type {AddCard} */
function addLargest(view, asked) {
  view.card({ title: 'Largest forecasts', span: 4, optional: true, poll: POLL_MS }, async (card, signal) => {
    const series = await loadSeries((await asked()).params, signal).catch(unlessRefused);
    if (!series || series.all.length < 2) return card.hide();
    card.show(rankedList(series.all.slice(0, MOST_LISTED).map(({ key, name, total, spell }) => ({
      name,
      size: total,
      value: spell(total),
      chosen: key === series.chosen?.key,
      onclick: () => state.set({ series: key }),
    }))));
  });
}

/** @type {AddCard} */
function addBacktest(view, asked) {
  const title = 'How well it has done';
  view.card({ title, poll: POLL_MS }, async (card, signal) => {
    const { params } = await asked();
    /** @type {Row[] | null} */
    const rows = await get('forecast', { ...params, backtest: true }, signal).catch(unlessRefused);
    if (!rows) return card.hide();
    if (rows.length === 0) return card.empty('The history is too short to tell.');

    /** @param {Row} row */
    const error = ({ mae, currency }) => (params.measure === 'units'
      ? `${format.number(mae, mae < 100 ? 2 : 0)} units`
      : format.money(mae, currency, mae < 100 ? 'exact' : 'whole'));
    const tested = `On ${format.counted(rows[0].values, 'value')} since ${format.date(rows[0].tested_from)} that no method had seen`;
    const repeating = params.window === 'day' ? 'Repeating last week' : 'Repeating last year';
    const isNaiveAhead = rows.some((row) => row.used && row.vs_naive > 1);
    card.show(table(title, [
      {
        title: 'Method',
        cell: (row) => h('span', { class: 'row' }, METHODS[row.method] ?? repeating, row.used && badge('In use', 'info')),
      },
      { title: 'Average error', numeric: true, cell: error },
      { title: 'As a share of sales', numeric: true, cell: (row) => format.percent(row.wape) },
      { title: 'Against repeating', numeric: true, cell: (row) => format.percent(row.vs_naive, 0) },
      { title: 'Inside the likely range', numeric: true, cell: (row) => format.percent(row.coverage, 0) },
    ], rows), { rows, note: isNaiveAhead ? `${tested}. ${repeating} is used only when it wins by 10%.` : tested });
  });
}
