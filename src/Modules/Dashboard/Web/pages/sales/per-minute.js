import { chart, colour, format, h, keep, patch, time } from '../../lib/index.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('./scope.js').Scope} Scope */

const MINUTES = 60;
const MINUTE_MS = 60_000;
const ASKED = { window: '1m', measures: 'transactions,revenue,avg_transaction,return_rate' };

/** @type {{ label: string, measure: string, isRatio?: boolean, spell: (value: number | null, currency: string | null) => string }[]} */
const PANELS = [
  { label: 'Orders', measure: 'transactions', spell: (value) => format.number(value) },
  { label: 'Revenue', measure: 'revenue', spell: format.money },
  { label: 'Average transaction', measure: 'avg_transaction', isRatio: true, spell: format.money },
  { label: 'Return rate', measure: 'return_rate', isRatio: true, spell: (value) => format.percent(value) },
];

/** @param {import('./page.js').Sales} sales */
export function addPerMinute({ view, scope: currentScope, profile }) {
  const panels = PANELS.map((panel) =>
    ({ ...panel, latest: h('strong'), plot: chart(view, { label: `${panel.label} per minute`, height: 6 }) }));
  const strip = keep(h('div', { class: 'sales-minutes' }, panels.map(({ label, latest, plot }) =>
    h('div', null, h('div', null, h('h3', null, label), latest), plot.element))));

  view.card({ title: 'Minute by minute', optional: true, topics: ['sales'], poll: 20_000, rest: 1000 }, async (card, signal) => {
    const scope = await currentScope();
    const live = scope.range.isOpen ? await lastHour(scope, signal) : [];
    const rows = live.length === 0 && (await profile.hasTimesOfDay()) ? await closingHour(scope, signal) : live;
    const last = rows.at(-1);
    if (!last) return card.hide();

    const offset = time.offsetOf(last.window_start);
    const end = Math.max(minuteOf(last), rows === live ? thisMinute() : 0);
    const length = rows === live ? MINUTES : Math.max(MINUTES / 4, end - minuteOf(rows[0]) + 1);
    const minutes = Array.from({ length }, (_, index) => end - length + 1 + index);
    const clocks = minutes.map((minute) => format.clock(time.fromMinutes(minute + offset)));
    const step = Math.ceil(length / 3);
    const byMinute = new Map(rows.map((row) => [minuteOf(row), row]));
    // The minute under way would always look like a slump.
    const shown = rows.findLast((row) => minuteOf(row) < thisMinute()) ?? last;

    panels.forEach(({ label, measure, isRatio, spell, latest, plot }, index) => {
      patch(latest, spell(shown[measure], scope.currency), h('span', { class: 'note' }, ` at ${format.clock(shown.window_start)}`));
      plot.draw({
        grid: { top: 4, left: 0, right: 0 },
        tooltip: { valueFormatter: (/** @type {number | null} */ value) => spell(value, scope.currency) },
        xAxis: {
          type: 'category',
          data: clocks,
          axisLabel: { interval: (/** @type {number} */ at) => at % step === Math.floor(step / 2) },
        },
        yAxis: { type: 'value', show: false, max: 'dataMax', min: (/** @type {{ min: number }} */ { min }) => Math.min(0, min) },
        series: [{
          name: label,
          type: 'bar',
          color: colour(`series-${index + 1}`),
          barCategoryGap: '25%',
          itemStyle: { borderRadius: 1 },
          data: minutes.map((minute) => byMinute.get(minute)?.[measure] ?? (isRatio ? null : 0)),
        }],
      });
    });
    card.show(strip, {
      rows,
      note: rows === live ? 'The last 60 minutes' : `The hour up to the period's last sale, on ${format.dateTime(last.window_start)}`,
    });
  });
}

/** Minutes since 1970, UTC. @param {Row} row */
const minuteOf = (row) => Date.parse(row.window_start) / MINUTE_MS;

const thisMinute = () => Math.floor(Date.now() / MINUTE_MS);

/**
 * @param {Scope} scope
 * @param {AbortSignal} signal
 */
function lastHour({ rows }, signal) {
  // A few minutes past now, for tills whose clocks run ahead.
  return rows({ ...ASKED, from: `${time.fromMinutes(thisMinute() - MINUTES + 1)}Z`, to: `${time.fromMinutes(thisMinute() + 5)}Z` }, signal);
}

/**
 * @param {Scope} scope
 * @param {AbortSignal} signal
 */
async function closingHour({ rows }, signal) {
  const day = (await rows({ window: 'day', measures: 'lines' }, signal)).at(-1)?.window_start.slice(0, 10);
  const minutes = day ? await rows({ ...ASKED, from: day, to: time.addDays(day, 1) }, signal) : [];
  return minutes.filter((row) => minuteOf(row) > minuteOf(minutes[minutes.length - 1]) - MINUTES);
}
