import { badge, choice, format, get, kpis, patch, query, segmented, session, state, table } from '../../lib/index.js';
import { plotCard } from './plots.js';

/** @typedef {import('../../lib/index.js').Row} Row */

const POLL_MS = 5000;
const HOUR_MS = 3_600_000;

/** `live` is this process's own readings. The others are stored, for any node. */
const SPANS = [
  { value: 'live', label: 'Live', hours: 0, window: '' },
  { value: '6h', label: '6 hours', hours: 6, window: '1m' },
  { value: '2d', label: '2 days', hours: 48, window: '15m' },
  { value: '30d', label: '30 days', hours: 720, window: '1h' },
];

/** @type {Record<string, import('../../lib/controls.js').Tone>} */
const TONES = { down: 'bad', degraded: 'warn', working: 'good' };

/** @param {number | null} value */
const percent = (value) => format.percent(value == null ? null : value / 100, 0);

/** @param {number | null} value */
const degrees = (value) => (value == null ? 'No sensor' : `${format.number(value)} °C`);

/** @param {number | null} value */
const count = (value) => format.number(value, 1);

/** @type {import('./plots.js').Plot[]} */
const PLOTS = [
  {
    title: 'Load against ingest rate',
    span: 12,
    left: { spell: percent, max: 100, series: { cpu_percent: 'Processor', memory_percent: 'Memory' } },
    right: { spell: count, filled: true, series: { events_per_second: 'Events a second' } },
  },
  {
    title: 'Pipeline',
    left: { spell: (value) => `${count(value)} ms`, series: { batch_ms: 'Batch time', sink_ms: 'In the store' } },
    right: { spell: count, filled: true, series: { queue_depth: 'Records waiting' } },
  },
  { title: 'Network', left: { spell: (value) => `${format.bytes(value)}/s`, series: { net_received: 'Received', net_sent: 'Sent' } } },
  { title: 'Size', left: { spell: format.bytes, series: { state_bytes: 'Store', process_bytes: 'Process memory' } } },
  { title: 'Temperature', optional: true, left: { spell: degrees, series: { cpu_celsius: 'Processor', gpu_celsius: 'Graphics card' } } },
  { title: 'Kafka lag', optional: true, left: { spell: count, series: { kafka_lag: 'Messages behind' } } },
  { title: 'Publishing delay', optional: true, left: { spell: format.duration, series: { publish_delay_seconds: 'Slowest publisher' } } },
];

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'System',
  icon: 'M3 12h4l2.5-6.5 5 13L17 12h4',
  order: 90,
  available: async () => !session.stores,
  mount(view) {
    const system = shared(() => get('system', {}, view.signal));
    const chosen = () => SPANS.find((span) => span.value === state.get('span')) ?? SPANS[0];
    const history = shared(async () => {
      const { hours, window } = chosen();
      if (!hours) return (await system()).readings;
      const from = new Date(Date.now() - hours * HOUR_MS).toISOString();
      const rows = await query('host', { by: 'node', window, from }, view.signal);
      return rows.map(({ window_start: time, ...figures }) => ({ time, ...figures }));
    });
    const nodes = async () => [...new Set((await history()).flatMap((/** @type {Row} */ row) => row.node ?? []))].sort();
    const node = async () => {
      const [known, own] = [await nodes(), (await system()).node];
      return [state.get('node'), own].find((name) => known.includes(name)) ?? known[0] ?? own;
    };
    const readings = async () => {
      const name = await node();
      return (await history()).filter((/** @type {Row} */ row) => (row.node ?? name) === name);
    };

    view.live({}, async () => {
      const spans = () => segmented('Period', SPANS, chosen().value, (value) => state.set({ span: value === 'live' ? null : value }));
      patch(view.toolbar, spans());
      const options = (await nodes()).map((name) => ({ value: name, label: name }));
      if (options.length > 1) patch(view.toolbar, spans(), choice('Node', options, await node(), (value) => state.set({ node: value })));
    });
    view.card({ title: 'Now', bare: true, poll: POLL_MS }, async (card) => showNow(card, await system()));
    const [load, ...others] = PLOTS;
    plotCard(view, load, readings, POLL_MS);
    view.card(
      { title: 'Parts', poll: POLL_MS },
      async (card, signal) => showParts(card, await get('status', {}, signal), (await system()).node),
    );
    for (const plot of others) plotCard(view, plot, readings, POLL_MS);
    view.card({ title: 'Sensors', span: 4, optional: true, poll: POLL_MS }, async (card) => showSensors(card, (await system()).sensors));
  },
};

/**
 * Lets the cards of one refresh share a request.
 * @param {() => Promise<any>} load
 */
function shared(load) {
  /** @type {{ at: number, address: string, answer: Promise<any> } | undefined} */
  let last;
  return () => {
    if (!last || last.address !== location.search || Date.now() - last.at > 1000) {
      last = { at: Date.now(), address: location.search, answer: load() };
    }
    return last.answer;
  };
}

/**
 * @param {import('../../lib/index.js').Card} card
 * @param {{ readings: Row[], limits: Record<string, Row> }} system
 */
function showNow(card, { readings, limits }) {
  const now = readings.at(-1);
  if (!now) return card.empty('No readings yet.');

  /** @type {(label: string, measure: string, spell: (value: number | null) => string) => import('../../lib/kpis.js').Kpi} */
  const figure = (label, measure, spell) => {
    const isPast = (/** @type {string} */ limit) => now[measure] > (limits[measure]?.[limit] ?? Infinity);
    return {
      label,
      value: spell(now[measure]),
      tone: isPast('critical') ? 'bad' : isPast('warning') ? 'warn' : now[measure] == null ? 'plain' : undefined,
      note: isPast('critical') ? 'Critical' : isPast('warning') ? 'High' : undefined,
      trend: readings.map((row) => row[measure]),
    };
  };
  card.show(kpis([
    figure('Events a second', 'events_per_second', count),
    figure('Processor', 'cpu_percent', percent),
    figure('Memory', 'memory_percent', percent),
    figure('Disk', 'disk_percent', percent),
    figure('Processor heat', 'cpu_celsius', degrees),
    figure('Graphics heat', 'gpu_celsius', degrees),
  ]));
}

/**
 * @param {import('../../lib/index.js').Card} card
 * @param {Row[]} parts
 * @param {string} node
 */
function showParts(card, parts, node) {
  const rank = (/** @type {Row} */ part) => Object.keys(TONES).indexOf(part.condition);
  const rows = [...parts].sort((one, other) => rank(one) - rank(other));
  const ailing = rows.filter((part) => part.condition !== 'working').length;
  card.show(table('Parts of this server', [
    { title: 'Part', cell: (part) => part.component },
    { title: 'Condition', cell: (part) => badge(format.words(part.condition), TONES[part.condition]) },
    { title: 'Since', cell: (part) => format.instant(part.since) },
    { title: 'Detail', wrap: true, cell: (part) => part.detail ?? '' },
  ], rows), {
    note: ailing ? `${format.counted(ailing, 'part needs', 'parts need')} attention on ${node}` : `All working on ${node}`,
    rows,
  });
}

/**
 * @param {import('../../lib/index.js').Card} card
 * @param {Row[]} sensors
 */
function showSensors(card, sensors) {
  if (sensors.length === 0) return card.hide();
  card.show(table('Temperature sensors', [
    { title: 'Sensor', cell: (sensor) => sensor.sensor },
    { title: 'Chip', cell: (sensor) => sensor.chip.toUpperCase() },
    { title: 'Now', numeric: true, cell: (sensor) => degrees(sensor.celsius) },
  ], sensors), { rows: sensors });
}
