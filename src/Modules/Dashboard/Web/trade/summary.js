import { h } from '../lib/index.js';
import { receiptsOf } from './links.js';
import { changeCell, measure } from './words.js';

/** @typedef {import('../lib/index.js').Row} Row */

const MEASURES = 'revenue,discount,returned_value,tax,net_sales,cost,gross_profit,cost_coverage,tips,shipping,fees';

// They rise and fall with revenue, so a change in them is neither good nor bad.
const FOLLOW_REVENUE = ['tax', 'cost'];

/** @type {Record<string, string>} */
const RECEIPTS = { discount: 'discounts', returned_value: 'refunds' };

/**
 * From what was rung up to what was kept, as a bookkeeper asks for it.
 * @param {import('./headline.js').Sales} sales
 */
export function addSummary({ view, scope: currentScope }) {
  view.card({ title: 'Takings', span: 4, optional: true, topics: ['sales'], rest: 3000 }, async (card, signal) => {
    const scope = await currentScope();
    const [totals] = scope.range.isEmpty ? [] : await scope.rows({ measures: MEASURES }, signal);
    const has = (/** @type {string} */ name) => Boolean(totals?.[name]);
    if (scope.isReport || !['discount', 'tax', 'cost', 'tips', 'shipping', 'fees'].some(has)) return card.hide();

    /** @type {(name: string, role: 'less' | 'subtotal' | 'aside', label?: string) => HTMLElement} */
    const line = (name, role, label = measure(name).label) =>
      h(
        'div',
        { class: role === 'subtotal' ? role : null, 'data-measure': name },
        h('dt', null, RECEIPTS[name] ? h('a', { href: receiptsOf({ only: RECEIPTS[name] }) }, label) : label),
        h('dd', null, scope.money(role === 'less' ? -totals[name] : totals[name])),
        scope.isCompared && h('dd', { class: 'change' }, !FOLLOW_REVENUE.includes(name) && changeCell(name, totals)),
      );
    const deductions = Object.keys(RECEIPTS).filter(has);
    const gross = h(
      'div',
      null,
      h('dt', null, `Before ${deductions.map((name) => RECEIPTS[name]).join(' and ')}`),
      h('dd', null, scope.money(totals.revenue + totals.discount + totals.returned_value)),
      scope.isCompared && h('dd', { class: 'change' }),
    );
    const isFullyCosted = Math.abs(totals.cost_coverage - 1) < 0.00001;
    card.show(
      h(
        'dl',
        { class: 'sums' },
        deductions.length > 0 && gross,
        deductions.map((name) => line(name, 'less')),
        line('revenue', 'subtotal'),
        has('tax') && [line('tax', 'less'), line('net_sales', 'subtotal')],
        has('cost') && isFullyCosted && line('cost', 'less'),
        has('cost')
          && line('gross_profit', 'subtotal', isFullyCosted ? 'Gross profit' : 'Gross profit, where cost is known'),
        ['tips', 'shipping', 'fees']
          .filter(has)
          .map((name) => line(name, 'aside', `${measure(name).label}, not in revenue`)),
      ),
      { csv: scope.files('query/sales', { measures: MEASURES }).csv },
    );
  });
}
