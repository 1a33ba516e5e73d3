// The windows along a chart's time axis.
import { rem } from '../lib/chart.js';
import { LONG_GAP_DAYS } from '../lib/range.js';
import { format, get, time } from '../lib/index.js';

/** @typedef {import('../lib/index.js').Row} Row */
/** @typedef {import('./scope.js').Scope} Scope */

/**
 * @typedef {object} Slot
 * @property {string} start A date, or for an hour a time; `GAP` for a long spell with no sales.
 * @property {string} last Its last day.
 * @property {boolean} isPartial Some of its trade is still to come, or lies outside the period.
 */

export const GAP = 'gap';

const LABEL_REM = 5.5;

const WINDOWS = [
  { value: '1h', label: 'Hour', days: 1 / 24, mostDays: 31 },
  { value: 'day', label: 'Day', days: 1, mostDays: 10_000 },
  { value: 'week', label: 'Week', days: 7, mostDays: 70_000 },
  { value: 'month', label: 'Month', days: 31, mostDays: Infinity },
];

/**
 * The windows that make sense for some days, and the one that suits them best.
 * @param {Scope} scope
 * @param {import('./scope.js').Span} [span]
 */
export function windowsFor({ period: { data, known } }, { first, last } = known) {
  const days = time.daysBetween(first, last) + 1;
  const spacing = data?.spacing ?? 1;
  const finest = spacing >= 28 ? 31 : spacing >= 7 ? 7 : data?.has_times ? 0 : 1;
  const options = WINDOWS.filter((window) => window.days >= finest && days <= window.mostDays).filter(
    (window, index) => index === 0 || window.days < days,
  );
  const best = days > 1100 ? 'month' : days > 100 ? 'week' : days > 2 ? 'day' : '1h';
  return { options, usual: (options.find(({ value }) => value === best) ?? options[0]).value };
}

/**
 * The key under which a row meets its slot.
 * @param {Row} row
 * @param {string} window
 */
export const startOf = (row, window) => /** @type {string} */ (row.window_start).slice(0, window === '1h' ? 16 : 10);

/**
 * The rows of a query by window, and every window of its period: the server knows the business calendar.
 * @param {Scope} scope
 * @param {import('../lib/api.js').Params & { window: string }} params
 * @param {AbortSignal} signal
 * @returns {Promise<{ rows: Row[], slots: Slot[] }>}
 */
export async function readTimeline(scope, params, signal) {
  const { window } = params;
  /** @type {[Row[], import('./scope.js').Period]} */
  const [rows, period] = await Promise.all([
    scope.rows(params, signal),
    get(
      'comparison/sales',
      { ...scope.words, ...params, by: null, measures: null, top: null, compare: 'none', like_for_like: null },
      signal,
    ),
  ]);
  const filled = [...new Set(rows.map((row) => startOf(row, window)))].sort();
  return { rows, slots: window === '1h' ? hours(period, filled) : withoutGaps(period, filled) };
}

/**
 * Every hour up to the last with a sale, except those at which nothing is ever sold.
 * @param {import('./scope.js').Period} period
 * @param {string[]} filled
 */
function hours({ known, cut_at: cut }, filled) {
  const hourOf = (/** @type {string} */ start) => Number(start.slice(11, 13));
  const [opening, closing] = [Math.min(...filled.map(hourOf)), Math.max(...filled.map(hourOf))];
  const end = time.fromMinutes(time.minutesOf(filled.at(-1) ?? known.first) + 60);
  return time
    .windowsBetween(known.first, end, '1h')
    .filter((start) => hourOf(start) >= opening && hourOf(start) <= closing)
    .map((start) => ({ start, last: start.slice(0, 10), isPartial: start === `${known.last}T${cut?.slice(0, 2)}:00` }));
}

/**
 * A gap is a long spell in which nothing at all was sold. An item that seldom sells keeps its empty weeks.
 * @param {import('./scope.js').Period} period
 * @param {string[]} filled
 * @returns {Slot[]}
 */
function withoutGaps({ windows }, filled) {
  const trading = windows.filter(({ first, has_data: hasData }) => hasData || filled.includes(first));
  const gaps = trading
    .slice(1)
    .map(({ first }, index) => [trading[index].first, first])
    .filter(([start, end]) => time.daysBetween(start, end) > LONG_GAP_DAYS);
  const isInGap = (/** @type {string} */ day) => gaps.some(([after, before]) => day > after && day < before);
  return (
    windows
      // A window that is cut by the period and empty is no evidence of a week without sales.
      .filter(({ first, is_partial: isPartial }) => !isPartial || filled.includes(first))
      .map(({ first, last, is_partial: isPartial }) => ({ start: isInGap(first) ? GAP : first, last, isPartial }))
      .filter(({ start }, index, all) => start !== GAP || all[index - 1]?.start !== GAP)
  );
}

/**
 * Evenly spaced labels: on the first hour of a day, the first window of a month, or any window, as the period needs.
 * @param {Slot[]} slots
 * @param {string} window
 * @param {number} width In pixels.
 */
export function timeAxis(slots, window, width) {
  const starts = slots.map(({ start }) => start);
  const days = slots.length > 0 ? time.daysBetween(starts[0].slice(0, 10), slots[slots.length - 1].last) + 1 : 0;
  const [isByDay, isByMonth] = [window === '1h' && days > 1, days > 200];
  const unit = (/** @type {string | undefined} */ start) => start?.slice(0, isByDay ? 10 : isByMonth ? 7 : 16);
  // The first month may be only a few days long, and its label would crowd the next.
  const firsts = starts
    .filter((start, index) => unit(start) !== unit(starts[index - 1]))
    .slice(isByMonth && window !== 'month' ? 1 : 0);
  const step = Math.ceil(firsts.length / Math.max(2, Math.floor(width / (LABEL_REM * rem()))));
  const labelled = new Set(firsts.filter((start, index) => index % step === 0));
  /** @param {string} start */
  const name = (start) =>
    isByDay || (window === 'day' && days <= 14)
      ? format.wallClock(start, { weekday: 'short', day: 'numeric' })
      : format.windowName(start, isByMonth ? 'month' : window);
  return {
    type: 'category',
    data: starts,
    axisLabel: {
      align: isByDay ? 'left' : 'center',
      interval: (/** @type {number} */ index) => labelled.has(starts[index]),
      formatter: (/** @type {string} */ start) => (start === GAP ? '…' : name(start)),
    },
  };
}
