import { badge, chart, colour, format, get, tooltip } from '../../lib/index.js';
import { band } from './band.js';

/** @type {NonNullable<import('../../lib/index.js').Page['onSales']>} */
export function addToday(view, scope) {
  const title = 'Today against expected';
  const plot = chart(view, { label: title, height: 13 });
  view.card({ title, optional: true, topics: ['sales'], rest: 5000, poll: 60_000 }, async (card, signal) => {
    const { where, currency } = await scope();
    /** @type {import('../../lib/index.js').Row[]} */
    const rows = await get('forecast/today', { where }, signal);
    const [now, close] = [rows.find((row) => row.is_now), rows.at(-1)];
    if (!now || !close || !(close.high > 0 || now.actual > 0)) return card.hide();

    const money = (/** @type {number | null} */ value) => format.money(value, currency, 'whole');
    const line = (/** @type {string} */ name, /** @type {string} */ field, /** @type {object} */ look) =>
      ({ type: 'line', name, data: rows.map((row) => row[field]), ...look });

    card.show(plot.draw({
      legend: { data: ['So far', 'Projected', 'Expected range'], selectedMode: false },
      tooltip: {
        formatter: (/** @type {{ dataIndex: number }[]} */ [{ dataIndex }]) => {
          const row = rows[dataIndex];
          return tooltip(`By ${format.clock(row.until)}`, [
            { name: row.actual === null ? 'Projected' : 'Taken', value: money(row.actual ?? row.projected) },
            { name: 'Expected', value: `${money(row.low)} to ${money(row.high)}` },
          ]);
        },
      },
      xAxis: { type: 'category', boundaryGap: false, data: rows.map((row) => format.clock(row.until)), axisLabel: { padding: [0, 8] } },
      yAxis: { type: 'value', axisLabel: { formatter: (/** @type {number} */ value) => format.money(value, currency, 'compact') } },
      series: [
        ...band('Expected range', rows),
        line('So far', 'actual', { color: colour('accent') }),
        line('Projected', 'projected', { color: colour('muted'), lineStyle: { type: 'dashed' } }),
      ],
    }), {
      rows,
      note: `${money(now.actual)} so far. `
        + `Projected close ${money(close.projected)}, against ${money(close.low)} to ${money(close.high)} expected.`,
      actions: now.actual < now.low
        ? badge('Behind so far', 'warn')
        : now.actual > now.high ? badge('Ahead so far', 'good') : badge('As expected'),
    });
  });
}
