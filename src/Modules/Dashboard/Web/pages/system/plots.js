import { chart, format, tooltip } from '../../lib/index.js';

/** @typedef {import('../../lib/index.js').Row} Row */

/**
 * @typedef {object} Axis
 * @property {Record<string, string>} series Each measure's name on the page.
 * @property {(value: number | null) => string} spell
 * @property {number} [max]
 * @property {boolean} [filled]
 */

/**
 * @typedef {object} Plot
 * @property {string} title
 * @property {Axis} left
 * @property {Axis} [right]
 * @property {number} [span]
 * @property {boolean} [optional] Left out while it has nothing to show.
 */

const FEW_POINTS = 20;

/**
 * A card that plots some measures over time, on the browser's clock.
 * @param {import('../../lib/index.js').View} view
 * @param {Plot} plot
 * @param {() => Promise<Row[]>} readings
 * @param {number} poll
 */
export function plotCard(view, { title, left, right, span = 4, optional }, readings, poll) {
  const drawing = chart(view, { label: title, height: span > 6 ? 17 : 13 });
  const axes = right ? [left, right] : [left];
  const all = axes.flatMap((axis, side) => Object.entries(axis.series).map(([measure, name]) => ({ axis, side, measure, name })));

  view.card({ title, span, optional, poll }, async (card) => {
    const rows = await readings();
    const lines = all.filter(({ measure }) => rows.some((row) => row[measure] != null));
    if (lines.length === 0) return optional ? card.hide() : card.empty('No readings in this period.');

    const points = withGaps(rows);
    card.show(drawing.draw({
      legend: {},
      tooltip: {
        formatter: (/** @type {any[]} */ shown) => tooltip(format.instant(shown[0].value[0]), shown.map((point) => ({
          name: point.seriesName,
          value: point.value[1] == null ? format.NONE : lines[point.seriesIndex].axis.spell(point.value[1]),
          colour: point.color,
        }))),
      },
      xAxis: { type: 'time', splitNumber: span > 6 ? 8 : 3, axisLabel: { padding: [0, 8] } },
      yAxis: axes.map((axis, side) => ({
        type: 'value', min: 0, max: axis.max, interval: axis.max && axis.max / 4, minInterval: 1,
        splitLine: { show: side === 0 }, axisLabel: { formatter: axis.spell },
      })),
      series: lines.map(({ axis, side, measure, name }) => ({
        type: 'line',
        name,
        yAxisIndex: side,
        // A lone reading has no neighbour to draw a line to.
        showSymbol: rows.filter((row) => row[measure] != null).length < FEW_POINTS,
        ...(axis.filled && { areaStyle: { opacity: 0.15 }, z: 1 }),
        data: points.map((row) => [row.time, row[measure] ?? null]),
      })),
    }), { rows: rows.map((row) => Object.fromEntries([['time', row.time], ...lines.map(({ measure }) => [measure, row[measure]])])) });
  });
}

/**
 * Breaks the lines where the server was not running.
 * @param {Row[]} rows
 * @returns {Row[]}
 */
function withGaps(rows) {
  const steps = rows.map((row, index) => (index ? Date.parse(row.time) - Date.parse(rows[index - 1].time) : 0));
  const usual = [...steps].sort((one, other) => one - other)[Math.floor(steps.length / 2)];
  return rows.flatMap((row, index) => (usual && steps[index] > 3 * usual ? [{ time: row.time }, row] : [row]));
}
