import { chart, colour, format, h, keep, patch, query, time } from '../../lib/index.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../trade/scope.js').Scope} Scope */

const MINUTES = 60;
const MINUTE_MS = 60_000;
const ASKED = { window: '1m', measures: 'orders,revenue,avg_order,return_rate' };

/** @type {{ label: string, measure: string, isRatio?: boolean, spell: (value: number | null, currency: string | null) => string }[]} */
const PANELS = [
  { label: 'Orders', measure: 'orders', spell: (value) => format.number(value) },
  { label: 'Revenue', measure: 'revenue', spell: format.money },
  { label: 'Average order', measure: 'avg_order', isRatio: true, spell: format.money },
  { label: 'Refunds, share of receipts', measure: 'return_rate', isRatio: true, spell: (value) => format.percent(value) },
];

/** @param {import('../../trade/headline.js').Sales} sales */
export function addPerMinute({ view, scope: currentScope }) {
  const panels = PANELS.map((panel) =>
    ({ ...panel, latest: h('strong'), plot: chart(view, { label: `${panel.label} per minute`, height: 6 }) }));
  const strip = keep(h('div', { class: 'sales-minutes' }, panels.map(({ label, latest, plot }) =>
    h('div', null, h('div', null, h('h3', null, label), latest), plot.element))));

  view.card({ title: 'Minute by minute', span: 6, optional: true, topics: ['sales'], poll: 20_000, rest: 1000 }, async (card, signal) => {
    const scope = await currentScope();
    const { data, days } = scope.period;
    const isLive = data?.has_times && data.last >= data.today && days.last >= data.today;
    const rows = isLive ? await lastHour(scope, signal) : [];
    const last = rows.at(-1);
    if (!last) return card.hide();

    const offset = time.offsetOf(last.window_start);
    const end = Math.max(minuteOf(last), thisMinute());
    const minutes = Array.from({ length: MINUTES }, (_, index) => end - MINUTES + 1 + index);
    const clocks = minutes.map((minute) => format.clock(time.fromMinutes(minute + offset)));
    const step = MINUTES / 3;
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
    card.show(strip, { rows, note: 'The last 60 minutes' });
  });
}

/** Minutes since 1970, UTC. @param {Row} row */
const minuteOf = (row) => Date.parse(row.window_start) / MINUTE_MS;

const thisMinute = () => Math.floor(Date.now() / MINUTE_MS);

/**
 * @param {Scope} scope
 * @param {AbortSignal} signal
 */
function lastHour({ where }, signal) {
  // A few minutes past now, for tills whose clocks run ahead.
  const [from, to] = [1 - MINUTES, 5].map((minutes) => `${time.fromMinutes(thisMinute() + minutes)}Z`);
  return query('sales', { ...ASKED, from, to, where }, signal);
}
