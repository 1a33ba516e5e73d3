import { session } from '../../lib/index.js';
import { addBacktest, addBoughtTogether, addForCustomer, leader } from './recommendations.js';
import { addRetention } from './retention.js';
import { addPurchases, addSegments } from './segments.js';

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Customers',
  icon: 'M9 11a3.5 3.5 0 1 0 0-7 3.5 3.5 0 0 0 0 7M2.5 20a6.5 6.5 0 0 1 13 0M16 4.5a3.3 3.3 0 0 1 0 6.3M18 14.5a6 6 0 0 1 3.5 5.5',
  order: 50,
  // Baskets alone are enough for "Bought together".
  available: async () => !session.stores && ((await leader('customer')) ?? (await leader('product'))) !== undefined,
  topics: ['sales'],
  mount(view) {
    addSegments(view);
    addPurchases(view, 'Products', 'product');
    addPurchases(view, 'Brands', 'brand');
    addRetention(view);
    addForCustomer(view);
    addBoughtTogether(view);
    addBacktest(view);
  },
};
