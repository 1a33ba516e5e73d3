import { format, get, h, session, state } from '../../lib/index.js';

/**
 * The ledger counts every store's records, so a key that is limited to some does not see it.
 * @param {import('../../lib/index.js').View} view
 * @param {{ linked: boolean }} options Whether it leads to the deliveries page.
 */
export function addLedger(view, { linked }) {
  if (session.stores) return;
  view.card({ title: 'Ledger', optional: true, topics: ['ledger'], rest: 1000 }, async (card, signal) => {
    const ledger = await get('ledger', {}, signal);
    if (ledger.received === 0) return card.hide();
    card.show(ledgerSum(ledger), {
      note: 'Every record ever received',
      rows: [ledger],
      actions: linked && (ledger.rejected > 0
        ? h('a', { class: 'button link', href: state.linkTo('deliveries', { show: 'rejects' }) }, 'See the rejects')
        : h('a', { class: 'button link', href: state.linkTo('deliveries') }, 'See the deliveries')),
    });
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
