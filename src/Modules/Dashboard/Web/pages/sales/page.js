import { pages } from '../../shell/pages.js';
import { addHeadline } from '../../trade/headline.js';
import { addWeekHours } from '../../trade/heat-maps.js';
import { addCategories, addMix, addProducts, addStores } from '../../trade/ranking.js';
import { salesScope } from '../../trade/scope.js';
import { addSummary } from '../../trade/summary.js';
import { addPace } from '../../trade/targets.js';
import { addTrend } from '../../trade/trend.js';
import { addWhy } from '../../trade/why.js';
import { addRejectsNote } from '../deliveries/ledger.js';
import { addPerMinute } from './per-minute.js';
import { addWelcome } from './welcome.js';

/** @typedef {import('../../trade/headline.js').Sales} Sales */

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Sales',
  icon: 'M4 4v16h16M8 15l3.5-4.5 3 2.5L19.5 7',
  order: 0,
  mount(view) {
    const sales = { view, scope: salesScope(view) };
    addWelcome(sales);
    addHeadline(sales);
    const addWaterfall = addWhy(sales);
    addTrend(sales);
    addWaterfall();
    const targetsNote = addPace(sales);
    for (const add of [addStores, addProducts, addCategories, addSummary, addMix, addWeekHours, addPerMinute]) add(sales);
    for (const page of pages) page.onSales?.(view, sales.scope);
    view.root.append(targetsNote);
    addRejectsNote(view);
  },
};
