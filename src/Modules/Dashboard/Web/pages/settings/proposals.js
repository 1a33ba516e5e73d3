import { button, format, get } from '../../lib/index.js';
import { action, entries, entry } from './entry.js';
import { saveRows, topics } from './saving.js';

/** @typedef {import('../../lib/index.js').Row} Row */

const MOST_SHOWN = 4;

export const KINDS = [
  { value: 'shipping', label: 'Postage or delivery' },
  { value: 'gift card', label: 'Gift card' },
  { value: 'fee', label: 'Fee or adjustment' },
];

/** @param {string} kind */
export const kindInWords = (kind) => KINDS.find(({ value }) => value === kind)?.label ?? 'Goods';

/** A product is known by its code where it has one. @param {Row} item */
export const productKey = (item) => (item.sku ? { sku: item.sku } : { product: item.product });

/** Hidden while there is nothing to propose. @param {import('../../lib/index.js').View} view */
export function addProposals(view) {
  const liveness = { topics: [...topics, 'ledger'], rest: 30_000 };
  view.card({ title: 'Worth a look', optional: true, ...liveness }, async (card, signal) => {
    /** @type {{ products: Row[], customers: Row[] }} */
    const { products, customers } = await get('settings/proposals', {}, signal);
    if (products.length + customers.length === 0) return card.hide();
    const markAll = () => saveRows('products', products.map((item) => ({ ...productKey(item), kind: item.kind })));
    const rest = products.slice(MOST_SHOWN).map((item) => item.product ?? item.sku);
    const more = rest.length > 0 && entry({ title: `And ${rest.length} more`, detail: rest.join(' · ') });
    card.show(entries([customers.map(customerLine), products.slice(0, MOST_SHOWN).map(productLine), more]), {
      note: 'These stay in your takings either way. Marked, they are kept out of best sellers, '
        + 'forecasts and customer rankings.',
      actions: products.length > 1 && button({ text: `Mark all ${products.length} items`, onclick: markAll }),
    });
  });
}

/** @param {Row} item */
function productLine(item) {
  const name = item.product ?? item.sku;
  const mark = (/** @type {string} */ kind) => saveRows('products', [{ ...productKey(item), kind }]);
  return entry({
    title: name,
    detail: `${kindInWords(item.kind)}, going by its name · ${format.money(item.revenue, item.currency)} in sales`,
    edits: [action('It is goods', name, () => mark('goods')), action('Mark as not goods', name, () => mark(item.kind))],
  });
}

/** @param {Row} proposal */
function customerLine({ customer, transactions, share }) {
  const name = `Customer ${customer}`;
  const mark = (/** @type {boolean} */ isWalkIn) => saveRows('customers', [{ customer, walk_in: String(isWalkIn) }]);
  return entry({
    title: name,
    detail: `On ${format.counted(transactions, 'receipt')}, ${format.percent(share, 0)} of those with a customer. `
      + 'It looks like the till’s id for anyone who walks in.',
    edits: [action('It is one customer', name, () => mark(false)), action('Mark as walk-in', name, () => mark(true))],
  });
}
