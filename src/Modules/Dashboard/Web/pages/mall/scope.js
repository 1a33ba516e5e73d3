import { button, choice, get, h, patch, query, rangePicker, state } from '../../lib/index.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../lib/api.js').QueryParams} QueryParams */

/**
 * What the mall page is looking at.
 * @typedef {object} Scope
 * @property {import('../../lib/index.js').Range} range
 * @property {import('./floor-plan.js').Plan | null} plan
 * @property {string | null} area The one that was clicked.
 * @property {string[]} inArea Keeps a query to that area, if there is one.
 * @property {(dataset: string, params: QueryParams, signal: AbortSignal) => Promise<Row[]>} rows Of the venue, within the range.
 * @property {(params: QueryParams, signal: AbortSignal) => Promise<Row[]>} occupancy Of the venue, now.
 */

/** @typedef {(view: import('../../lib/index.js').View, scope: () => Promise<Scope>) => void} AddCard */

/** Counting people reads every trace of the range, so these cards follow a live stream at a walking pace. */
export const STEADY = { topics: ['traffic'], rest: 10_000 };

export const NO_AREA = '(no area)';

/** Chooses an area, or lets it go again. @param {string} area */
export const toggleArea = (area) => state.toggle('area', area);

/**
 * Adds the range picker and, where there are several, the choice of venue.
 * @param {import('../../lib/index.js').View} view
 * @returns {() => Promise<Scope>}
 */
export function mallScope(view) {
  const controls = view.toolbar.appendChild(h('div', { class: 'row' }));
  /** @type {Promise<Row[]>} */
  let known = get('venues', {}, view.signal);
  const nameOf = (/** @type {Row | undefined} */ venue) => venue?.venue ?? '';
  const chosen = (/** @type {Row[]} */ venues) => venues.find((venue) => nameOf(venue) === state.get('venue')) ?? venues[0];

  view.live(STEADY, async (signal) => {
    const before = await known.catch(() => []);
    // Venues keep their places, so that the page does not jump to another as sightings come in.
    const added = (await get('venues', {}, signal)).filter((/** @type {Row} */ venue) => !before.map(nameOf).includes(nameOf(venue)));
    const venues = [...before, ...added];
    known = Promise.resolve(venues);
    if (added.length > 0) view.refresh();
    const options = venues.map((venue) => ({ value: nameOf(venue), label: nameOf(venue) || 'No venue' }));
    const area = state.get('area');
    patch(
      controls,
      options.length > 1 && choice('Venue', options, nameOf(chosen(venues)), (venue) => state.set({ venue, area: null })),
      area && button({ text: `${area} ×`, label: `Stop showing only ${area}`, onclick: () => toggleArea(area) }),
    );
  });

  const currentRange = rangePicker(view, { dataset: 'traffic', measure: 'readings', usual: 'day' });
  return async () => {
    const [range, venue, area] = [await currentRange(), chosen(await known), state.get('area')];
    const within = (/** @type {QueryParams} */ params) => ({ ...params, where: [`venue=${nameOf(venue)}`, ...(params.where ?? [])] });
    return {
      range,
      plan: venue?.plan ?? null,
      area,
      inArea: area ? [`area=${area}`] : [],
      rows: (dataset, params, signal) => query(dataset, { ...range.bounds, ...within(params) }, signal),
      occupancy: (params, signal) => query('occupancy', within(params), signal),
    };
  };
}
