import { apiUrl } from '../../lib/api.js';
import {
  badge, chart, choice, colour, format, get, h, hasRows, patch, query, rankedList, segmented, state, table, time, tooltip,
} from '../../lib/index.js';
import { salesProfile } from '../sales/profile.js';
import { band } from './band.js';
import { addToday } from './today.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../lib/index.js').View} View */

// Forecasts change when a day ends, not with each sale.
const POLL_MS = 300_000;
const MOST_LISTED = 10;
const SPLITS = ['store', 'category', 'product', 'brand', 'country'];
const MEASURES = [{ value: 'revenue', label: 'Revenue' }, { value: 'units', label: 'Units' }];
const WINDOWS = [
  { value: 'day', label: 'Days', pastDays: 42 },
  { value: 'week', label: 'Weeks', pastDays: 30 * 7 },
  { value: 'month', label: 'Months', pastDays: 550 },
];

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Forecasts',
  icon: 'M3 17l5-5 3 3 3-4M17 8l1-1.2M20.5 4.5l.5-.5M3 21h18',
  order: 40,
  available: () => hasRows('sales', 'lines'),
  topics: ['sales'],
  onSales: addToday,
  mount(view) {
    addControls(view);
    addChart(view);
    addSeries(view);
    addBacktest(view);
    addReorder(view);
  },
};

function asked() {
  return {
    by: SPLITS.find((name) => name === state.get('by')),
    measure: state.get('measure') === 'units' ? 'units' : 'revenue',
    window: (WINDOWS.find(({ value }) => value === state.get('window')) ?? WINDOWS[0]).value,
  };
}

/**
 * The forecast's series, the largest first, and the one that the address picks.
 * @param {AbortSignal} signal
 */
async function loadSeries(signal) {
  const { by, measure } = asked();
  /** @type {Map<string, { key: string, name: string, rows: Row[], where: string[], spell: (value: number, precision?: 'compact') => string }>} */
  const series = new Map();
  for (const row of await get('forecast', asked(), signal)) {
    const where = [...(by ? [`${by}=${row[by] ?? ''}`] : []), `currency=${row.currency ?? ''}`];
    const key = where.join();
    const spell = (/** @type {number} */ value, /** @type {'compact' | undefined} */ precision = undefined) =>
      measure === 'units' ? (precision ? format.compact(value) : format.number(value, value < 10 ? 1 : 0)) : format.money(value, row.currency, precision ?? 'whole');
    if (!series.has(key)) series.set(key, { key, name: by ? (row[by] ?? 'Not stated') : 'All sales', rows: [], where, spell });
    series.get(key)?.rows.push(row);
  }
  const all = [...series.values()];
  return { all, chosen: series.get(state.get('series') ?? '') ?? all.at(0) };
}

/** @param {View} view */
function addControls(view) {
  const profile = salesProfile(view.signal);
  const controls = view.toolbar.appendChild(h('div', { class: 'row' }));
  view.live({}, async () => {
    const present = await Promise.all(SPLITS.map(profile.has));
    const splits = SPLITS.filter((_, index) => present[index]).map((value) => ({ value, label: `By ${value}` }));
    const { by, measure, window } = asked();
    patch(
      controls,
      choice('Split', [{ value: '', label: 'All sales' }, ...splits], by ?? '', (value) => state.set({ by: value || null, series: null })),
      segmented('Measure', MEASURES, measure, (value) => state.set({ measure: value })),
      segmented('Window', WINDOWS, window, (value) => state.set({ window: value })),
    );
  });
}

