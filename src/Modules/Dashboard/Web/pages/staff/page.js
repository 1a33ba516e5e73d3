import { format, get, h, listing } from '../../lib/index.js';
import { whenFilled } from '../../trade/fields.js';
import { nameLink, receiptsColumn, receiptsOf } from '../../trade/links.js';
import { salesScope } from '../../trade/scope.js';
import { changeCell, precisionOf, valueName } from '../../trade/words.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../lib/listing.js').Column} Column */

// A rate stands out when it is twice the peers', a point above it, and rests on enough orders to mean something.
const TIMES_PEERS = 2;
const LEAST_GAP = 0.01;
const LEAST_ORDERS = 30;

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Staff',
  icon: 'M5 5h14v15H5zM9.5 3v3.5h5V3M12 9.5a2 2 0 100 4 2 2 0 000-4zM8.5 17.5a3.7 3.7 0 017 0',
  order: 4,
  available: whenFilled('seller'),
  topics: ['sales'],
  mount(view) {
    const currentScope = salesScope(view);
    const show = listing('Staff');
    view.card({ title: 'Sellers', topics: ['sales'], rest: 10_000 }, async (card, signal) => {
      const scope = await currentScope();
      /** @type {Row[]} */
      const rows = await get('trade/staff', scope.words, signal);
      if (rows.length === 0) return card.empty('No sale of this period names a seller.');
      show(card, columnsOf(scope, rows), rows, {
        note: 'Peers are the other sellers of the same store. A rate that is twice theirs is marked',
        ...scope.files('trade/staff'),
      });
    });
  },
};

/** @param {Row} row */
const sellerOf = (row) => ({ seller: row.seller, store: row.store });

/**
 * @param {import('../../trade/scope.js').Scope} scope
 * @param {Row[]} rows
 * @returns {(Column | false)[]}
 */
function columnsOf({ money, isCompared }, rows) {
  const has = (/** @type {string} */ column) => rows.some((row) => row[column]);
  const precision = precisionOf(rows);
  return [
    { title: 'Seller', key: 'seller', isText: true, cell: (row) => nameLink('seller', row.seller) },
    has('store') && { title: 'Store', key: 'store', isText: true, cell: (row) => valueName('store', row.store) },
    { title: 'Revenue', key: 'revenue', numeric: true, cell: (row) => money(row.revenue, precision) },
    isCompared && { title: 'Change', key: 'revenue_change', numeric: true, cell: (row) => changeCell('revenue', row) },
    { title: 'Orders', key: 'orders', numeric: true, cell: (row) => format.number(row.orders) },
    {
      title: 'Average order',
      key: 'avg_order',
      numeric: true,
      cell: (row) => [
        money(row.avg_order),
        row.peer_avg_order !== null && h('small', null, `peers ${money(row.peer_avg_order)}`),
      ],
    },
    has('discount') && rateColumn('Discounts', 'discount_rate', 'discounts', (row) => money(row.discount)),
    rateColumn('Refunds', 'refund_rate', 'refunds', (row) => money(row.returned_value)),
    has('voids') && rateColumn('Voids', 'void_rate', 'voids', (row) => format.counted(row.voids, 'receipt')),
    receiptsColumn(sellerOf),
  ];
}

/**
 * An amount that leads to its receipts, over the seller's rate and the peers'.
 * @param {string} title
 * @param {string} key
 * @param {string} only The kind of receipt.
 * @param {(row: Row) => string} amount
 * @returns {Column}
 */
function rateColumn(title, key, only, amount) {
  /** @param {Row} row */
  const cell = (row) => {
    const [own, peers] = [row[key], row[`peer_${key}`]];
    const standsOut =
      peers !== null && row.orders >= LEAST_ORDERS && own >= TIMES_PEERS * peers && own - peers >= LEAST_GAP;
    return [
      own ? h('a', { href: receiptsOf({ ...sellerOf(row), only }) }, amount(row)) : amount(row),
      h(
        'small',
        null,
        h('span', { class: standsOut ? 'badge bad' : null }, format.percent(own)),
        peers !== null && `, peers ${format.percent(peers)}`,
      ),
    ];
  };
  return { title, key, numeric: true, hint: `${title} as a share of ${only === 'voids' ? 'receipts' : 'sales'}`, cell };
}
