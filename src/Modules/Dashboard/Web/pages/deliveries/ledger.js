import { format, get, h, patch, session, state } from '../../lib/index.js';

/**
 * It counts every store's rows, so a key that is limited to some does not see it.
 * @param {import('../../lib/index.js').View} view
 */
export function addLedger(view) {
  if (session.stores) return;
  view.card({ title: 'All rows received', optional: true, topics: ['ledger'], rest: 1000 }, async (card, signal) => {
    const ledger = await get('ledger', {}, signal);
    if (ledger.received === 0) return card.hide();
    card.show(ledgerSum(ledger), { note: 'Each row is counted, known already, or refused with a reason', rows: [ledger] });
  });
}

/**
 * A line under the sales, when some rows are not in them.
 * @param {import('../../lib/index.js').View} view
 */
export function addRejectsNote(view) {
  if (session.stores) return;
  const place = view.root.appendChild(h('p', { class: 'note' }));
  view.live({ topics: ['ledger'], rest: 5000 }, async (signal) => {
    const { rejected } = await get('ledger', {}, signal);
    patch(place, rejected > 0 && [
      `${format.counted(rejected, 'row')} could not be read, and ${rejected === 1 ? 'is' : 'are'} in no figure. `,
      h('a', { href: state.linkTo('deliveries', { show: 'rejects' }) }, 'See why'),
    ]);
  });
}

/** @param {import('../../lib/index.js').Row} ledger */
export function ledgerSum(ledger) {
  return h('dl', { class: 'ledger' }, ['received', 'accepted', 'duplicates', 'rejected'].map((name) => h(
    'div',
    { 'data-ledger': name },
    h('dt', { class: 'note' }, format.words(name)),
    h('dd', { class: name === 'rejected' && ledger.rejected > 0 ? 'bad' : null }, format.number(ledger[name])),
  )));
}

/** @type {import('../../lib/table.js').Column[]} */
export const REJECT_COLUMNS = [
  { title: 'Place', cell: (row) => row.position },
  { title: 'Reason', wrap: true, cell: (row) => row.reason },
  { title: 'Record', wrap: true, cell: (row) => row.record && h('code', null, row.record) },
];
