import { choice, format, h, rankedList, segmented, state } from '../lib/index.js';
import { usefulDimensions } from './fields.js';
import { addressOf } from './links.js';
import { changeCell, dimensionName, precisionOf, spell, valueName } from './words.js';

/** @typedef {import('./headline.js').Sales} Sales */
/** @typedef {import('./scope.js').Scope} Scope */

const SHOWN = 6;

const RANKINGS = [
  { value: 'revenue', label: 'Revenue' },
  { value: 'units', label: 'Items' },
];

/** These have cards or pages of their own. */
const SHOWN_ELSEWHERE = ['store', 'category', 'product', 'sku', 'customer', 'hour', 'weekday', 'time_slot'];
const OF_A_STORE = ['store_type'];
const MIX_ORDER = ['payment', 'channel', 'region', 'country', 'segment', 'brand', 'store_type', 'holiday'];

/** @param {Scope} scope */
export const itemDimension = ({ fields }) => (fields.has('product') ? 'product' : 'sku');

/** @param {Sales} sales */
export const addStores = (sales) =>
  addRanking(sales, 'Stores', () => ({ dimension: 'store', all: state.carry('stores', { store: null }) }));

/** @param {Sales} sales */
export const addCategories = (sales) =>
  addRanking(sales, 'Categories', ({ fields }) => ({
    dimension: 'category',
    all: state.carry('explore', {
      by: 'category',
      measures: fields.has('cost') ? 'revenue,gross_profit,margin' : null,
    }),
  }));

/** @param {Sales} sales */
export const addProducts = (sales) =>
  addRanking(sales, 'Top products', (scope) => {
    const order = state.get('rank') === 'units' ? 'units' : 'revenue';
    return {
      dimension: itemDimension(scope),
      order,
      where: ['kind=goods'],
      all: state.carry('products', { product: null, sku: null }),
      actions:
        scope.fields.has('units') && segmented('Rank products by', RANKINGS, order, (rank) => state.set({ rank })),
    };
  });

/** Any other dimension that the data has, one at a time. @param {Sales} sales */
export const addMix = (sales) =>
  addRanking(sales, 'Sales mix', (scope) => {
    const isOneStore = scope.filters.store?.length === 1;
    const useful = usefulDimensions(scope)
      .filter((name) => !SHOWN_ELSEWHERE.includes(name) && scope.filters[name]?.length !== 1)
      .filter((name) => !(isOneStore && OF_A_STORE.includes(name)));
    const names = [...new Set([...MIX_ORDER.filter((name) => useful.includes(name)), ...useful])];
    const dimension = names.find((name) => name === state.get('mix')) ?? names[0] ?? '';
    const options = names.map((value) => ({ value, label: dimensionName(value) }));
    return {
      dimension,
      // With others to choose from, it stays even when this one has a single value.
      least: names.length > 1 ? 1 : 2,
      all: state.carry('explore', { by: dimension }),
      actions: choice('Show the mix by', options, dimension, (mix) => state.set({ mix })),
    };
  });

/**
 * A dimension's largest values, each a link. The download and the last link have them all.
 * @param {Sales} sales
 * @param {string} title
 * @param {(scope: Scope) => {
 *   dimension: string, all: string, order?: string, where?: string[], least?: number,
 *   actions?: import('../lib/dom.js').Child
 * }} describe
 */
function addRanking({ view, scope: currentScope }, title, describe) {
  view.card({ title, span: 4, optional: true, topics: ['sales'], rest: 3000 }, async (card, signal) => {
    const scope = await currentScope();
    const { dimension, all, order = 'revenue', where = [], least = 2, actions } = describe(scope);
    if (!scope.fields.has(dimension) || scope.filters[dimension]?.length === 1) return card.hide();
    const isItem = where.length > 0;
    const asked = {
      by: dimension,
      measures: isItem ? 'revenue,units' : 'revenue',
      order,
      where: [...scope.where, ...where],
    };
    // A chain has tens of thousands of items, so only the first are fetched: one to spare, and one that has no name.
    const [found, [whole]] = await Promise.all([
      scope.rows({ ...asked, top: isItem ? SHOWN + 2 : null }, signal),
      scope.isCompared ? [] : scope.rows({ measures: order, where: asked.where }, signal),
    ]);
    const rows = found.filter((row) => row[order] !== 0 && (!isItem || row[dimension] !== null));
    // One value alone has no rank and no share.
    if (rows.length < (isItem ? 1 : least)) return card.hide();

    const total = whole?.[order];
    const more = isItem ? 'All products' : rows.length > SHOWN ? `All ${format.number(rows.length)}` : 'In detail';
    const precision = precisionOf(rows);
    const entries = rows.slice(0, SHOWN).map((row) => ({
      name: valueName(dimension, row[dimension]),
      size: row[order],
      value:
        order === 'units' ? `${format.number(row.units, 2)} sold` : spell(order, row[order], scope.currency, precision),
      aside: scope.isCompared
        ? (changeCell(order, row) ?? format.NONE)
        : total > 0 && format.percent(row[order] / total),
      href: addressOf(dimension, row[dimension]),
    }));
    card.show([rankedList(entries), h('a', { class: 'see-all', href: all }, more)], {
      actions,
      csv: scope.files('query/sales', asked).csv,
    });
  });
}
