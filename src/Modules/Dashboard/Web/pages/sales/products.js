import { format, rankedList, segmented, state } from '../../lib/index.js';

const SHOWN = 10;

const RANKINGS = [{ value: 'revenue', label: 'Revenue' }, { value: 'units', label: 'Units' }];

/** @param {import('./page.js').Sales} sales */
export function addProducts({ view, scope: currentScope, profile }) {
  view.card({ title: 'Top products', span: 4, optional: true, topics: ['sales'], rest: 2000 }, async (card, signal) => {
    const { rows, currency } = await currentScope();
    const by = (await profile.has('product')) ? 'product' : (await profile.has('sku')) ? 'sku' : null;
    if (!by) return card.hide();
    const order = state.get('rank') === 'units' ? 'units' : 'revenue';
    // One more, in case the lines that name no product are among them.
    const top = (await rows({ by, measures: 'revenue,units', order, top: SHOWN + 1 }, signal))
      .filter((row) => row[by] !== null)
      .slice(0, SHOWN);
    if (top.length === 0) return card.hide();

    const precision = top[0].revenue >= 10_000 ? 'whole' : 'exact';
    card.show(
      rankedList(top.map((row) => ({
        name: by === 'sku' ? `SKU ${row.sku}` : row.product,
        size: row[order],
        value: order === 'units' ? format.number(row.units, 2) : format.money(row.revenue, currency, precision),
      }))),
      { note: `By ${order}`, rows: top, actions: segmented('Rank products by', RANKINGS, order, (rank) => state.set({ rank })) },
    );
  });
}
