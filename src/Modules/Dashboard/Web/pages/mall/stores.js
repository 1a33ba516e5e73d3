import { badge, format, h, table } from '../../lib/index.js';
import { STEADY } from './scope.js';

/** @typedef {import('../../lib/index.js').Row} Row */

const WITH_SALES = { ...STEADY, topics: ['conversion'] };

/** @type {(part: number, whole: number) => string} */
const share = (part, whole) => format.percent(whole > 0 ? part / whole : null);

/** @type {import('./scope.js').AddCard} */
export function addFunnel(view, scope) {
  view.card({ title: 'Funnel', span: 4, optional: true, ...WITH_SALES }, async (card, signal) => {
    const { isOnlyCounted, area, inArea, rows } = await scope();
    if (isOnlyCounted) return card.hide();
    const [[people], stores] = await Promise.all([
      rows('traffic', { measures: 'visitor_days,passerby_days', where: inArea }, signal),
      rows('conversion', { measures: 'transactions', where: inArea }, signal),
    ]);
    if (people.visitor_days === null) {
      return card.empty('People are no longer told apart across this period. Choose one day, week or month.');
    }
    if (people.visitor_days + people.passerby_days === 0) return card.empty('Nobody was seen in this period.');

    const steps = [
      { step: 'Passed by or came in', count: people.visitor_days + people.passerby_days },
      { step: 'Visited', count: people.visitor_days },
      ...(stores.length > 0 ? [{ step: 'Purchases', count: stores.reduce((sum, row) => sum + row.transactions, 0) }] : []),
    ];
    const widest = Math.max(...steps.map(({ count }) => count));
    card.show(
      [
        h('ol', { class: 'mall-funnel' }, steps.map(({ step, count }, index) => h(
          'li',
          null,
          h('span', null, step, index > 0 && h('small', null, ` · ${share(count, steps[index - 1].count)} of the step above`)),
          h('b', null, format.number(count)),
          h('i', { style: { '--size': count / widest, '--bar': `var(--series-${index + 1})` } }),
        ))),
        stores.length === 0
          && h('p', { class: 'note' }, 'Purchases appear when sales come from a store that has the name of an area or of the venue.'),
      ],
      { note: `From passer-by to buyer, in ${area ?? 'the whole venue'}; each counted once a day`, rows: steps },
    );
  });
}

/** @type {import('./scope.js').AddCard} */
export function addStores(view, scope) {
  view.card({ title: 'Stores by sales potential', optional: true, ...WITH_SALES }, async (card, signal) => {
    const gap = (/** @type {Row} */ row) => (row.sales_potential ?? row.revenue) - row.revenue;
    const stores = (await (await scope()).rows('conversion', {}, signal)).sort((one, other) => gap(other) - gap(one));
    if (stores.every((row) => row.peer_conversion === null) && (await scope()).isOnlyCounted) return card.hide();
    if (stores.length === 0) return card.hide();
    card.show(table('Stores by sales potential', [
      { title: 'Store', cell: (row) => row.store },
      { title: 'Visitors', numeric: true, cell: (row) => format.number(row.visitors) },
      { title: 'Transactions', numeric: true, cell: (row) => format.number(row.transactions) },
      { title: 'Conversion', numeric: true, cell: (row) => format.percent(row.conversion) },
      { title: 'Peers', numeric: true, cell: (row) => format.percent(row.peer_conversion) },
      { title: 'Per visitor', numeric: true, cell: (row) => format.money(row.revenue_per_visitor, row.currency) },
      { title: 'Revenue', numeric: true, cell: (row) => format.money(row.revenue, row.currency, 'whole') },
      { title: 'Potential', numeric: true, cell: (row) => format.money(row.sales_potential, row.currency, 'whole') },
      {
        title: 'To gain',
        numeric: true,
        cell: (row) => (gap(row) >= 1 ? badge(format.money(gap(row), row.currency, 'whole'), 'warn') : null),
      },
    ], stores, { most: 50 }), {
      note: 'What each would take if its visitors bought as often as those of the other stores in its zone',
      rows: stores,
    });
  });
}
