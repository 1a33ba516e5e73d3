import { rem } from '../../lib/chart.js';
import { chart, choice, colour, state } from '../../lib/index.js';
import { timeChart } from '../../trade/time-chart.js';
import { earlierName } from '../../trade/trend.js';
import { dimensionName, measure, spell, valueName } from '../../trade/words.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../trade/scope.js').Scope} Scope */

const MOST_LINES = 6;
const MOST_BARS = 12;
const [HEIGHT_REM, BAR_REM, LETTER_REM] = [14, 1.3, 0.48];

/** @type {Record<string, string[]>} */
export const IN_OWN_ORDER = {
  weekday: ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'],
  time_slot: ['Morning', 'Afternoon', 'Evening', 'Night'],
  hour: Array.from({ length: 24 }, (_, hour) => String(hour)),
};

/**
 * The chart that fits a question: over time when it has a window, and otherwise bars.
 * @param {import('../../lib/index.js').View} view
 * @param {import('../../lib/index.js').Card} card
 */
export function answerChart(view, card) {
  const overTime = timeChart(view, { label: 'The rows below, over time', height: HEIGHT_REM });
  const bars = chart(view, { label: 'The rows below, as bars', height: HEIGHT_REM });

  /**
   * @param {Scope} scope
   * @param {import('./question.js').Question} question
   * @param {Row[]} rows
   * @param {import('../../trade/timeline.js').Slot[]} slots
   */
  return function draw(scope, question, rows, slots) {
    const { by, measures, window } = question;
    if (rows.length < 2) return card.hide();
    const name = measures.find((each) => each === state.get('plot')) ?? measures[0];
    /** @type {(value: number | null, precision?: 'compact') => string} */
    const spelled = (value, precision) => spell(name, value, scope.currency, precision);
    const nameOf = (/** @type {Row} */ row) => by.map((dimension) => valueName(dimension, row[dimension])).join(' · ');
    const earlier = rows.some((row) => row[`${name}_before`]) ? earlierName(scope) : null;
    const groups = groupsOf(rows, nameOf, name);
    const most = window ? MOST_LINES : by[0] in IN_OWN_ORDER && by.length === 1 ? Infinity : MOST_BARS;

    const picture = window
      ? overTime({
          slots,
          window,
          spell: spelled,
          isTotal: ['money', 'count', 'quantity'].includes(measure(name).unit),
          series: [
            ...groups
              .slice(0, most)
              .map(([label, own]) => ({ name: label || measure(name).label, rows: own, value: valueOf(name) })),
            ...(groups.length === 1 && earlier
              ? [{ name: earlier, rows, value: valueOf(`${name}_before`), isEarlier: true }]
              : []),
          ],
        })
      : bars.draw(
          barOption(
            most === Infinity ? rows : groups.slice(0, most).map(([, [row]]) => row),
            nameOf,
            name,
            earlier,
            spelled,
            view,
            bars.element,
          ),
        );
    const options = measures.map((value) => ({ value, label: measure(value).label }));
    const choose = (/** @type {string} */ plot) => {
      state.note({ plot });
      draw(scope, question, rows, slots);
    };
    const split =
      by.length > 0 ? ` by ${by.map((dimension) => dimensionName(dimension).toLowerCase()).join(' and ')}` : '';
    card.show(picture, {
      note: `${measure(name).label}${split}${groups.length > most ? `: the ${most} largest` : ''}`,
      actions: options.length > 1 && choice('Measure to chart', options, name, choose),
    });
  };
}

/** @type {(column: string) => (row: Row) => number | null} */
const valueOf = (column) => (row) => row[column];

/**
 * The rows of each name, the largest first.
 * @param {Row[]} rows
 * @param {(row: Row) => string} nameOf
 * @param {string} name A measure.
 */
function groupsOf(rows, nameOf, name) {
  /** @type {Map<string, Row[]>} */
  const groups = new Map();
  for (const row of rows) (groups.get(nameOf(row)) ?? groups.set(nameOf(row), []).get(nameOf(row)))?.push(row);
  const sizes = new Map(
    [...groups].map(([label, own]) => [label, own.reduce((sum, row) => sum + (row[name] ?? 0), 0)]),
  );
  return [...groups].sort(([one], [other]) => (sizes.get(other) ?? 0) - (sizes.get(one) ?? 0));
}

/**
 * @param {Row[]} rows
 * @param {(row: Row) => string} nameOf
 * @param {string} name A measure.
 * @param {string | null} earlier The comparison's name.
 * @param {(value: number | null, precision?: 'compact') => string} spelled
 * @param {import('../../lib/index.js').View} view
 * @param {HTMLElement} element The chart's, whose height follows the bars.
 */
function barOption(rows, nameOf, name, earlier, spelled, view, element) {
  // Names that would not fit under their bars stand beside them.
  const width = view.root.clientWidth - 100;
  const longest = Math.max(...rows.map((row) => nameOf(row).length));
  const isSideways = rows.length <= MOST_BARS && longest * LETTER_REM * rem() > width / rows.length;
  element.style.setProperty('--height', `${isSideways ? 4 + BAR_REM * rows.length : HEIGHT_REM}rem`);
  const names = { type: 'category', data: rows.map(nameOf) };
  const amounts = {
    type: 'value',
    axisLabel: { formatter: (/** @type {number} */ value) => spelled(value, 'compact') },
  };
  const axes = isSideways
    ? {
        xAxis: amounts,
        yAxis: {
          ...names,
          inverse: true,
          axisLabel: { interval: 0, hideOverlap: false, width: width / 3, overflow: 'truncate' },
        },
      }
    : { xAxis: names, yAxis: amounts };
  return {
    ...axes,
    ...(earlier ? { legend: {} } : { grid: { top: 10 } }),
    tooltip: { valueFormatter: spelled, axisPointer: { type: 'shadow' } },
    series: [
      { name: measure(name).label, type: 'bar', barGap: '8%', data: rows.map(valueOf(name)) },
      ...(earlier
        ? [{ name: earlier, type: 'bar', color: colour('faint', 0.7), data: rows.map(valueOf(`${name}_before`)) }]
        : []),
    ],
  };
}
