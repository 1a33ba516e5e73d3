import { badge, format, get, h, listing, segmented, state } from '../../lib/index.js';
import { whenFilled } from '../../trade/fields.js';
import { nameLink, receiptsColumn } from '../../trade/links.js';
import { salesScope } from '../../trade/scope.js';
import { changeCell, precisionOf } from '../../trade/words.js';
import { mountProduct } from './product.js';

/** @typedef {import('../../lib/dom.js').Child} Child */
/** @typedef {import('../../lib/listing.js').Column} Column */
/** @typedef {import('../../lib/index.js').Row} Row */

const SUBJECTS = ['product', 'sku'];

/** @type {Record<string, { label: string, note: string, pick: (rows: Row[]) => Row[] }>} */
const LISTS = {
  best: {
    label: 'Best sellers',
    note: 'Class A makes 80% of revenue, B the next 15%, and C the rest',
    pick: (rows) => rows,
  },
  worst: {
    label: 'Worst sellers',
    note: 'The least revenue first, with what sold only in the earlier period or is only in stock',
    pick: (rows) =>
      [...rows].sort(
        (one, other) => one.revenue - other.revenue || (other.revenue_before ?? 0) - (one.revenue_before ?? 0),
      ),
  },
  rising: { label: 'Rising', note: 'The largest gains in revenue first', pick: (rows) => byGain(rows, 1) },
  falling: { label: 'Falling', note: 'The largest losses in revenue first', pick: (rows) => byGain(rows, -1) },
  slow: {
    label: 'Slow movers',
    note: 'In class C, and selling one a week or fewer',
    pick: (rows) => rows.filter((row) => row.slow),
  },
};

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Products',
  icon: 'M4 4h7.5l8.5 8.5-7.5 7.5L4 11.5zM8.3 8.3h.1',
  order: 2,
  subjects: SUBJECTS,
  available: whenFilled(...SUBJECTS),
  topics: ['sales'],
  mount(view) {
    const subject = SUBJECTS.find((name) => state.all(name).length === 1);
    const sales = { view, scope: salesScope(view, { subject }) };
    if (subject) mountProduct(sales, subject, state.get(subject) ?? '');
    else addList(sales);
  },
};

/** @type {(rows: Row[], sign: number) => Row[]} */
function byGain(rows, sign) {
  const gain = (/** @type {Row} */ row) => sign * (row.revenue - (row.revenue_before ?? 0));
  return rows.filter((row) => gain(row) > 0).sort((one, other) => gain(other) - gain(one));
}

/** @param {import('../../trade/headline.js').Sales} sales */
function addList({ view, scope: currentScope }) {
  const show = listing('Products');
  view.card({ title: 'All products', topics: ['sales'], rest: 10_000 }, async (card, signal) => {
    const scope = await currentScope();
    /** @type {Row[]} */
    const rows = await get('trade/products', scope.words, signal);
    if (rows.length === 0) return card.empty('No products were sold in this period.');

    const item = 'product' in rows[0] ? 'product' : 'sku';
    const has = (/** @type {string} */ column) => rows.some((row) => row[column]);
    const money = (/** @type {number | null} */ value) => scope.money(value, precision);
    const precision = precisionOf(rows);
    /** @type {(title: string, key: string, cell: (row: Row) => Child) => Column} */
    const figure = (title, key, cell) => ({ title, key, numeric: true, cell });
    const columns = [
      {
        title: 'Product',
        key: item,
        isText: true,
        wrap: true,
        cell: (/** @type {Row} */ row) => nameLink(item, row[item]),
      },
      figure('Revenue', 'revenue', (row) => money(row.revenue)),
      scope.isCompared && figure('Was', 'revenue_before', (row) => money(row.revenue_before)),
      scope.isCompared && figure('Change', 'revenue_change', (row) => changeCell('revenue', row)),
      has('units') && figure('Items sold', 'units', (row) => format.number(row.units, 2)),
      has('margin') && figure('Gross profit', 'gross_profit', (row) => money(row.gross_profit)),
      has('margin')
        && figure('Margin', 'margin', (row) =>
          h('span', { class: row.margin < 0 ? 'bad' : null }, format.percent(row.margin)),
        ),
      has('on_hand') && figure('In stock', 'on_hand', (row) => format.number(row.on_hand, 2)),
      figure('Share', 'share', (row) => format.percent(row.share)),
      { ...figure('Class', 'class', classBadges), value: (/** @type {Row} */ row) => 'CBA'.indexOf(row.class) },
      !scope.isReport && receiptsColumn((row) => ({ [item]: row[item] })),
    ];

    const options = Object.entries(LISTS)
      .filter(([name]) => scope.isCompared || !['rising', 'falling'].includes(name))
      .map(([value, { label }]) => ({ value, label }));
    const draw = () => {
      const chosen = options.find(({ value }) => value === state.get('list'))?.value ?? 'best';
      const listed = LISTS[chosen].pick(rows);
      const choose = (/** @type {string} */ list) => {
        state.note({ list, sort: null });
        draw();
      };
      show(card, columns, listed, {
        tools: segmented('List', options, chosen, choose),
        note: `${format.counted(listed.length, 'product')}. ${LISTS[chosen].note}`,
        ...scope.files('trade/products'),
      });
    };
    draw();
  });
}

/** @param {Row} row */
const classBadges = (row) =>
  [row.slow && [badge('Slow', 'warn'), ' '], badge(row.class, row.class === 'A' ? 'info' : 'plain')].flat();
