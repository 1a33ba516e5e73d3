import { state } from './state.js';
import { addDays, daysBetween, isDate, now, offsetOf } from './time.js';

/**
 * The days on which a dataset has something.
 * @typedef {object} Extent
 * @property {string[]} days Rising.
 * @property {number} spacing The usual number of days from one to the next: 7 for a weekly report.
 * @property {number} offset The stores' minutes east of UTC, on the last of them.
 */

/**
 * @typedef {object} Range
 * @property {string} preset One of `PRESETS`, or `custom`.
 * @property {string} from A date on the stores' clocks.
 * @property {string} to Exclusive.
 * @property {{ from?: string, to?: string }} bounds To spread into a query. All time has none.
 * @property {number} days
 * @property {string} window Suits a chart of the range.
 * @property {string} today On the stores' clocks.
 * @property {boolean} isOpen It holds today, so it is still filling.
 * @property {boolean} isEmpty The dataset has nothing at all.
 * @property {Extent} extent
 */

/** Whole weeks, so that a period and the one before hold the same weekdays. Each ends on the last day that has data. */
export const PRESETS = [
  { value: 'day', label: 'Today', days: 1 },
  { value: '7d', label: '7 days', days: 7 },
  { value: '4w', label: '4 weeks', days: 28 },
  { value: '13w', label: '13 weeks', days: 91 },
  { value: '52w', label: '52 weeks', days: 364 },
  { value: 'all', label: 'All', days: Infinity },
];

/** A longer spell with no data is left out of charts, and does not count towards the choice of window. */
export const LONG_GAP_DAYS = 92;

/**
 * @param {import('./api.js').Row[]} rows By day.
 * @returns {Extent}
 */
export function extentOf(rows) {
  const days = [...new Set(rows.map((row) => row.window_start.slice(0, 10)))].sort();
  const gaps = gapsOf(days).sort((a, b) => a - b);
  const last = rows.at(-1);
  return {
    days,
    spacing: gaps.length > 2 ? gaps[Math.floor(gaps.length / 4)] : 1,
    offset: last ? offsetOf(last.window_start) : -new Date().getTimezoneOffset(),
  };
}

/**
 * The range that the address asks for. With none, steady trade opens on `usual`, and anything else on all that there is.
 * @param {Extent} extent
 * @param {string} usual
 * @returns {Range}
 */
export function rangeOf(extent, usual) {
  const today = now(extent.offset).slice(0, 10);
  const [first, last] = [extent.days[0] ?? today, extent.days.at(-1) ?? today];
  const [start, end] = [state.get('from'), state.get('to')];
  const isTrading = extent.days.filter((day) => daysBetween(day, today) < 14).length > 7;
  const preset = PRESETS.find(({ value }) => value === state.get('range'))
    ?? PRESETS.find(({ value }) => value === (isTrading ? usual : 'all'));

  const isCustom = start !== null && end !== null && isDate(start) && isDate(end) && start <= end;
  const isAll = !isCustom && preset?.value === 'all';
  const to = addDays(isCustom ? end : last, 1);
  const from = isCustom ? start : isAll ? first : addDays(to, -(preset?.days ?? 1));
  const days = daysBetween(from, to);
  const gaps = gapsOf(extent.days.filter((day) => day >= from && day < to));
  const filled = gaps.reduce((left, gap) => left - (gap > LONG_GAP_DAYS ? gap : 0), days);
  return {
    preset: isCustom ? 'custom' : preset?.value ?? 'all',
    from,
    to,
    bounds: isAll ? {} : { from, to },
    days,
    window: windowFor(days, filled, extent.spacing),
    today,
    isOpen: from <= today && today < to,
    isEmpty: extent.days.length === 0,
    extent,
  };
}

/**
 * @param {number} days
 * @param {number} filled The same without long gaps.
 * @param {number} spacing
 */
function windowFor(days, filled, spacing) {
  if (filled > 1100 || spacing >= 28) return 'month';
  if (filled > 120 || spacing >= 7) return 'week';
  return days > 7 ? 'day' : '1h';
}

/** @param {string[]} days */
const gapsOf = (days) => days.slice(1).map((day, index) => daysBetween(days[index], day));
