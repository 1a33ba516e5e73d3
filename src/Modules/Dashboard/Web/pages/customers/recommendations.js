import { apiUrl, button, format, get, h, keep, query, segmented, state, table } from '../../lib/index.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../lib/index.js').View} View */

/** @type {Record<string, string>} */
const METHODS = { 'best sellers': 'Best sellers', 'own most-bought': 'What they buy most', blend: 'These recommendations' };

const OFFERS = [{ value: 'all', label: 'All' }, { value: 'new', label: 'New to them' }];

/**
 * The value of a dimension with the most sales, as an example to start from.
 * @param {string} by
 * @param {AbortSignal} [signal]
 * @returns {Promise<string | undefined>}
 */
export async function leader(by, signal) {
  return (await query('sales', { by, measures: 'lines', top: 5 }, signal)).find((row) => row[by] !== null)?.[by];
}

/**
 * A box whose text goes into the address. It keeps what is being typed while its card loads again.
 * @param {string} label
 * @param {string} name
 */
function lookUp(label, name) {
  const input = h('input', { type: 'search', 'aria-label': label, placeholder: label });
  const ask = () => state.set({ [name]: input.value.trim() || null });
  input.addEventListener('keydown', (event) => event.key === 'Enter' && ask());
  return keep(h('div', { class: 'row' }, input, button({ text: 'Show', label: `Show ${label.toLowerCase()}`, onclick: ask })));
}

/**
 * @param {string} label
 * @param {Row[]} rows
 */
const offers = (label, rows) => table(label, [
  { title: 'Item', wrap: true, cell: (row) => row.product ?? row.sku },
  { title: 'Why', wrap: true, cell: (row) => row.reason },
], rows);

/** @param {View} view */
export function addForCustomer(view) {
  const title = 'Recommendations';
  const box = lookUp('Customer id', 'customer');
  view.card({ title, span: 6 }, async (card, signal) => {
    const customer = state.get('customer') ?? (await leader('customer', signal));
    if (!customer) return card.hide();
    const offer = state.get('offer') === 'new' ? 'new' : 'all';
    /** @type {Row[]} */
    const rows = await get('recommendations', { customer, new_only: offer === 'new' }, signal);
    const kinds = segmented('Offer', OFFERS, offer, (value) => state.set({ offer: value }));
    card.show(
      [
        h('div', { class: 'row' }, box, kinds),
        rows.length > 0 ? offers(title, rows) : h('p', { class: 'note' }, 'There is nothing to offer.'),
      ],
      { note: `For customer ${customer}`, csv: apiUrl('recommendations', { all: true, new_only: offer === 'new', format: 'csv' }) },
    );
  });
}

/** @param {View} view */
export function addBoughtTogether(view) {
  const title = 'Bought together';
  const box = lookUp('Product or SKU', 'item');
  view.card({ title, span: 6 }, async (card, signal) => {
    const sku = state.get('item') ?? (await leader('product', signal)) ?? (await leader('sku', signal));
    if (!sku) return card.hide();
    // The box has to stay when a name is mistyped.
    let problem = 'Nothing is bought with it clearly more often than by chance.';
    /** @type {Row[]} */
    const rows = await get('recommendations', { sku }, signal).catch((error) => {
      if (error.status !== 404) throw error;
      problem = error.message;
      return [];
    });
    card.show([box, rows.length > 0 ? offers(title, rows) : h('p', { class: 'note' }, problem)], { rows, note: `With ${sku}` });
  });
}

/** @param {View} view */
export function addBacktest(view) {
  const title = 'How well recommendations have done';
  view.card({ title }, async (card, signal) => {
    if (!(await leader('customer', signal))) return card.hide();
    /** @type {Row[]} */
    const rows = await get('recommendations', { backtest: true }, signal);
    if (rows.length === 0) return card.empty('Too few customers have come back to tell.');
    const [{ top, customers, tested_from: from }] = rows;
    card.show(table(title, [
      { title: 'Method', cell: (row) => METHODS[row.method] },
      { title: 'Then bought', numeric: true, cell: (row) => format.percent(row.precision) },
      { title: 'New items only', numeric: true, cell: (row) => format.percent(row.precision_new_only) },
    ], rows), {
      rows,
      note: `Of ${top} items offered to each of ${format.counted(customers, 'customer')} on ${format.date(from)}, knowing nothing later`,
    });
  });
}
