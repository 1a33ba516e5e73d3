import { get } from '../lib/index.js';
import { catalog } from '../lib/catalog.js';
import { CLOCK_DIMENSIONS, measure } from './words.js';

/** @typedef {import('./scope.js').Scope} Scope */

/** @type {Promise<Set<string>> | undefined} */
let asking;

/** The fields that any sale fills. Those who ask at the same time share one request. */
export function filledFields() {
  asking ??= get('trade/fields')
    .then((/** @type {string[]} */ names) => new Set(names))
    .finally(() => (asking = undefined));
  return asking;
}

/**
 * For a page's `available`.
 * @param {...string} names
 */
export const whenFilled =
  (...names) =>
  async () => {
    const filled = await filledFields();
    return names.some((name) => filled.has(name));
  };

/** @param {Scope} scope */
export const usefulDimensions = ({ fields, period: { data } }) =>
  catalog.sales.dimensions
    .filter((name) => {
      if (CLOCK_DIMENSIONS.includes(name)) return data?.has_times;
      return name === 'weekday' ? (data?.spacing ?? 1) < 7 : name !== 'currency' && fields.has(name);
    })
    .sort((one, other) => placeOf(one) - placeOf(other));

/** Growth is left to the comparison. @param {Scope} scope */
export const usefulMeasures = ({ fields }) =>
  catalog.sales.measures.filter((name) => name !== 'growth' && fields.has(measure(name).needs ?? 'revenue'));

/** From the widest to the narrowest. Clicking a value goes on to the next that the data has. */
export const DRILL = ['region', 'store', 'category', 'subcategory', 'product'];

/** @param {string} dimension */
const placeOf = (dimension) => (DRILL.includes(dimension) ? DRILL.indexOf(dimension) : DRILL.length);
