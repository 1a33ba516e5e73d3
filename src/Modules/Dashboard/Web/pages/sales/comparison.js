import { format, time } from '../../lib/index.js';

/** @typedef {import('../../lib/index.js').Range} Range */

const RECENT_DAYS = 28;

/**
 * The period that a range is measured against: as many days before it, moved by whole weeks where it is shorter than one.
 * Null when the data does not reach back that far, since a part of a period would flatter the present.
 * @param {Range} range
 */
export function periodBefore(range) {
  const { from, to, days, isOpen, today, extent } = range;
  const isMonth = from.endsWith('-01') && to === time.nextWindow(from, 'month').slice(0, 10);
  const start = isMonth ? time.windowStart(time.addDays(from, -1), 'month').slice(0, 10) : time.addDays(from, -Math.max(7, days));
  if (range.preset === 'all' || !extent.days.some((day) => time.daysBetween(start, day) < extent.spacing)) return null;

  const shift = time.daysBetween(start, from);
  const end = isMonth ? from : time.addDays(to, -shift);
  const soFar = time.addDays(time.now(extent.offset), -shift);
  return {
    from: start,
    to: end,
    /** Today is not over, so the earlier period is cut at the same time of day. */
    cut: isOpen && !extent.days.some((day) => day > today) && soFar < end ? soFar : end,
    shift,
    name: format.dateSpan(start, time.addDays(end, -1)),
  };
}

/**
 * The two periods behind the headline's changes. All time has nothing before it, so its last four weeks stand in.
 * @param {Range} range
 */
export function comparisonOf(range) {
  const isAll = range.preset === 'all';
  const recent = isAll ? { ...range, preset: 'custom', from: time.addDays(range.to, -RECENT_DAYS), days: RECENT_DAYS } : range;
  const before = periodBefore(recent);
  if (!before) return null;
  const cut = before.cut === before.to ? '' : `, up to ${format.clock(before.cut)}`;
  return {
    recent: isAll ? { from: recent.from, to: recent.to } : null,
    before: { from: before.from, to: before.cut },
    words: `Changes compare ${isAll ? 'the last four weeks ' : ''}with ${before.name}${cut}.`,
  };
}
