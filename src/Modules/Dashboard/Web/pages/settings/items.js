import { badge, get, query } from '../../lib/index.js';
import { ask } from './dialogs.js';
import { action, addition, entries, entry } from './entry.js';
import { addProposals, kindInWords, KINDS, productKey } from './proposals.js';
import { saveRows, topics, valuesOf } from './saving.js';
import { sameName } from './stores.js';

/** @typedef {import('../../lib/index.js').Row} Row */

const MOST_LISTED = 200;
const MOST_SUGGESTED = 10_000;

/** @param {import('../../lib/index.js').View} view */
export function items(view) {
  addProposals(view);

  view.card({ title: 'Not goods', topics }, async (card, signal) => {
    const where = KINDS.map(({ value }) => `kind=${value}`);
    const sold = await query('sales', { by: 'sku,product,kind', measures: 'lines', where, top: MOST_LISTED }, signal);
    const nameOf = (/** @type {Row} */ item) => item.sku ?? item.product;
    const lines = sold.filter((item) => nameOf(item) && item === sold.find((first) => nameOf(first) === nameOf(item)))
      .map(notGoodsLine);
    card.show(entries(lines, 'Nothing is marked.'), {
      note: 'Postage, gift cards and fees count in your takings, but are not ranked, forecast or reordered. '
        + 'Those with a plain name, such as “Postage”, are marked by themselves.',
      actions: addition('Mark an item', markItem),
    });
  });

  view.card({ title: 'Merged products', topics }, async (card, signal) => {
    const lines = (await rowsOf('products', signal)).filter((row) => row.same_as).map((row) => entry({
      title: row.sku ?? row.product,
      detail: `Counts as ${row.same_as}`,
      edits: action(
        'Separate', row.sku ?? row.product, () => saveRows('products', [{ ...productKey(row), same_as: null }]),
      ),
    }));
    card.show(entries(lines, 'None are merged.'), {
      note: 'For one product that your files spell in two ways.',
      actions: addition('Merge two', mergeProducts),
    });
  });

  view.card({ title: 'Walk-in customers', topics }, async (card, signal) => {
    const walkIns = (await rowsOf('customers', signal)).filter((row) => row.walk_in === 'true');
    const lines = walkIns.map(({ customer }) => entry({
      title: `Customer ${customer}`,
      edits: action('It is one customer', customer, () => saveRows('customers', [{ customer, walk_in: 'false' }])),
    }));
    card.show(entries(lines, 'No id is marked.'), {
      note: 'An id that the till gives to anyone it does not know. Its sales count, but it is not a customer.',
      actions: addition('Mark an id', markCustomer),
    });
  });
}

/** @type {(table: string, signal: AbortSignal) => Promise<Row[]>} */
const rowsOf = (table, signal) => get(`settings/references/${table}`, {}, signal);

/** @param {Row} item */
function notGoodsLine(item) {
  const name = item.product ?? item.sku;
  return entry({
    title: name,
    detail: item.product && item.sku && `Code ${item.sku}`,
    value: badge(kindInWords(item.kind)),
    edits: action('It is goods', name, () => saveRows('products', [{ ...productKey(item), kind: 'goods' }])),
  });
}

async function catalogue() {
  const sold = await query('sales', { by: 'sku,product', measures: 'lines', top: MOST_SUGGESTED });
  /** @param {string} typed */
  function find(typed) {
    const item = sold.find((row) => sameName(row.product ?? undefined, typed))
      ?? sold.find((row) => sameName(row.sku ?? undefined, typed));
    if (!item) throw new Error(`No product is named “${typed}”. Type its name or code as your sales have it.`);
    return item;
  }
  return { find, suggestions: [...new Set(sold.map((row) => row.product ?? row.sku).filter(Boolean))] };
}

async function markItem() {
  const { find, suggestions } = await catalogue();
  ask({
    title: 'Mark an item as not goods',
    fields: [
      { name: 'item', label: 'Item', required: true, suggestions, hint: 'Its name or its code.' },
      { name: 'kind', label: 'What it is', options: KINDS },
    ],
    submit: async ({ item, kind }) => saveRows('products', [{ ...productKey(find(item)), kind }]),
  });
}

async function mergeProducts() {
  const { find, suggestions } = await catalogue();
  ask({
    title: 'Merge two products',
    fields: [
      { name: 'from', label: 'This product', required: true, suggestions },
      { name: 'into', label: 'Is the same as', required: true, suggestions, hint: 'This name stays.' },
    ],
    action: 'Merge',
    async submit(answers) {
      const [from, into] = [find(answers.from), find(answers.into)];
      const differing = ['sku', 'product'].filter((key) => from[key] && into[key] && from[key] !== into[key]);
      if (differing.length === 0) throw new Error('These are one product already. Choose two.');
      await saveRows('products', differing.map((key) => ({ [key]: from[key], same_as: into[key] })));
    },
  });
}

async function markCustomer() {
  ask({
    title: 'Mark a customer id as walk-in',
    fields: [
      {
        name: 'customer',
        label: 'Customer id',
        required: true,
        suggestions: (await valuesOf('customer')).slice(0, 20),
      },
    ],
    submit: ({ customer }) => saveRows('customers', [{ customer, walk_in: 'true' }]),
  });
}
