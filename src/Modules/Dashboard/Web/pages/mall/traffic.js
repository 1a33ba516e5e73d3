import { button, chart, format, rankedList, table, time } from '../../lib/index.js';
import { NO_AREA, STEADY, toggleArea } from './scope.js';

/** @typedef {import('../../lib/index.js').Row} Row */

const BANDS = {
  visits_under_5m: 'Under 5 min',
  visits_5_to_20m: '5 to 20 min',
  visits_20_to_60m: '20 to 60 min',
  visits_1_to_6h: '1 to 6 h',
  visits_over_6h: 'Over 6 h',
};
const HOW_TO_START = 'Nothing yet. Import a door counter’s export, or a file of sightings with time and device columns.';
const MOST_ZONES = 8;
const SHORT_WINDOW = { name: '20m', minutes: 20 };

/** @type {Record<string, string>} */
const WINDOW_WORDS = { '20m': '20 minutes', '1h': 'hour' };

/** @type {import('./scope.js').AddCard} */
export function addTimeline(view, scope) {
  const plot = chart(view, { label: 'Visitors over time' });
  view.card({ title: 'Traffic over time', span: 8, optional: true, ...STEADY }, async (card, signal) => {
    const { range, isOnlyCounted, area, inArea, rows } = await scope();
    if (range.isEmpty) return card.empty(HOW_TO_START);
    if (isOnlyCounted) return card.hide();
    const window = range.days <= 2 ? SHORT_WINDOW.name : range.window;
    const zoned = await rows('traffic', { by: area ? undefined : 'zone', window, measures: 'visitors,passersby', where: inArea }, signal);
    if (zoned.length === 0) return card.empty('Nobody was seen in this period.');

    const zones = new Set(zoned.map((row) => row.zone).filter(Boolean));
    const inZone = new Map([...zones].map((zone) => [zone, zoned.filter((row) => row.zone === zone)]));
    const total = (/** @type {Row[]} */ some) => some.reduce((sum, row) => sum + row.visitors, 0);
    const busiest = [...inZone]
      .sort((one, other) => total(other[1]) - total(one[1]))
      .slice(0, MOST_ZONES)
      .sort((one, other) => one[0].localeCompare(other[0]));
    // A person can be in several zones in one window, so the lines are never stacked, and the whole is asked for by itself.
    const whole = inZone.size === 1 ? await rows('traffic', { window, measures: 'visitors,passersby' }, signal) : zoned;
    const lines = inZone.size > 1
      ? busiest.map(([name, some]) => ({ name, some, measure: 'visitors' }))
      : [{ name: 'Visitors', some: whole, measure: 'visitors' }, { name: 'Passers-by', some: whole, measure: 'passersby' }];
    const starts = windowsOf(zoned, window);
    card.show(plot.draw({
      legend: {},
      xAxis: {
        type: 'category',
        data: starts.map((start) => format.windowName(start, window, true)),
        axisLabel: { formatter: (/** @type {string} */ _, /** @type {number} */ index) => tick(starts[index], window, range.days) },
      },
      yAxis: { type: 'value', minInterval: 1 },
      series: lines.map(({ name, some, measure }) => {
        const values = new Map(some.map((row) => [row.window_start.slice(0, 16), row[measure]]));
        return {
          type: 'line',
          name,
          showSymbol: starts.length === 1,
          data: starts.map((start) => (values.has(start) ? values.get(start) : 0)),
        };
      }),
    }), {
      note: `${inZone.size > 1 ? 'Visitors in each zone' : `People in ${area ?? 'the venue'}`}, per ${WINDOW_WORDS[window] ?? window}`,
      rows: inZone.size > 1 ? zoned : whole,
    });
  });
}

/** @type {import('./scope.js').AddCard} */
export function addAreas(view, scope) {
  view.card({ title: 'Areas', span: 8, optional: true, ...STEADY }, async (card, signal) => {
    const { isOnlyCounted, rows } = await scope();
    if (isOnlyCounted) return card.hide();
    const measures = 'visitors,passersby,capture_rate,avg_dwell_seconds,peak_occupancy';
    const areas = (await rows('traffic', { by: 'area', measures }, signal)).filter((row) => row.area);
    if (areas.length === 0) return card.hide();
    areas.sort((one, other) => Number(one.area === NO_AREA) - Number(other.area === NO_AREA));
    card.show(table('Areas', [
      { title: 'Area', cell: (row) => button({ text: row.area, kind: 'link', onclick: () => toggleArea(row.area) }) },
      { title: 'Visitors', numeric: true, cell: (row) => format.number(row.visitors) },
      { title: 'Passers-by', numeric: true, cell: (row) => format.number(row.passersby) },
      { title: 'Capture rate', numeric: true, cell: (row) => format.percent(row.capture_rate) },
      { title: 'Average dwell', numeric: true, cell: (row) => format.duration(row.avg_dwell_seconds) },
      { title: 'Peak', numeric: true, cell: (row) => format.number(row.peak_occupancy) },
    ], areas), { note: 'A person counts in each area that they were in', rows: areas });
  });
}

/** @type {import('./scope.js').AddCard} */
export function addDwell(view, scope) {
  view.card({ title: 'Dwell', span: 4, optional: true, ...STEADY }, async (card, signal) => {
    const { isOnlyCounted, area, inArea, rows } = await scope();
    if (isOnlyCounted) return card.hide();
    const [totals] = await rows('traffic', { measures: `visits,${Object.keys(BANDS)}`, where: inArea }, signal);
    if (!totals.visits) return card.empty('No visits in this period.');
    card.show(
      rankedList(Object.entries(BANDS).map(([measure, name]) => ({
        name,
        size: totals[measure],
        value: format.number(totals[measure]),
        aside: format.percent(totals[measure] / totals.visits, 0),
      }))),
      { note: `Visits to ${area ?? 'the venue'} by their length`, rows: [totals] },
    );
  });
}

/**
 * @param {string} start
 * @param {string} window
 * @param {number} days In the range. Hours of several days also need their weekday.
 */
const tick = (start, window, days) =>
  (days > 1 && days <= 7 ? `${format.wallClock(start, { weekday: 'short' })} ` : '') + format.windowName(start, window);

/**
 * Every window from the first row's to the last row's.
 * @param {Row[]} rows
 * @param {string} window
 */
function windowsOf(rows, window) {
  const [first, last] = [rows[0], rows[rows.length - 1]].map((row) => time.minutesOf(row.window_start));
  return window === SHORT_WINDOW.name
    ? Array.from(
      { length: (last - first) / SHORT_WINDOW.minutes + 1 },
      (_, index) => time.fromMinutes(first + index * SHORT_WINDOW.minutes),
    )
    : time.windowsBetween(time.fromMinutes(first), time.fromMinutes(last + 1), window);
}
