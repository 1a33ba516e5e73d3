import { h } from './dom.js';

/** @typedef {import('./api.js').Row} Row */

/**
 * @param {string} title
 * @param {string | Row[]} source The address of a CSV file, or rows to make one of.
 */
export function downloadCsv(title, source) {
  const download = `${title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '-')}.csv`;
  if (typeof source === 'string') return h('a', { href: source, download }).click();

  // The byte-order mark makes Excel read the file as UTF-8.
  const href = URL.createObjectURL(new Blob(['\uFEFF', toCsv(source)], { type: 'text/csv' }));
  h('a', { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {Row[]} rows */
export function columnsOf(rows) {
  return [...new Set(rows.flatMap(Object.keys))];
}

/** @param {Row[]} rows */
function toCsv(rows) {
  const columns = columnsOf(rows);
  return [columns, ...rows.map((row) => columns.map((column) => row[column]))].map((cells) => `${cells.map(cell).join(',')}\n`).join('');
}

/** @param {unknown} value */
function cell(value) {
  // A spreadsheet would run text that starts like a formula; the apostrophe keeps it text.
  const text = typeof value === 'string' && /^[=+\-@\t\r]/.test(value) ? `'${value}` : String(value ?? '');
  return /[,;"\r\n\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
