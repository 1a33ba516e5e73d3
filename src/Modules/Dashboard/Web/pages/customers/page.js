import { apiUrl } from '../../lib/api.js';
import { button, format, get, h, keep, query, rankedList, segmented, session, state, table } from '../../lib/index.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../lib/index.js').View} View */

const POLL_MS = 60_000;
const TOP = 8;

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Customers',
  icon: 'M9 11a3.5 3.5 0 1 0 0-7 3.5 3.5 0 0 0 0 7M2.5 20a6.5 6.5 0 0 1 13 0M16 4.5a3.3 3.3 0 0 1 0 6.3M18 14.5a6 6 0 0 1 3.5 5.5',
  order: 50,
  available: async () => !session.stores && (await leader('customer', 'lines')) !== undefined,
  topics: ['sales'],
  mount(view) {
    addSegments(view);
    addPurchases(view, 'Products', 'product');
    addPurchases(view, 'Brands', 'brand');
    addForCustomer(view);
    addBoughtTogether(view);
    addBacktest(view);
  },
};

/**
 * The value of a dimension with the most sales, as an example to start from.
 * @param {string} by
 * @param {string} measures
 * @param {AbortSignal} [signal]
 * @returns {Promise<string | undefined>}
 */
async function leader(by, measures, signal) {
  return (await query('sales', { by, measures, top: 5 }, signal)).find((row) => row[by] !== null)?.[by];
}

/** @param {AbortSignal} signal */
async function loadSegments(signal) {
  /** @type {Row[]} */
  const rows = await get('segments', {}, signal);
  return { rows, chosen: (rows.find((row) => row.segment === state.get('segment')) ?? rows.at(0))?.segment };
}

/** @param {View} view */
function addSegments(view) {
  view.card({ title: 'Segments', span: 4, poll: POLL_MS }, async (card, signal) => {
    const { rows, chosen } = await loadSegments(signal);
    if (rows.length === 0) return card.empty('No sale names a customer.');
    card.show([
      rankedList(rows.map((row) => ({
        name: row.segment,
        size: row.revenue,
        value: format.money(row.revenue, row.currency, 'compact'),
        aside: format.number(row.customers),
        chosen: row.segment === chosen,
        onclick: () => state.set({ segment: row.segment }),
      }))),
      h('p', null, h('a', { href: apiUrl('segments/customers', { segment: chosen, format: 'csv' }), download: '' }, `Download the customer ids of ${chosen}`)),
    ], { rows, note: 'Revenue, and the number of customers' });
  });
}

/**
 * @param {View} view
 * @param {string} title
 * @param {string} by
 */
function addPurchases(view, title, by) {
  view.card({ title, span: 4, optional: true, poll: POLL_MS }, async (card, signal) => {
    const { chosen: segment } = await loadSegments(signal);
    /** @type {Row[]} */
    const rows = segment ? await get('segments', { segment, by, top: TOP }, signal) : [];
    if (!rows.some((row) => row[by])) return card.hide();
    card.show(
      rankedList(rows.map((row) => ({ name: row[by] ?? 'Not stated', size: row.revenue, value: format.money(row.revenue, row.currency, 'compact') }))),
      { note: `Bought by ${segment}`, csv: apiUrl('segments', { segment, by, format: 'csv' }) },
    );
  });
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
function addForCustomer(view) {
  const title = 'Recommendations';
  const box = lookUp('Customer id', 'customer');
  view.card({ title, span: 6 }, async (card, signal) => {
    const customer = state.get('customer') ?? (await leader('customer', 'lines', signal));
    const offer = state.get('offer') === 'new' ? 'new' : 'all';
    /** @type {Row[]} */
    const rows = customer ? await get('recommendations', { customer, new_only: offer === 'new' }, signal) : [];
    const kinds = segmented('Offer', [{ value: 'all', label: 'All' }, { value: 'new', label: 'New to them' }], offer, (value) => state.set({ offer: value }));
    card.show(
      [h('div', { class: 'row' }, box, kinds), rows.length > 0 ? offers(title, rows) : h('p', { class: 'note' }, 'There is nothing to offer.')],
      { note: customer && `For customer ${customer}`, csv: apiUrl('recommendations', { all: true, new_only: offer === 'new', format: 'csv' }) },
    );
  });
}

/** @param {View} view */
function addBoughtTogether(view) {
  const title = 'Bought together';
  const box = lookUp('Product or SKU', 'item');
  view.card({ title, span: 6 }, async (card, signal) => {
    const sku = state.get('item') ?? (await leader('product', 'lines', signal)) ?? (await leader('sku', 'lines', signal));
    if (!sku) return card.hide();
    // The box has to stay when a name is mistyped.
    let problem = 'Nothing is bought with it more often than by chance.';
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
function addBacktest(view) {
  const title = 'How well recommendations have done';
  view.card({ title }, async (card, signal) => {
    /** @type {Row[]} */
    const rows = await get('recommendations', { backtest: true }, signal);
    if (rows.length === 0) return card.empty('Too few customers have come back for a backtest.');
    const [{ top, customers, tested_from: from }] = rows;
    card.show(table(title, [
      { title: 'Method', cell: (row) => format.words(row.method) },
      { title: 'Then bought', numeric: true, cell: (row) => format.percent(row.precision) },
      { title: 'New items only', numeric: true, cell: (row) => format.percent(row.precision_new_only) },
    ], rows), { rows, note: `Of ${top} items offered to each of ${format.counted(customers, 'customer')} on ${format.date(from)}, knowing nothing later` });
  });
}
