import { format, h, rankedList, segmented, state } from '../../lib/index.js';
import { floorPlan } from './floor-plan.js';
import { toggleArea } from './scope.js';

// People leave without a sighting to tell of it, so these also poll.
const LIVE = { topics: ['traffic'], rest: 2000, poll: 15_000 };
const MOST_AREAS = 12;

/** @type {Record<string, string>} */
const STATE_COLOURS = { crowded: 'var(--bad)', busy: 'var(--series-3)', quiet: 'var(--series-2)' };

/** How full an area is: 1 at its limit. @param {import('../../lib/index.js').Row} row */
const load = (row) => row.occupancy / (row.limit ?? Infinity);

/** @type {import('./scope.js').AddCard} */
export function addFloorPlan(view, scope) {
  view.card({ title: 'Floor plan', span: 8, optional: true, ...LIVE }, async (card, signal) => {
    const { plan, area, rows, occupancy } = await scope();
    if (!plan) return card.hide();
    const present = await occupancy({}, signal);
    const shown = state.get('heat') ?? (present.some((row) => row.occupancy > 0) ? 'now' : 'period');
    const isNow = shown === 'now';
    const seen = isNow ? present : await rows('traffic', { by: 'area', measures: 'visitors' }, signal);
    const drawn = new Set(plan.features.map(({ properties }) => properties.name?.toLowerCase()));
    const areas = seen.filter((row) => row.area && drawn.has(row.area.toLowerCase()));
    const most = Math.max(1, ...areas.map((row) => row.visitors ?? 0));
    const readings = new Map(areas.map((row) => [row.area.toLowerCase(), isNow
      ? { heat: Math.min(1, load(row)), value: format.number(row.occupancy), isCrowded: row.state === 'crowded' }
      : { heat: row.visitors / most, value: format.number(row.visitors) }]));
    const options = [{ value: 'now', label: 'Now' }, { value: 'period', label: 'Period' }];
    const room = card.element.clientWidth || view.root.clientWidth;
    const subject = isNow ? 'People in each area now' : 'Visitors to each area in the period';
    card.show(
      [
        floorPlan(plan, readings, { room, chosen: area, choose: toggleArea }),
        areas.length > 0 && h('p', { class: 'mall-scale note' }, '0', h('i'), isNow ? 'at its limit' : format.counted(most, 'visitor')),
      ],
      {
        note: isNow || areas.length > 0 ? subject : 'Nobody was seen in these areas in the period',
        rows: areas,
        actions: segmented('Colour the plan by', options, shown, (heat) => state.set({ heat })),
      },
    );
  });
}

/** @type {import('./scope.js').AddCard} */
export function addCrowding(view, scope) {
  view.card({ title: 'Crowding', span: 4, optional: true, ...LIVE }, async (card, signal) => {
    const { plan, range, area, occupancy } = await scope();
    const areas = (await occupancy({}, signal)).sort((one, other) => load(other) - load(one));
    if (!areas.some((row) => row.occupancy > 0)) {
      return plan && range.isOpen && !range.isEmpty ? card.empty('Nobody is in any area right now.') : card.hide();
    }
    const crowded = areas.filter((row) => row.state === 'crowded').length;
    card.show(
      rankedList(areas.slice(0, MOST_AREAS).map((row) => ({
        name: row.area,
        size: Math.min(1, load(row)),
        value: `${format.number(row.occupancy)} of ${format.number(row.limit)}`,
        aside: format.words(row.state),
        colour: STATE_COLOURS[row.state],
        chosen: row.area === area,
        onclick: () => toggleArea(row.area),
      })), { largest: 1 }),
      {
        note: crowded > 0 ? `${format.counted(crowded, 'area is', 'areas are')} over the limit` : 'Every area is within its limit',
        rows: areas,
      },
    );
  });
}