/** @param {View} view */
function addChart(view) {
  const plot = chart(view, { label: 'Past sales and the forecast', height: 20 });
  view.card({ title: 'Forecast', span: 8, poll: POLL_MS }, async (card, signal) => {
    const { measure, window } = asked();
    const { all, chosen } = await loadSeries(signal);
    if (!chosen) return card.empty(`There is not enough history to forecast ${measure} by ${window}.`);

    const { rows, spell } = chosen;
    const to = rows[0].window_start.slice(0, 10);
    const from = time.windowStart(time.addDays(to, -(WINDOWS.find(({ value }) => value === window)?.pastDays ?? 0)), window).slice(0, 10);
    const past = await query('sales', { window, from, to, where: chosen.where, measures: measure }, signal);
    /** @type {Map<string, number>} */
    const sold = new Map();
    for (const row of past) sold.set(row.window_start.slice(0, 16), (sold.get(row.window_start.slice(0, 16)) ?? 0) + row[measure]);
    const before = time.windowsBetween([...sold.keys()].sort()[0] ?? to, to, window);
    const starts = [...before, ...rows.map((row) => row.window_start)];
    const ahead = starts.map((_, index) => (index < before.length ? undefined : rows[index - before.length]));

    card.show(plot.draw({
      legend: { data: ['Sold', 'Forecast', '80% interval'], selectedMode: false },
      tooltip: {
        formatter: (/** @type {{ dataIndex: number }[]} */ [{ dataIndex }]) => {
          const row = ahead[dataIndex];
          return tooltip(format.windowName(starts[dataIndex], window, true), row
            ? [{ name: 'Forecast', value: spell(row.forecast) }, { name: '80% interval', value: `${spell(row.low)} to ${spell(row.high)}` }]
            : [{ name: 'Sold', value: spell(sold.get(starts[dataIndex]) ?? 0) }]);
        },
      },
      xAxis: { type: 'category', data: starts, axisLabel: { padding: [0, 8], formatter: (/** @type {string} */ start) => format.windowName(start, window) } },
      yAxis: { type: 'value', axisLabel: { formatter: (/** @type {number} */ value) => spell(value, 'compact') } },
      series: [
        ...band('80% interval', ahead),
        { type: 'bar', name: 'Sold', color: colour('faint'), data: before.map((start) => sold.get(start) ?? 0) },
        { type: 'line', name: 'Forecast', color: colour('accent'), showSymbol: true, data: ahead.map((row) => row?.forecast ?? null) },
      ],
    }), {
      rows,
      csv: apiUrl('forecast', { ...asked(), format: 'csv' }),
      note: `${chosen.name}: ${spell(total(rows))} expected over ${format.counted(rows.length, window)}`,
      actions: all.length > MOST_LISTED
        && choice('Series', all.map(({ key, name }) => ({ value: key, label: name })), chosen.key, (series) => state.set({ series })),
    });
  });
}

/** @param {View} view */
function addSeries(view) {
  view.card({ title: 'Largest forecasts', span: 4, optional: true, poll: POLL_MS }, async (card, signal) => {
    const { all, chosen } = await loadSeries(signal);
    if (all.length < 2) return card.hide();
    card.show(rankedList(all.slice(0, MOST_LISTED).map(({ key, name, rows, spell }) => ({
      name,
      size: total(rows),
      value: spell(total(rows)),
      chosen: key === chosen?.key,
      onclick: () => state.set({ series: key }),
    }))));
  });
}

/** @param {View} view */
function addBacktest(view) {
  const title = 'How well it has done';
  view.card({ title, poll: POLL_MS }, async (card, signal) => {
    /** @type {Row[]} */
    const rows = await get('forecast', { ...asked(), backtest: true }, signal);
    if (rows.length === 0) return card.empty('The history is too short for a backtest.');
    card.show(table(title, [
      { title: 'Method', cell: (row) => h('span', { class: 'row' }, format.words(row.method), row.used && badge('In use', 'info')) },
      { title: 'Average error', numeric: true, cell: (row) => format.number(row.mae, row.mae < 100 ? 2 : 0) },
      { title: 'As a share of sales', numeric: true, cell: (row) => format.percent(row.wape) },
      { title: 'Of seasonal naive’s error', numeric: true, cell: (row) => format.percent(row.vs_naive, 0) },
      { title: 'Inside the interval', numeric: true, cell: (row) => format.percent(row.coverage, 0) },
    ], rows), { rows, note: `On ${format.counted(rows[0].values, 'value')} since ${format.date(rows[0].tested_from)} that no method had seen` });
  });
}

/** @param {View} view */
function addReorder(view) {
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
      { title: 'Runs out', cell: (row) => (row.on_hand <= 0 ? badge('Out', 'bad') : row.stock_out_date && format.date(row.stock_out_date)) },
      { title: 'On hand', numeric: true, cell: (row) => format.number(row.on_hand, 2) },
      { title: 'Expected demand', numeric: true, cell: (row) => format.number(row.expected_demand) },
      { title: 'Safety stock', numeric: true, cell: (row) => format.number(row.safety_stock) },
      { title: 'Order', numeric: true, cell: (row) => h('strong', null, format.number(row.order)) },
    ], rows), extras);
  });
}

/** @param {Row[]} rows */
const total = (rows) => rows.reduce((sum, row) => sum + row.forecast, 0);
