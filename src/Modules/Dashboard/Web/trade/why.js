import { format, get, h, segmented, state } from '../lib/index.js';
import { addressOf } from './links.js';

/** @typedef {import('./scope.js').Scope} Scope */
/** @typedef {{ name: string, change: number, value: string | null, rate: number | null }} Step */
/** @typedef {{ dimension: string, values: string[] }} Filter */
/** @typedef {{ text: string, amount: number | null, where: Filter[] | null }} Phrase */
/** @typedef {{ before: number, change: number, splits: { by: string, steps: Step[] }[], phrases: Phrase[] }} Why */

/** @type {Record<string, string>} */
const SPLITS = {
  store: 'Store',
  category: 'Category',
  product: 'Product',
  sku: 'Product',
  basket: 'Basket',
  estate: 'Openings',
};

/**
 * The sentence that says what moved. Call the result to add its waterfall, wherever that belongs.
 * @param {import('./headline.js').Sales} sales
 */
export function addWhy({ view, scope: currentScope }) {
  const sentence = view.card({ title: 'Why', bare: true, optional: true }, () => {});
  const title = 'What moved';
  return () =>
    view.card({ title, span: 5.5, optional: true, topics: ['sales'], rest: 5000 }, async (card, signal) => {
      const scope = await currentScope();
      // The split by item costs the most, so its steps are fetched only once it is chosen.
      const by = ['product', 'sku'].find((name) => name === state.get('split')) ?? 'store';
      /** @type {Why | null} */
      const why = scope.isCompared ? await get('trade/why', { ...scope.words, by }, signal) : null;
      if (why)
        sentence.show(
          h(
            'p',
            { class: 'why' },
            why.phrases.map((phrase) => spellPhrase(scope, phrase)),
          ),
        );
      else sentence.hide();
      if (!why || why.splits.length === 0) return card.hide();

      const draw = () => {
        const split = why.splits.find((each) => each.by === state.get('split')) ?? why.splits[0];
        const options = why.splits.map((each) => ({ value: each.by, label: SPLITS[each.by] }));
        const choose = (/** @type {string} */ chosen) => {
          state.note({ split: chosen });
          if (why.splits.some((each) => each.by === chosen && each.steps.length === 0)) card.reload();
          else draw();
        };
        card.show(waterfall(scope, why, split.by, split.steps), {
          actions: options.length > 1 && segmented('Split the change by', options, split.by, choose),
          rows: split.steps.map(({ name, change }) => ({ [split.by]: name, change })),
        });
      };
      draw();
    });
}

/**
 * @param {Scope} scope
 * @param {Phrase} phrase
 */
function spellPhrase({ money }, { text, amount, where }) {
  if (amount !== null) return h('b', null, money(amount, amount >= 100 ? 'whole' : 'exact'));
  const named = where?.at(-1);
  if (!where || !named) return text;
  const path = Object.fromEntries(where.map(({ dimension, values }) => [dimension, values]));
  return h('a', { href: addressOf(named.dimension, named.values[0], path) }, text);
}

/**
 * Each bar starts where the one above it ended, and the last one is their sum.
 * @param {Scope} scope
 * @param {Why} why
 * @param {string} by
 * @param {Step[]} steps
 */
function waterfall({ money }, why, by, steps) {
  let reached = 0;
  const bars = steps.map((step) => ({ ...step, from: reached, to: (reached += step.change) }));
  const [low, high] = [Math.min(0, ...bars.map(({ to }) => to)), Math.max(0, ...bars.map(({ to }) => to))];
  const place = (/** @type {number} */ amount) => `${(100 * (amount - low)) / (high - low || 1)}%`;
  const precision = high - low >= 1000 ? 'whole' : 'exact';
  // The last step takes up what rounding leaves, so that the figures on the page add up too.
  const round = (/** @type {number} */ amount) => Number(amount.toFixed(precision === 'whole' ? 0 : 2));
  const others = bars.slice(0, -1).reduce((sum, { change }) => sum + round(change), 0);
  for (const last of bars.slice(-1)) last.change = round(round(why.change) - others);
  const signed = (/** @type {number} */ amount, /** @type {string} */ text) =>
    /[1-9]/.test(text) ? `${amount > 0 ? '+' : '−'}${text}` : text;
  const total = {
    name: 'In all',
    change: why.change,
    value: null,
    rate: why.before ? why.change / Math.abs(why.before) : null,
    from: 0,
    to: why.change,
  };

  return h(
    'ol',
    { class: 'waterfall', style: { '--zero': place(0) } },
    [...bars, total].map(({ name, change, value, rate, from, to }) =>
      h(
        'li',
        { class: change < 0 ? 'falls' : 'rises' },
        value === null ? h('span', { title: name }, name) : h('a', { href: addressOf(by, value), title: name }, name),
        h(
          'span',
          { class: 'waterfall-track' },
          h('i', { style: { left: place(Math.min(from, to)), right: `calc(100% - ${place(Math.max(from, to))})` } }),
        ),
        h('b', null, signed(change, money(Math.abs(change), precision))),
        h(
          'span',
          { class: 'note' },
          rate !== null && signed(rate, format.percent(Math.abs(rate), Math.abs(rate) < 10 ? 1 : 0)),
        ),
      ),
    ),
  );
}
