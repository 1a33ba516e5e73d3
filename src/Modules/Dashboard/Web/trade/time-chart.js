import { chart, colour, format, palette, state, tooltip } from '../lib/index.js';
import { GAP, startOf, timeAxis } from './timeline.js';

/** @typedef {import('../lib/index.js').Row} Row */
/** @typedef {import('./timeline.js').Slot} Slot */

/**
 * @typedef {object} Series
 * @property {string} name
 * @property {Row[]} rows
 * @property {(row: Row) => number | null} value
 * @property {boolean} [isEarlier] It is the comparison, drawn dashed.
 */

const MOST_BARS = 62;
const DASHES = 'path://M0 4h4v2H0zM6 4h4v2H6zM0 0zM10 10z';

/**
 * A chart over time. An unfinished window never plunges: a bar is drawn pale, and a line stops short of it.
 * Clicking a window opens its days.
 * @param {import('../lib/index.js').View} view
 * @param {{ label: string, height?: number }} options
 */
export function timeChart(view, { label, height }) {
  /** @type {Slot[]} */
  let shown = [];
  const plot = chart(view, { label, height, onclick: ({ dataIndex }) => zoomTo(shown[dataIndex]) });

  /**
   * @param {object} picture
   * @param {Slot[]} picture.slots
   * @param {string} picture.window
   * @param {Series[]} picture.series
   * @param {(value: number | null, precision?: 'compact') => string} picture.spell
   * @param {boolean} [picture.isTotal] Unlike an average, it is zero for an empty window and low for an unfinished one.
   */
  return function draw({ slots, window, series, spell, isTotal = true }) {
    shown = slots;
    const isOne = series.filter(({ isEarlier }) => !isEarlier).length === 1;
    const asBars = isOne && isTotal && slots.length <= MOST_BARS;
    const colours = palette();
    const lines = series.map((each, index) => {
      const rows = byStart(each.rows, window);
      /** @param {Slot} slot */
      const valueAt = ({ start }) => {
        const values = rows
          .get(start)
          ?.map(each.value)
          .filter((value) => value != null);
        // The hour that repeats when the clocks go back is two rows, and one point.
        if (values?.length) return isTotal ? values.reduce((sum, value) => sum + value) : values[0];
        return isTotal && start !== GAP && !values ? 0 : null;
      };
      return {
        ...each,
        rows,
        values: slots.map(valueAt),
        color: each.isEarlier ? colour(asBars ? 'text' : 'muted', 0.7) : colours[index],
      };
    });

    /** @param {{ dataIndex: number }[]} points */
    const describe = ([{ dataIndex: at }]) =>
      slots[at].start === GAP
        ? tooltip('A long spell with no sales', [])
        : tooltip(
            `${format.windowName(slots[at].start, window, true)}${slots[at].isPartial ? ', in part' : ''}`,
            lines.map((line) => {
              const earlier = line.isEarlier && line.rows.get(slots[at].start)?.[0].window_start_before;
              return {
                name: earlier ? format.windowName(earlier, window, true) : line.name,
                value: spell(line.values[at]),
                colour: line.color,
              };
            }),
          );

    return plot.draw({
      ...(series.length > 1
        ? { legend: { data: series.map(({ name, isEarlier }) => ({ name, ...(isEarlier && { icon: DASHES }) })) } }
        : { grid: { top: 10 } }),
      tooltip: { formatter: describe },
      xAxis: timeAxis(slots, window, plot.element.clientWidth || view.root.clientWidth / 2),
      yAxis: {
        type: 'value',
        scale: !isTotal,
        axisLabel: { formatter: (/** @type {number} */ value) => spell(value, isTotal ? 'compact' : undefined) },
      },
      series: lines.flatMap(
        /** @returns {object[]} */ ({ name, values, color, isEarlier }) => {
          if (asBars && !isEarlier) {
            return [
              {
                name,
                color,
                type: 'bar',
                data: values.map((value, at) => ({ value, itemStyle: { opacity: slots[at].isPartial ? 0.3 : 0.75 } })),
              },
            ];
          }
          const isLow = (/** @type {number} */ at) => isTotal && slots[at].isPartial;
          const line = {
            name,
            color,
            type: 'line',
            smooth: 0.2,
            smoothMonotone: 'x',
            connectNulls: !isTotal,
            z: isEarlier ? 3 : 4,
          };
          return [
            {
              ...line,
              ...(isEarlier
                ? { lineStyle: { type: 'dashed', width: 1.5 } }
                : isOne && isTotal && { areaStyle: { opacity: 0.1 } }),
              showSymbol: slots.length <= 14,
              symbolSize: 6,
              data: values.map((value, at) => (isLow(at) ? null : value)),
            },
            {
              ...line,
              lineStyle: { width: 0 },
              showSymbol: true,
              symbolSize: 6,
              data: values.map((value, at) => (asBars && isLow(at) ? value : null)),
            },
          ];
        },
      ),
    });
  };
}

/**
 * @param {Row[]} rows
 * @param {string} window
 */
function byStart(rows, window) {
  /** @type {Map<string, Row[]>} */
  const groups = new Map();
  for (const row of rows) groups.set(startOf(row, window), [...(groups.get(startOf(row, window)) ?? []), row]);
  return groups;
}

/** @param {Slot | undefined} slot */
function zoomTo(slot) {
  if (slot && slot.start !== GAP)
    state.set({ range: null, window: null, from: slot.start.slice(0, 10), to: slot.last });
}
