import { rem } from '../../lib/chart.js';
import { chart, colour, format, segmented, state, time, tooltip } from '../../lib/index.js';
import { LONG_GAP_DAYS } from '../../lib/range.js';
import { periodBefore } from './comparison.js';

/** @typedef {import('../../lib/index.js').Range} Range */
/** @typedef {import('../../lib/index.js').Row} Row */

const MOST_BARS = 62;
const LABEL_REM = 5.5;
const GAP = 'gap';

const WINDOWS = [
  { value: '1h', label: 'Hour', days: 1 / 24, mostDays: 31 },
  { value: 'day', label: 'Day', days: 1, mostDays: 10_000 },
  { value: 'week', label: 'Week', days: 7, mostDays: Infinity },
  { value: 'month', label: 'Month', days: 31, mostDays: Infinity },
];

/** @param {import('./page.js').Sales} sales */
export function addTrend({ view, scope: currentScope, profile }) {
  /** @type {string[]} */
  let starts = [];
  let window = 'day';
  const plot = chart(view, { label: 'Revenue over time', onclick: ({ dataIndex }) => zoomTo(starts[dataIndex], window) });

  view.card({ title: 'Revenue over time', span: 8, topics: ['sales'], rest: 1000 }, async (card, signal) => {
    const { range, rows, csv, currency } = await currentScope();
    if (range.isEmpty) return card.hide();
    const windows = windowsFor(range, await profile.hasTimesOfDay());
    const named = (/** @type {string | null} */ name) => windows.find(({ value }) => value === name);
    const chosen = (named(state.get('window')) ?? named(range.window) ?? windows[0]).value;
    const asked = { window: chosen, measures: 'revenue' };
    const period = periodBefore(range);
    const isAligned = chosen !== 'month' && (chosen !== 'week' || (period?.shift ?? 0) % 7 === 0);
    const [current, earlier] = await Promise.all([
      rows(asked, signal),
      period && isAligned ? rows({ ...asked, from: period.from, to: period.to }, signal) : [],
    ]);
    if (current.length === 0) return card.empty('No sales in this period.');

    const [revenue, before] = [byStart(current, 0), byStart(earlier, period?.shift ?? 0)];
    [starts, window] = [axisOf(range, chosen, [...revenue.keys(), ...before.keys()]), chosen];
    const now = time.now(range.extent.offset);
    const filling = time.windowStart(now, chosen);
    const series = [
      { name: format.dateSpan(range.from, time.addDays(range.to, -1)), values: revenue, look: look(starts.length) },
      ...(period && earlier.length > 0 ? [{ name: period.name, values: before, look: lookOfEarlier() }] : []),
    ];
    /**
     * A window with no sales is a zero, unless it has yet to come.
     * @type {(values: Map<string, number>, start: string) => number | null}
     */
    const valueAt = (values, start) => values.get(start) ?? (start === GAP || (values === revenue && start > now) ? null : 0);

    card.show(plot.draw({
      legend: { data: series.map(({ name }) => name) },
      tooltip: {
        formatter: (/** @type {{ dataIndex: number }[]} */ [{ dataIndex }]) => starts[dataIndex] === GAP
          ? tooltip('A long spell with no sales', [])
          : tooltip(format.windowName(starts[dataIndex], chosen, true), series.map(({ values, look: { color } }) => ({
            name: values !== revenue ? 'Period before' : starts[dataIndex] === filling ? 'Revenue so far' : 'Revenue',
            value: format.money(valueAt(values, starts[dataIndex]), currency),
            colour: color,
          }))),
      },
      xAxis: {
        type: 'category',
        data: starts,
        axisLabel: labels(starts, chosen, range.days, card.element.clientWidth || view.root.clientWidth),
      },
      yAxis: { type: 'value', axisLabel: { formatter: (/** @type {number} */ value) => format.money(value, currency, 'compact') } },
      series: series.map(({ name, values, look: style }) => ({
        name,
        data: starts.map((start) => ({ value: valueAt(values, start), ...(start === filling && { itemStyle: { opacity: 0.5 } }) })),
        ...style,
      })),
    }), {
      rows: current,
      csv: csv(asked),
      actions: windows.length > 1 && segmented('Window', windows, chosen, (value) => state.set({ window: value })),
    });
  });
}

