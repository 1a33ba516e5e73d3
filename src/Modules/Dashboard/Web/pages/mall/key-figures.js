import { format, kpis } from '../../lib/index.js';
import { STEADY } from './scope.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {{ rows: Row[], against: string | null }} Compared */

const SENSED = 'visitors,visits,passerby_days,capture_rate,avg_dwell_seconds,returning_visitors';

/** @type {Compared} */
const NOTHING = { rows: [], against: null };

/**
 * A figure's change and what it is against, else another note.
 * @param {Compared} answer
 * @param {string} measure
 * @param {string} otherwise
 */
function trend({ rows: [row], against }, measure, otherwise) {
  const change = row[`${measure}_change`];
  return { change, note: change == null ? otherwise : `on ${against}` };
}

/** @type {import('./scope.js').AddCard} */
export function addKeyFigures(view, scope) {
  view.card({ title: 'Key figures', bare: true, ...STEADY, rest: 5000, poll: 30_000 }, async (card, signal) => {
    const { range, venue, area, inArea, rows, compared, occupancy } = await scope();
    /** @type {(since: string | null, measures: string) => Promise<Compared> | Compared} */
    const ask = (since, measures) => (since ? compared('traffic', { measures, where: inArea }, since, signal) : NOTHING);
    const [doors, sensors, [inside], [now], stores] = await Promise.all([
      ask(venue.first_count, 'entries'),
      ask(venue.first_sighting, SENSED),
      rows('traffic', { measures: 'people,peak_occupancy', where: inArea }, signal),
      occupancy({ by: 'venue', where: inArea }, signal),
      venue.first_sighting ? [] : rows('conversion', { measures: 'visitors,transactions', where: inArea }, signal),
    ]);
    const [[counted], [sensed], [store]] = [doors.rows, sensors.rows, stores];
    const isLive = now?.occupancy > 0 || (range.isOpen && (venue.first_sighting || now));
    card.show(kpis([
      isLive && { label: 'Here now', value: format.number(now?.occupancy ?? 0), note: `people${area ? ` in ${area}` : ''}, estimated` },
      counted?.entries != null
        && { label: 'Entries', value: format.number(counted.entries), ...trend(doors, 'entries', 'people counted at the door') },
      store && { label: 'Conversion', value: format.percent(store.transactions / store.visitors), note: 'purchases per entry' },
      ...(sensed ? sensedFigures(sensors) : []),
      (sensed ? counted?.entries == null : inside.people != null) && {
        label: 'Peak occupancy',
        value: format.number(inside.peak_occupancy),
        note: `${sensed ? 'devices' : 'people'} at once; ${format.number(inside.people, 1)} people on average`,
      },
    ]));
  });
}

/** @param {Compared} answer */
function sensedFigures(answer) {
  const [row] = answer.rows;
  return [
    { label: 'Visitors', value: format.number(row.visitors), ...trend(answer, 'visitors', format.counted(row.visits, 'visit')) },
    {
      label: 'Capture rate',
      value: format.percent(row.capture_rate),
      ...trend(answer, 'capture_rate', `${format.number(row.passerby_days)} passed by`),
    },
    { label: 'Average dwell', value: format.duration(row.avg_dwell_seconds), ...trend(answer, 'avg_dwell_seconds', 'per visit') },
    {
      label: 'Returning',
      value: format.percent(row.visitors ? row.returning_visitors / row.visitors : null),
      note: `${format.number(row.returning_visitors)} had been before`,
    },
  ];
}
