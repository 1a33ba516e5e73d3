import { apiUrl, chart, choice, colour, format, query, state, time, tooltip } from '../../lib/index.js';
import { band } from './band.js';
import { loadSeries, MOST_LISTED, POLL_MS, WINDOWS } from './series.js';

const FEW_WINDOWS = 5;
const LIKELY = 'Likely range (4 times in 5)';

/** @type {import('./page.js').AddCard} */
export function addChart(view, asked) {
  const plot = chart(view, { label: 'Past sales and the forecast', height: 20 });
  view.card({ title: 'Forecast', span: 8, poll: POLL_MS }, async (card, signal) => {
    const { params } = await asked();
    const { measure, window } = params;
    const { all, chosen } = await loadSeries(params, signal);
    if (!chosen) return card.empty(`There is not enough history to forecast ${measure} by ${window}.`);

    const { rows, spell } = chosen;
    const to = rows[0].window_start.slice(0, 10);
    const pastDays = WINDOWS.find(({ value }) => value === window)?.pastDays ?? 0;
    const from = time.windowStart(time.addDays(to, -pastDays), window).slice(0, 10);
    const past = await query('sales', { window, from, to, where: chosen.where, measures: measure }, signal);
    /** @type {Map<string, number>} */
    const sold = new Map();
    for (const row of past) sold.set(row.window_start.slice(0, 16), (sold.get(row.window_start.slice(0, 16)) ?? 0) + row[measure]);
    const before = time.windowsBetween([...sold.keys()].sort()[0] ?? to, to, window);
    const starts = [...before, ...rows.map((row) => row.window_start)];
    const ahead = starts.map((_, index) => (index < before.length ? undefined : rows[index - before.length]));
    const caution = sold.size < FEW_WINDOWS ? ', from little recent history' : '';

    card.show(plot.draw({
      legend: { data: ['Sold', 'Forecast', LIKELY], selectedMode: false },
      tooltip: {
        formatter: (/** @type {{ dataIndex: number }[]} */ [{ dataIndex }]) => {
          const row = ahead[dataIndex];
          return tooltip(format.windowName(starts[dataIndex], window, true), row
            ? [{ name: 'Forecast', value: spell(row.forecast) }, { name: LIKELY, value: `${spell(row.low)} to ${spell(row.high)}` }]
            : [{ name: 'Sold', value: spell(sold.get(starts[dataIndex]) ?? 0) }]);
        },
      },
      xAxis: {
        type: 'category',
        data: starts,
        axisLabel: { padding: [0, 8], formatter: (/** @type {string} */ start) => format.windowName(start, window) },
      },
      yAxis: { type: 'value', axisLabel: { formatter: (/** @type {number} */ value) => spell(value, 'compact') } },
      series: [
        ...band(LIKELY, ahead),
        { type: 'bar', name: 'Sold', color: colour('faint'), data: before.map((start) => sold.get(start) ?? 0) },
        {
          type: 'line',
          name: 'Forecast',
          color: colour('accent'),
          showSymbol: true,
          showAllSymbol: true,
          data: ahead.map((row) => row?.forecast ?? null),
        },
      ],
    }), {
      rows,
      csv: apiUrl('forecast', { ...params, format: 'csv' }),
      note: `${chosen.name}: ${spell(chosen.total)} expected over ${format.counted(rows.length, window)}${caution}`,
      actions: all.length > MOST_LISTED
        && choice('Series', all.map(({ key, name }) => ({ value: key, label: name })), chosen.key, (series) => state.set({ series })),
    });
  });
}