/**
 * @param {Range} range
 * @param {boolean} hasTimes
 */
function windowsFor({ days, extent }, hasTimes) {
  const finest = extent.spacing >= 28 ? 31 : extent.spacing >= 7 ? 7 : hasTimes ? 0 : 1;
  return WINDOWS.filter((window) => window.days >= finest && days <= window.mostDays)
    .filter((window, index) => index === 0 || window.days < days);
}

/**
 * By wall-clock start, so the hour that repeats when the clocks go back is one point.
 * @param {Row[]} rows
 * @param {number} shift Days to move them forward by.
 */
function byStart(rows, shift) {
  /** @type {Map<string, number>} */
  const values = new Map();
  for (const row of rows) {
    const start = time.addDays(row.window_start.slice(0, 16), shift);
    values.set(start, (values.get(start) ?? 0) + row.revenue);
  }
  return values;
}

/**
 * Every window of the range, except the hours at which nothing is ever sold, and with one mark for each long gap.
 * @param {Range} range
 * @param {string} window
 * @param {string[]} filled
 */
function axisOf({ from, to }, window, filled) {
  const all = time.windowsBetween(from, to, window);
  if (window === '1h') {
    const hours = filled.map((start) => Number(start.slice(11, 13)));
    const [opening, closing] = [Math.min(...hours) - 1, Math.max(...hours) + 1];
    return all.filter((start) => Number(start.slice(11, 13)) >= opening && Number(start.slice(11, 13)) <= closing);
  }
  const sorted = [...new Set(filled)].sort();
  const gaps = sorted
    .slice(1)
    .map((end, index) => [sorted[index], end])
    .filter(([start, end]) => time.daysBetween(start, end) > LONG_GAP_DAYS);
  return all
    // A first window that is cut by the range and empty is no evidence of a week without sales.
    .filter((start) => start >= from || start === sorted[0])
    .map((start) => (gaps.some(([after, before]) => start > after && start < before) ? GAP : start))
    .filter((start, index, starts) => start !== GAP || starts[index - 1] !== GAP);
}

/**
 * Evenly spaced labels: on the first hour of a day, the first window of a month, or any window, as the range calls for.
 * @param {string[]} starts
 * @param {string} window
 * @param {number} days
 * @param {number} width In pixels.
 */
function labels(starts, window, days, width) {
  const [isByDay, isByMonth] = [window === '1h' && days > 1, days > 200];
  const unit = (/** @type {string | undefined} */ start) => start?.slice(0, isByDay ? 10 : isByMonth ? 7 : 16);
  const firsts = starts.filter((start, index) => unit(start) !== unit(starts[index - 1]));
  const step = Math.ceil(firsts.length / Math.max(2, Math.floor(width / (LABEL_REM * rem()))));
  const labelled = new Set(firsts.filter((start, index) => index % step === 0));
  /** @param {string} start */
  const name = (start) =>
    (isByDay ? format.wallClock(start, { weekday: 'short', day: 'numeric' }) : format.windowName(start, isByMonth ? 'month' : window));
  return {
    align: isByDay ? 'left' : 'center',
    interval: (/** @type {number} */ index) => labelled.has(starts[index]),
    formatter: (/** @type {string} */ start) => (start === GAP ? '…' : name(start)),
  };
}

/** @param {number} points */
function look(points) {
  const color = colour('accent');
  const fade = {
    type: 'linear',
    x: 0,
    y: 0,
    x2: 0,
    y2: 1,
    colorStops: [{ offset: 0, color: colour('accent', 0.28) }, { offset: 1, color: colour('accent', 0.02) }],
  };
  return points <= MOST_BARS
    ? { type: 'bar', color }
    : { type: 'line', color, z: 4, areaStyle: { color: fade }, smooth: 0.2, smoothMonotone: 'x' };
}

function lookOfEarlier() {
  return { type: 'line', color: colour('faint'), lineStyle: { type: 'dashed', width: 1.5 }, smooth: 0.2, smoothMonotone: 'x' };
}

/**
 * @param {string | undefined} start
 * @param {string} window
 */
function zoomTo(start, window) {
  if (!start || start === GAP) return;
  const end = window === '1h' ? start : time.addDays(time.nextWindow(start, window), -1);
  state.set({ range: null, window: null, from: start.slice(0, 10), to: end.slice(0, 10) });
}
