import { apiUrl, format, get, h, rankedList, state } from '../../lib/index.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../lib/index.js').View} View */

const POLL_MS = 60_000;
const TOP = 8;

/** @param {AbortSignal} signal */
async function loadSegments(signal) {
  /** @type {Row[]} */
  const rows = await get('segments', {}, signal);
  return { rows, chosen: (rows.find((row) => row.segment === state.get('segment')) ?? rows.at(0))?.segment };
}

/** @param {View} view */
export function addSegments(view) {
  view.card({ title: 'Segments', span: 4, poll: POLL_MS }, async (card, signal) => {
    const { rows, chosen } = await loadSegments(signal);
    if (rows.length === 0) return card.empty('No sale names a customer. Segments and personal offers need a customer column.');
    const ids = apiUrl('segments/customers', { segment: chosen, format: 'csv' });
    card.show([
      rankedList(rows.map((row) => ({
        name: row.segment,
        size: row.revenue,
        value: format.money(row.revenue, row.currency, 'compact'),
        aside: format.number(row.customers),
        chosen: row.segment === chosen,
        onclick: () => state.set({ segment: row.segment }),
      }))),
      h('p', null, h('a', { href: ids, download: '' }, `Download the customer ids of ${chosen}`)),
    ], { rows, note: 'Revenue, and the number of customers' });
  });
}

/**
 * @param {View} view
 * @param {string} title
 * @param {string} by
 */
export function addPurchases(view, title, by) {
  view.card({ title, span: 4, optional: true, poll: POLL_MS }, async (card, signal) => {
    const { chosen: segment } = await loadSegments(signal);
    /** @type {Row[]} */
    const rows = segment ? await get('segments', { segment, by, top: TOP }, signal) : [];
    if (!rows.some((row) => row[by])) return card.hide();
    card.show(
      rankedList(rows.map((row) => ({
        name: row[by] ?? 'Not stated',
        size: row.revenue,
        value: format.money(row.revenue, row.currency, 'compact'),
      }))),
      { note: `Bought by ${segment}`, csv: apiUrl('segments', { segment, by, format: 'csv' }) },
    );
  });
}
