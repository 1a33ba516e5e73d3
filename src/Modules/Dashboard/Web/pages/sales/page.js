import { chart, format, kpis } from '../../lib/index.js';
import { pages } from '../../shell/pages.js';
import { salesScope } from './scope.js';

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Sales',
  icon: 'M4 4v16h16M8 15l3.5-4.5 3 2.5L19.5 7',
  order: 0,
  mount(view) {
    const scope = salesScope(view);
    view.card({ title: 'Key figures', bare: true, topics: ['sales'] }, async (card, signal) => {
      const { rows, currency } = await scope();
      const [totals] = await rows({ measures: 'revenue,transactions' }, signal);
      card.show(kpis([
        { label: 'Revenue', value: format.money(totals.revenue, currency) },
        { label: 'Transactions', value: format.number(totals.transactions) },
      ]));
    });

    const plot = chart(view, { label: 'Revenue over time' });
    view.card({ title: 'Revenue over time', span: 8, topics: ['sales'] }, async (card, signal) => {
      const { rows, range, currency } = await scope();
      const windows = await rows({ window: range.window, measures: 'revenue' }, signal);
      if (windows.length === 0) return card.empty('No sales in this period.');
      card.show(plot.draw({
        tooltip: { valueFormatter: (/** @type {number} */ value) => format.money(value, currency) },
        xAxis: { type: 'category', data: windows.map((row) => format.windowName(row.window_start, range.window)) },
        yAxis: { type: 'value' },
        series: [{ type: 'bar', name: 'Revenue', data: windows.map((row) => row.revenue) }],
      }), { rows: windows });
    });
    for (const page of pages) page.onSales?.(view, scope);
  },
};
