import { chart, format, query, time, tooltip } from '../../lib/index.js';
import { heatMap } from '../../trade/heat-maps.js';
import { STEADY } from './scope.js';

/** @typedef {import('../../lib/index.js').Row} Row */

const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];
const FEWEST_DAYS = 28;

// An hour with fewer of the visitors than this says little about conversion.
const LEAST_SHARE = 0.03;

/** @param {number[]} hours */
const hoursBetween = (hours) =>
  Array.from({ length: Math.max(...hours) - Math.min(...hours) + 1 }, (_, index) => String(Math.min(...hours) + index));

/** @param {string} hour */
const clock = (hour) => `${hour.padStart(2, '0')}:00`;

/** @type {import('./scope.js').AddCard} */
export function addWeekHours(view, scope) {
  const title = 'Busy hours';
  view.card({ title, span: 6, optional: true, ...STEADY, rest: 60_000 }, async (card, signal) => {
    const { range, venue, inArea } = await scope();
    const from = range.days < FEWEST_DAYS ? time.addDays(range.to, -FEWEST_DAYS) : range.from;
    const read = async (/** @type {string} */ measure) => (await query('traffic', {
      from, to: range.to, window: '1h', measures: measure, where: [`venue=${venue.venue ?? ''}`, ...inArea],
    }, signal)).filter((row) => row[measure] !== null);
    const counted = venue.first_count ? await read('entries') : [];
    const measure = counted.length > 0 || !venue.first_sighting ? 'entries' : 'visitors';
    const rows = meansOf(measure === 'entries' ? counted : await read(measure), measure);
    const hours = rows.filter((row) => row[measure] > 0).map((row) => Number(row.hour));
    if (new Set(hours).size < 2) return card.hide();

    const grid = new Map(WEEKDAYS.map((weekday) => [weekday, new Map(rows
      .filter((row) => row.weekday === weekday)
      .map((row) => [row.hour, row[measure]]))]));
    card.show(heatMap(grid, {
      label: title,
      rows: WEEKDAYS,
      columns: hoursBetween(hours),
      rowHead: (weekday) => weekday.slice(0, 3),
      columnHead: (hour) => hour.padStart(2, '0'),
      detail: (value) => `${format.number(value, 1)} ${measure}`,
      missing: 'Not counted',
    }), {
      note: `Mean ${measure} in each hour, ${format.dateSpan(from, time.addDays(range.to, -1))}; a stronger colour is more`,
      rows,
    });
  });
}

/** @type {import('./scope.js').AddCard} */
export function addHourlyConversion(view, scope) {
  const plot = chart(view, { label: 'Visitors, purchases and conversion by hour of the day' });
  view.card({ title: 'Who comes and who buys', span: 6, optional: true, ...STEADY, topics: ['conversion'] }, async (card, signal) => {
    const { inArea, rows } = await scope();
    const stores = await rows('conversion', { by: 'hour', measures: 'visitors,transactions,revenue', where: inArea }, signal);
    const busy = stores.filter((row) => row.visitors > 0).map((row) => Number(row.hour));
    if (new Set(busy).size < 2) return card.hide();

    const currencies = new Set(stores.map((row) => row.currency).filter(Boolean));
    const hours = hoursBetween(busy).map((hour) => {
      const sum = (/** @type {string} */ measure) => stores.reduce((all, row) => all + (row.hour === hour ? row[measure] : 0), 0);
      const [visitors, transactions] = [sum('visitors'), sum('transactions')];
      const revenue = currencies.size > 1 ? null : sum('revenue');
      return { hour, visitors, transactions, revenue, conversion: visitors > 0 ? transactions / visitors : null };
    });
    const everyone = hours.reduce((all, row) => all + row.visitors, 0);
    const telling = hours.filter((row) => row.visitors >= LEAST_SHARE * everyone);
    const [worst] = [...telling].sort((one, other) => Number(one.conversion) - Number(other.conversion));
    card.show(plot.draw({
      legend: {},
      tooltip: {
        formatter: (/** @type {{ dataIndex: number }[]} */ [{ dataIndex }]) => {
          const { hour, visitors, transactions, revenue, conversion } = hours[dataIndex];
          return tooltip(clock(hour), [
            { name: 'Visitors', value: format.number(visitors) },
            { name: 'Purchases', value: format.number(transactions) },
            { name: 'Conversion', value: format.percent(conversion) },
            { name: 'Sales', value: format.money(revenue, [...currencies][0], 'whole') },
          ]);
        },
      },
      xAxis: { type: 'category', data: hours.map((row) => clock(row.hour)) },
      yAxis: [
        { type: 'value', minInterval: 1 },
        { type: 'value', splitLine: { show: false }, axisLabel: { formatter: (/** @type {number} */ share) => format.percent(share, 0) } },
      ],
      series: [
        { type: 'bar', name: 'Visitors', data: hours.map((row) => row.visitors) },
        { type: 'bar', name: 'Purchases', data: hours.map((row) => row.transactions) },
        { type: 'line', name: 'Conversion', yAxisIndex: 1, data: hours.map((row) => (telling.includes(row) ? row.conversion : null)) },
      ],
    }), {
      note: `Fewest buy in the hour from ${clock(worst.hour)}: ${format.percent(worst.conversion, 0)} of `
        + format.counted(worst.visitors, 'visitor'),
      rows: hours,
    });
  });
}

/**
 * The mean of each weekday and hour, over the days on which it was counted.
 * @param {Row[]} hourly
 * @param {string} measure
 * @returns {Row[]}
 */
function meansOf(hourly, measure) {
  /** @type {Map<string, { weekday: string, hour: string, sum: number, days: number }>} */
  const cells = new Map();
  for (const row of hourly) {
    const weekday = WEEKDAYS[(new Date(row.window_start.slice(0, 10)).getUTCDay() + 6) % 7];
    const hour = String(Number(row.window_start.slice(11, 13)));
    const { sum, days } = cells.get(weekday + hour) ?? { sum: 0, days: 0 };
    cells.set(weekday + hour, { weekday, hour, sum: sum + row[measure], days: days + 1 });
  }
  return [...cells.values()].map(({ weekday, hour, sum, days }) => ({ weekday, hour, [measure]: sum / days }));
}
