import { button, chart, colour, format, h, keep, messageOf, query, send, session, table, time, toast } from '../../lib/index.js';
import { STEADY } from './scope.js';

/** @typedef {import('../../lib/index.js').Row} Row */

/** @type {import('./scope.js').AddCard} */
export function addEntries(view, scope) {
  const plot = chart(view, { label: 'Entries over time' });
  view.card({ title: 'Entries', span: 8, optional: true, ...STEADY }, async (card, signal) => {
    const { range, venue, inArea, compared } = await scope();
    if (!venue.first_count) return card.hide();
    const { window } = range;
    const { rows, against } = await compared('traffic', { window, measures: 'entries', where: inArea }, venue.first_count, signal);
    const counted = rows.filter((row) => row.entries !== null);
    if (counted.length === 0) return inArea.length > 0 ? card.hide() : card.empty('The counter reported nothing in this period.');

    const byStart = new Map(rows.map((row) => [row.window_start.slice(0, 16), row]));
    const [first, last] = [counted[0], counted[counted.length - 1]].map((row) => time.minutesOf(row.window_start));
    const starts = time.windowsBetween(time.fromMinutes(first), time.fromMinutes(last + 1), window);
    const values = (/** @type {string} */ measure) => starts.map((start) => byStart.get(start)?.[measure] ?? null);
    const hasGaps = values('entries').includes(null);
    card.show(plot.draw({
      legend: {},
      xAxis: {
        type: 'category',
        data: starts.map((start) => format.windowName(start, window, true)),
        axisLabel: {
          formatter: (/** @type {string} */ _, /** @type {number} */ index) =>
            (window === '1h' && range.days > 1 ? `${format.wallClock(starts[index], { weekday: 'short' })} ` : '')
              + format.windowName(starts[index], window),
        },
      },
      yAxis: { type: 'value', minInterval: 1 },
      series: [
        { type: 'bar', name: 'Entries', data: values('entries') },
        ...(against ? [{ type: 'line', name: format.words(against), color: colour('muted'), data: values('entries_before') }] : []),
      ],
    }), {
      note: `People who came in, per ${window === '1h' ? 'hour' : window}${hasGaps ? '. A gap is a time with no count' : ''}`,
      rows,
    });
  });
}

/** @type {import('./scope.js').AddCard} */
export function addDoors(view, scope) {
  view.card({ title: 'Doors', span: 4, optional: true, ...STEADY }, async (card, signal) => {
    const { range, venue, inArea, rows } = await scope();
    if (!venue.first_count) return card.hide();
    const [doors, [totals]] = await Promise.all([
      rows('traffic', { by: 'door', measures: 'entries,exits', where: inArea }, signal),
      rows('traffic', { measures: 'entries,exits,counter_coverage', where: inArea }, signal),
    ]);
    if (doors.length === 0) return card.hide();
    // Those who are still inside have not gone out yet.
    const isSettled = !range.isOpen || range.days > 7;
    const drift = isSettled && totals.exits && totals.entries ? totals.exits / totals.entries - 1 : 0;
    card.show([
      table('Doors', [
        { title: 'Door', cell: (row) => row.door ?? 'Unnamed' },
        { title: 'People in', numeric: true, cell: (row) => format.number(row.entries) },
        { title: 'People out', numeric: true, cell: (row) => format.number(row.exits) },
      ], doors),
      Math.abs(drift) >= 0.005 && h('p', { class: 'note mall-remark' },
        `${format.percent(Math.abs(drift))} ${drift < 0 ? 'fewer' : 'more'} were counted out than in. `,
        'For the number inside, each day’s exits are scaled to match its entries.'),
      totals.counter_coverage < 1 && h('p', { class: 'note mall-remark' },
        `Only ${format.percent(totals.counter_coverage, 0)} of the doors’ days were counted: a door was silent, so entries are too low.`),
    ], { rows: doors });
  });
}

/** @type {import('./scope.js').AddCard} */
export function addCalibration(view, scope) {
  const people = /** @type {HTMLInputElement} */ (keep(h('input', { type: 'number', min: 0, step: 1, required: true })));
  view.card({ title: 'How people are estimated', span: 4, optional: true, ...STEADY, rest: 30_000 }, async (card, signal) => {
    const { venue, area } = await scope();
    if (!venue.first_sighting) return card.hide();
    const [fit] = await query('calibration', { where: [`venue=${venue.venue ?? ''}`] }, signal);
    const place = area ?? venue.venue;

    async function addHeadCount() {
      if (!people.reportValidity()) return;
      try {
        await send('POST', 'counts', { body: { store: place, head_count: people.valueAsNumber } });
        toast(`Noted: ${format.counted(people.valueAsNumber, 'person', 'people')}`);
        people.value = '';
        card.reload();
      } catch (error) {
        toast(messageOf(error), 'bad');
      }
    }

    card.show([
      fit
        ? h('p', null,
          'The sensors’ estimate is multiplied by ', h('b', null, format.number(fit.factor, 2)), `, to match the ${fit.source}. `,
          'It is then off by ', h('b', null, `${format.number(fit.error, 1)} people`), ` (${format.percent(fit.relative_error, 0)}) `,
          `on average, over ${format.counted(fit.samples, 'comparison')}.`)
        : h('p', null,
          'Sensors hear devices, and miss people who carry none. The estimate is not calibrated: ',
          'add a door counter, or count heads two or more times, at quiet and busy moments.'),
      session.isAdmin && h(
        'form',
        { class: 'mall-head-count', onsubmit: (/** @type {Event} */ event) => (event.preventDefault(), addHeadCount()) },
        h('label', null, `People in ${place ?? 'the venue'} right now`, people),
        button({ text: 'Add head count', onclick: addHeadCount }),
      ),
    ]);
  });
}
