import { confirmed, get, query, send, toast } from '../../lib/index.js';

/** @typedef {import('../../lib/index.js').Row} Row */

/**
 * @typedef {object} Settings
 * @property {Record<string, any>} values By name, such as `alerts/smtp`. A secret that is set reads as `true`.
 * @property {Record<string, string>} locked What sets each of those that the browser cannot change.
 * @property {Record<string, string>} problems Why a saved one is not in use.
 * @property {string[]} folders Where a path may lie.
 * @property {string | null} timezone The zone in force; null while none has been named.
 * @property {string | null} currency
 * @property {{ day_start: number, week_start: string, first_month: number, is_retail: boolean }} calendar
 * @property {boolean} is_open_to_network
 */

const SAVED = 'settingssaved';

/** The topics after which a settings card loads again. */
export const topics = ['settings', 'setting_changes'];

/** @type {(signal?: AbortSignal) => Promise<Settings>} */
export const readSettings = (signal) => get('settings', {}, signal);

/**
 * The entries of a section, such as each database under `sources/sql`.
 * @param {Settings} settings
 * @param {string} section
 */
export const entriesOf = (settings, section) => Object.entries(settings.values)
  .filter(([path]) => path.startsWith(`${section}/`))
  .map(([path, value]) => ({ path, name: path.slice(section.length + 1), value: value ?? {} }));

/**
 * The path of a new entry.
 * @param {Settings} settings
 * @param {string} section
 * @param {string} name
 */
export function newEntry(settings, section, name) {
  if (name.includes('/')) throw new Error('A name cannot hold a slash.');
  if (entriesOf(settings, section).some((entry) => entry.name.toLowerCase() === name.toLowerCase())) {
    throw new Error(`There already is one named ${name}. Choose another name.`);
  }
  return `${section}/${name}`;
}

/** @param {Record<string, unknown>} changes By name; null removes one. */
export async function save(changes) {
  await send('POST', 'settings', { body: changes });
  saved();
}

/**
 * @param {string} path
 * @param {string} what
 * @param {string} consequence
 */
export async function remove(path, what, consequence) {
  if (await confirmed({ title: `Remove ${what}?`, text: consequence, action: 'Remove' })) await save({ [path]: null });
}

/**
 * @param {'stores' | 'products' | 'customers'} table
 * @param {Row[]} rows Null clears a cell.
 */
export async function saveRows(table, rows) {
  await send('POST', `settings/references/${table}`, { body: rows });
  saved();
}

export function saved(message = 'Saved.') {
  document.querySelector('.toasts')?.replaceChildren();
  toast(message);
  dispatchEvent(new Event(SAVED));
}

/** @param {import('../../lib/index.js').View} view */
export function refreshOnSave(view) {
  addEventListener(SAVED, () => view.refresh(), { signal: view.signal });
}

/**
 * The values that sales have for a dimension, the busiest first.
 * @param {string} dimension
 * @param {AbortSignal} [signal]
 * @returns {Promise<string[]>}
 */
export async function valuesOf(dimension, signal) {
  const rows = await query('sales', { by: dimension, measures: 'lines', top: 5000 }, signal);
  return [...new Set(rows.map((row) => row[dimension]).filter((value) => value !== null))];
}

/** @param {AbortSignal} [signal] */
export const storeNames = async (signal) =>
  (await valuesOf('store', signal)).sort((a, b) => a.localeCompare(b, undefined, { numeric: true }));

/** A list may have been written with commas in the settings file. @param {string | string[] | undefined} value */
export const listOf = (value) =>
  [value ?? []].flat().flatMap((item) => String(item).split(',')).map((item) => item.trim()).filter(Boolean);

/** The settings file has text where the browser has booleans. @param {unknown} value */
export const isOff = (value) => ['false', 'no', 'off', '0'].includes(String(value).toLowerCase());
