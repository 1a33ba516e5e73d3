// Wall-clock times are text, `2025-03-01` or `2025-03-01T09:30`, so that the browser's own zone never shifts them.

const MINUTE_MS = 60_000;
const MINUTES_PER_DAY = 1440;

/** @type {Record<string, number>} */
const WINDOW_MINUTES = { '1m': 1, '5m': 5, '15m': 15, '1h': 60, day: MINUTES_PER_DAY, week: 7 * MINUTES_PER_DAY };

/** Minutes since 1970 on the wall clock. @param {string} time */
export const minutesOf = (time) => Date.parse(time.length > 10 ? `${time.slice(0, 16)}Z` : time) / MINUTE_MS;

/** @param {number} minutes */
export const fromMinutes = (minutes) => new Date(minutes * MINUTE_MS).toISOString().slice(0, 16);

/**
 * @param {string} time
 * @param {number} days
 */
export const addDays = (time, days) => fromMinutes(minutesOf(time) + days * MINUTES_PER_DAY).slice(0, time.length);

/**
 * @param {string} from
 * @param {string} to
 */
export const daysBetween = (from, to) => Math.round((minutesOf(to) - minutesOf(from)) / MINUTES_PER_DAY);

/** @param {string | null} text */
export const isDate = (text) =>
  text !== null && /^(19[7-9]|2\d\d)\d-\d\d-\d\d$/.test(text) && !Number.isNaN(Date.parse(text)) && addDays(text, 0) === text;

/** Minutes east of UTC. @param {string} iso A time with its offset. */
export const offsetOf = (iso) => minutesOf(iso) - Math.floor(Date.parse(iso) / MINUTE_MS);

/** The time on a clock that is so many minutes east of UTC. @param {number} offset */
export const now = (offset) => fromMinutes(Math.floor(Date.now() / MINUTE_MS) + offset);

/**
 * The start of the window that holds a time. Weeks start on Monday.
 * @param {string} time
 * @param {string} window
 */
export function windowStart(time, window) {
  if (window === 'month') return `${time.slice(0, 7)}-01T00:00`;
  // 1 January 1970 was a Thursday.
  const sinceMonday = minutesOf(time) + 3 * MINUTES_PER_DAY;
  return fromMinutes(minutesOf(time) - (sinceMonday % WINDOW_MINUTES[window]));
}

/**
 * @param {string} start
 * @param {string} window
 */
export const nextWindow = (start, window) =>
  windowStart(fromMinutes(minutesOf(start) + (WINDOW_MINUTES[window] ?? 31 * MINUTES_PER_DAY)), window);

/**
 * The start of every window in a range. Queries leave out empty ones; match them by `window_start.slice(0, 16)`.
 * @param {string} from
 * @param {string} to Exclusive.
 * @param {string} window
 */
export function windowsBetween(from, to, window) {
  const starts = [];
  for (let start = windowStart(from, window); minutesOf(start) < minutesOf(to); start = nextWindow(start, window)) starts.push(start);
  return starts;
}
