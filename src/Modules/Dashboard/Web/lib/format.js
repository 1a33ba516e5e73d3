// Numbers and dates are spelled in the browser's language. Null is always a dash, never a zero.

/** @typedef {number | null | undefined} Figure */

export const NONE = '–';

/** @type {Intl.NumberFormatOptions} */
const COMPACT = { notation: 'compact', maximumSignificantDigits: 3 };

/** @type {Map<string, Intl.NumberFormat | Intl.DateTimeFormat>} */
const formats = new Map();

/**
 * @param {Figure} value
 * @param {number} [places] At most.
 */
export const number = (value, places = 0) => spell(value, { maximumFractionDigits: places });

/** @param {Figure} value */
export const compact = (value) => spell(value, COMPACT);

/**
 * @param {Figure} ratio
 * @param {number} [places]
 */
export const percent = (ratio, places = 1) =>
  spell(ratio, { style: 'percent', minimumFractionDigits: places, maximumFractionDigits: places });

/**
 * @param {Figure} value
 * @param {string | null} [currency] Without one, no sign is made up.
 * @param {'exact' | 'whole' | 'compact'} [precision]
 */
export function money(value, currency, precision = 'exact') {
  /** @type {Intl.NumberFormatOptions} */
  const digits = { exact: {}, whole: { maximumFractionDigits: 0 }, compact: COMPACT }[precision];
  if (currency && /^[a-z]{3}$/i.test(currency)) return spell(value, { style: 'currency', currency, ...digits });
  const amount = spell(value, precision === 'exact' ? { minimumFractionDigits: 2, maximumFractionDigits: 2 } : digits);
  return currency && value != null ? `${currency}\u00A0${amount}` : amount;
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} [many]
 */
export const counted = (count, one, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;

/** @param {Figure} count */
export function bytes(count) {
  if (count == null) return NONE;
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, count)) / 3));
  return `${number(count / 1000 ** power, 1)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

/** @param {Figure} seconds */
export function duration(seconds) {
  if (seconds == null) return NONE;
  const [size, unit] = seconds < 90 ? [1, 's'] : seconds < 5400 ? [60, 'min'] : seconds < 172_800 ? [3600, 'h'] : [86_400, 'days'];
  return `${number(seconds / size, seconds / size < 10 ? 1 : 0)} ${unit}`;
}

/** `avg_transaction` as "Avg transaction". @param {string} name */
export const words = (name) => (name === 'sku' ? 'SKU' : name.charAt(0).toUpperCase() + name.slice(1).replace(/[_-]/g, ' '));

/**
 * A time as the store's own clock showed it, wherever the browser is.
 * @param {string} iso A date, or a time whose offset is passed over.
 * @param {Intl.DateTimeFormatOptions} parts
 */
export const wallClock = (iso, parts) => dates({ ...parts, timeZone: 'UTC' }).format(asUtc(iso));

/** @param {string} iso */
export const date = (iso) => wallClock(iso, { day: 'numeric', month: 'short', year: 'numeric' });

/** @param {string} iso */
export const clock = (iso) => wallClock(iso, { timeStyle: 'short' });

/** @param {string} iso */
export const dateTime = (iso) => `${date(iso)}, ${clock(iso)}`;

/**
 * @param {string} first
 * @param {string} last Inclusive.
 */
export const dateSpan = (first, last) =>
  dates({ day: 'numeric', month: 'short', year: 'numeric', timeZone: 'UTC' }).formatRange(asUtc(first), asUtc(last));

/** An instant on the browser's clock: for when something happened to the server. @param {string} iso */
export const instant = (iso) => dates({ dateStyle: 'medium', timeStyle: 'short' }).format(new Date(iso));

/**
 * A window's name: short for an axis, or in full.
 * @param {string} start
 * @param {string} window
 * @param {boolean} [inFull]
 */
export function windowName(start, window, inFull = false) {
  if (window === 'month') return wallClock(start, { month: inFull ? 'long' : 'short', year: 'numeric' });
  if (['period', 'quarter', 'year'].includes(window)) return inFull ? `From ${date(start)}` : date(start);
  if (window === 'week' && inFull) return `Week of ${date(start)}`;
  const day = wallClock(start, { day: 'numeric', month: 'short', ...(inFull && { weekday: 'short', year: 'numeric' }) });
  return window === 'week' || window === 'day' ? day : inFull ? `${day}, ${clock(start)}` : clock(start);
}

/** @param {string} iso */
const asUtc = (iso) => new Date(iso.length > 10 ? `${iso.slice(0, 16)}Z` : iso);

/**
 * @param {Figure} value
 * @param {Intl.NumberFormatOptions} options
 */
const spell = (value, options) => (value == null || Number.isNaN(value) ? NONE : cached(Intl.NumberFormat, options).format(value));

/** @param {Intl.DateTimeFormatOptions} options */
const dates = (options) => cached(Intl.DateTimeFormat, options);

/**
 * @template {Intl.NumberFormat | Intl.DateTimeFormat} T
 * @param {new (locale: undefined, options: any) => T} Format
 * @param {object} options
 */
function cached(Format, options) {
  const key = Format.name + JSON.stringify(options);
  if (!formats.has(key)) formats.set(key, new Format(undefined, options));
  return /** @type {T} */ (formats.get(key));
}
