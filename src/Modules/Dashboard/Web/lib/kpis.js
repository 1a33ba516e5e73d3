import { h, svg } from './dom.js';
import * as format from './format.js';

/**
 * @typedef {object} Kpi
 * @property {string} label
 * @property {string} value
 * @property {number | null} [change] Against the period before: 0.05 is 5% more.
 * @property {string} [changeText] In place of the percentage.
 * @property {boolean} [lowerIsBetter]
 * @property {string} [note]
 * @property {string} [href] Where the value leads.
 * @property {(number | null)[]} [trend] Drawn as a small line.
 * @property {import('./controls.js').Tone} [tone] Colours the value.
 */

/**
 * A row of headline figures, for a `bare` card.
 * @param {(Kpi | false | null | undefined)[]} figures
 */
export function kpis(figures) {
  return h('dl', { class: 'kpis' }, figures.map((kpi) => kpi && h(
    'div',
    { class: 'kpi', 'data-kpi': kpi.label },
    h('dt', null, kpi.label),
    h('dd', { class: `kpi-value ${kpi.tone ?? ''}`, style: { '--letters': kpi.value.length } },
      kpi.href ? h('a', { href: kpi.href }, kpi.value) : kpi.value),
    h('dd', { class: 'kpi-note' }, changeBadge(kpi), kpi.note && h('span', null, kpi.note)),
    kpi.trend && kpi.trend.length > 2 && h('dd', { class: 'kpi-trend' }, sparkline(kpi.trend)),
  )));
}

/** @param {Pick<Kpi, 'change' | 'changeText' | 'lowerIsBetter'>} figure */
export function changeBadge({ change: by, changeText, lowerIsBetter = false }) {
  if (by == null) return null;
  const text = changeText ?? format.percent(Math.abs(by), Math.abs(by) < 10 ? 1 : 0);
  if (!/[1-9]/.test(text)) return h('span', { class: 'badge plain' }, 'No change');
  return h(
    'span',
    { class: `badge ${by < 0 === lowerIsBetter ? 'good' : 'bad'}` },
    h('span', { role: 'img', 'aria-label': by > 0 ? 'up' : 'down', class: 'arrow' }, by > 0 ? '▲' : '▼'),
    text,
  );
}

/** @param {(number | null)[]} values */
function sparkline(values) {
  const known = values.filter((value) => value !== null);
  const most = Math.max(...known);
  // The scale spans at least half of the top value, so that a steady figure looks steady.
  const least = Math.min(most / 2, ...known);
  const points = values.flatMap((value, index) => value === null
    ? []
    : [[(100 * index) / (values.length - 1), 28 - (26 * (value - least)) / (most - least || 1)].map((at) => at.toFixed(1))]);
  return points.length > 1 && svg(
    'svg',
    { viewBox: '0 0 100 30', preserveAspectRatio: 'none', 'aria-hidden': 'true' },
    svg('polygon', { points: `${points[0][0]},30 ${points.join(' ')} ${points[points.length - 1][0]},30` }),
    svg('polyline', { points: points.join(' ') }),
  );
}
