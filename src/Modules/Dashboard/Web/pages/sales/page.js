import { pages } from '../../shell/pages.js';
import { addLedger } from '../deliveries/ledger.js';
import { addBreakdown } from './breakdown.js';
import { addFilterBar } from './filter-bar.js';
import { addHeadline } from './headline.js';
import { addStoreSlots, addWeekHours } from './heat-maps.js';
import { addPerMinute } from './per-minute.js';
import { addProducts } from './products.js';
import { salesProfile } from './profile.js';
import { salesScope } from './scope.js';
import { addTrend } from './trend.js';
import { addWelcome } from './welcome.js';

/**
 * What every card of this page is made from.
 * @typedef {object} Sales
 * @property {import('../../lib/index.js').View} view
 * @property {() => Promise<import('./scope.js').Scope>} scope
 * @property {ReturnType<typeof salesProfile>} profile
 */

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Sales',
  icon: 'M4 4v16h16M8 15l3.5-4.5 3 2.5L19.5 7',
  order: 0,
  mount(view) {
    const sales = { view, scope: salesScope(view), profile: salesProfile(view.signal) };
    addFilterBar(view);
    addWelcome(sales);
    addHeadline(sales);
    addTrend(sales);
    addBreakdown(sales, { title: 'Stores', dimension: 'store', most: 7 });
    addPerMinute(sales);
    for (const page of pages) page.onSales?.(view, sales.scope);
    addProducts(sales);
    addBreakdown(sales, { title: 'Categories', dimension: 'category', ring: true });
    addBreakdown(sales, { title: 'Payment methods', dimension: 'payment', ring: true, measure: 'transactions' });
    addBreakdown(sales, { title: 'Countries', dimension: 'country', ring: true });
    addBreakdown(sales, { title: 'Store types', dimension: 'store_type', ring: true });
    addBreakdown(sales, { title: 'Customer segments', dimension: 'segment', ring: true });
    addBreakdown(sales, { title: 'Brands', dimension: 'brand', most: 7 });
    addStoreSlots(sales);
    addWeekHours(sales);
    addBreakdown(sales, { title: 'Holiday and ordinary weeks', dimension: 'holiday', measure: 'avg_line', span: 6 });
    addLedger(view, { linked: true });
  },
};
