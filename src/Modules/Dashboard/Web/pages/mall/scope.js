import { button, choice, get, h, patch, query, rangePicker, state, time } from '../../lib/index.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../lib/api.js').QueryParams} QueryParams */

/** @typedef {{ rows: Row[], against: string | null }} Compared `against` names the earlier period. */

/**
 * What the mall page is looking at.
 * @typedef {object} Scope
 * @property {import('../../lib/index.js').Range} range
 * @property {Row} venue As `/api/v1/venues` describes it.
 * @property {boolean} isOnlyCounted It has a door counter and no sensors.
 * @property {import('./floor-plan.js').Plan | null} plan
 * @property {string | null} area The one that was clicked.
 * @property {string[]} inArea Keeps a query to that area, if there is one.
 * @property {(dataset: string, params: QueryParams, signal: AbortSignal) => Promise<Row[]>} rows Of the venue, within the range.
 * @property {(dataset: string, params: QueryParams, since: string, signal: AbortSignal) => Promise<Compared>} compared The same
 * beside an earlier period, if the figures that began on the day `since` cover one.
 * @property {(params: QueryParams, signal: AbortSignal) => Promise<Row[]>} occupancy Of the venue, now.
 */

/** @typedef {(view: import('../../lib/index.js').View, scope: () => Promise<Scope>) => void} AddCard */

/** Counting people reads every trace of the range, so these cards follow a live stream at a walking pace. */
export const STEADY = { topics: ['traffic'], rest: 10_000 };

/** @type {Record<string, string>} */
const BASELINES = { 'last-year': 'last year', previous: 'the period before' };

const COMPARISONS = [
  { value: 'auto', label: 'Against last year, if known' },
  { value: 'previous', label: 'Against the period before' },
  { value: 'none', label: 'No comparison' },
];

export const NO_AREA = '(no area)';

/** Chooses an area, or lets it go again. @param {string} area */
export const toggleArea = (area) => state.toggle('area', area);

/**
 * Last year where there are figures for it, else the period before. Sensors and counters each began on a day of their own.
 * @param {import('../../lib/index.js').Range} range
 * @param {string} since
 */
function baselineOf({ bounds, from, days }, since) {
  const wanted = state.get('compare');
  const covers = (/** @type {number} */ daysBack) => time.addDays(from, -daysBack) >= since;
  if (!bounds.from || wanted === 'none') return undefined;
  if (wanted !== 'previous' && covers(364)) return 'last-year';
  return covers(Math.max(7, days)) ? 'previous' : undefined;
}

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
    const found = new Map((await get('venues', {}, signal)).map((/** @type {Row} */ venue) => [nameOf(venue), venue]));
    const venues = [...new Set([...before.map(nameOf), ...found.keys()])].flatMap((name) => found.get(name) ?? []);
    const sources = (/** @type {Row[]} */ some) => some.map((venue) => [nameOf(venue), !venue.first_sighting, !venue.first_count]).join();
    known = Promise.resolve(venues);
    if (sources(venues) !== sources(before)) view.refresh();
    const options = venues.map((venue) => ({ value: nameOf(venue), label: nameOf(venue) || 'No venue' }));
    const area = state.get('area');
    patch(
      controls,
      options.length > 1 && choice('Venue', options, nameOf(chosen(venues)), (venue) => state.set({ venue, area: null })),
      choice('Compare', COMPARISONS, state.get('compare') === 'last-year' ? 'auto' : state.get('compare') ?? 'auto',
        (compare) => state.set({ compare: compare === 'auto' ? null : compare })),
      area && button({ text: `${area} ×`, label: `Stop showing only ${area}`, onclick: () => toggleArea(area) }),
    );
  });

  const currentRange = rangePicker(view, { dataset: 'traffic', measure: 'readings,entries', usual: 'day' });
  return async () => {
    const [range, venue, area] = [await currentRange(), chosen(await known), state.get('area')];
    const within = (/** @type {QueryParams} */ params) => ({ ...params, where: [`venue=${nameOf(venue)}`, ...(params.where ?? [])] });
    /** @type {Scope['rows']} */
    const rows = (dataset, params, signal) => query(dataset, { ...range.bounds, ...within(params) }, signal);
    return {
      range,
      venue: venue ?? {},
      isOnlyCounted: Boolean(venue?.first_count && !venue.first_sighting),
      plan: venue?.plan ?? null,
      area,
      inArea: area ? [`area=${area}`] : [],
      rows,
      async compared(dataset, params, since, signal) {
        const compare = baselineOf(range, since);
        return { rows: await rows(dataset, { ...params, compare }, signal), against: compare ? BASELINES[compare] : null };
      },
      occupancy: (params, signal) => query('occupancy', within(params), signal),
    };
  };
}
