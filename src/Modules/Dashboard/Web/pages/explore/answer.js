import { format, h, listing, state } from '../../lib/index.js';
import { addressOf, receiptsColumn } from '../../trade/links.js';
import { readTimeline, startOf } from '../../trade/timeline.js';
import { changeCell, changeOf, dimensionName, measure, precisionOf, spell, valueName } from '../../trade/words.js';
import { answerChart, IN_OWN_ORDER } from './chart.js';
import { nextDimension, questionOf, WINDOWS } from './question.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../lib/listing.js').Column} Column */
/** @typedef {import('../../trade/scope.js').Scope} Scope */
/** @typedef {import('./question.js').Question} Question */

// More would make the browser slow. The downloads have no such limit.
const MOST_ROWS = 20_000;

// With more measures than this, their earlier values are left to the downloads.
const MOST_MEASURES_IN_FULL = 2;

/** @param {import('../../trade/headline.js').Sales} sales */
export function addAnswer({ view, scope: currentScope }) {
  const drawChart = answerChart(
    view,
    view.card({ title: 'Chart', optional: true }, () => {}),
  );
  const show = listing('Rows');
  view.card({ title: 'Rows', topics: ['sales', 'reference'], rest: 5000 }, async (card, signal) => {
    const scope = await currentScope();
    if (scope.range.isEmpty) return card.hide();
    const question = questionOf(scope);
    const { by, window } = question;
    const asked = { by: by.join(), measures: question.measures.join(), window };
    const bounded = { ...asked, top: MOST_ROWS };
    const [{ rows: ranked, slots }, [total]] = await Promise.all([
      window
        ? readTimeline(scope, { ...bounded, window }, signal)
        : scope.rows(bounded, signal).then((rows) => ({ rows, slots: [] })),
      by.length > 0 || window ? scope.rows({ measures: asked.measures }, signal) : [],
    ]);
    const rows = inOrder(ranked, question);
    drawChart(scope, question, rows, slots);
    if (rows.length === 0) return card.empty('No sales match.');

    const lastDays = new Map(slots.map(({ start, last }) => [start, last]));
    const notes = [
      rows.length < MOST_ROWS
        ? format.counted(rows.length, 'row')
        : `The largest ${format.number(MOST_ROWS)} rows; the downloads have all`,
      window && scope.isCompared && total && 'The total is compared as one period',
    ];
    show(card, columnsOf(scope, question, rows, total, lastDays), rows, {
      total,
      note: notes.filter(Boolean).join('. '),
      ...scope.files('query/sales', asked),
    });
  });
}

/**
 * The rows come ranked, but windows, hours and weekdays have an order of their own.
 * @param {Row[]} rows
 * @param {Question} question
 */
function inOrder(rows, { by: [first], window }) {
  if (window) return rows.sort((one, other) => Date.parse(one.window_start) - Date.parse(other.window_start));
  const labels = IN_OWN_ORDER[first];
  return labels ? rows.sort((one, other) => labels.indexOf(one[first]) - labels.indexOf(other[first])) : rows;
}

/**
 * @param {Scope} scope
 * @param {Question} question
 * @param {Row[]} rows
 * @param {Row | undefined} total
 * @param {Map<string, string>} lastDays Of each window, by its start.
 * @returns {(Column | false)[]}
 */
function columnsOf(scope, { by, measures, window }, rows, total, lastDays) {
  /** The filters that leave only one row's sales. @param {Row} row */
  const filtersOf = (row) => ({
    ...Object.fromEntries(by.map((name) => [name, row[name] ?? ''])),
    ...(window && daysOf(scope, row, window, lastDays)),
  });
  /** @type {(isFirst: boolean, cell: (row: Row) => import('../../lib/dom.js').Child) => Column['cell']} */
  const named = (isFirst, cell) => (row) => (row !== total ? cell(row) : isFirst ? 'Total' : '');
  const hasEarlier = rows.some((row) => measures.some((name) => row[`${name}_before`] != null));

  return [
    window !== null && {
      title: WINDOWS.find(({ value }) => value === window)?.label ?? '',
      key: 'window_start',
      isText: true,
      cell: named(true, (row) => format.windowName(row.window_start, window, true)),
    },
    ...by.map((name, index) => ({
      title: dimensionName(name),
      key: name,
      isText: true,
      wrap: name === 'product',
      value: (/** @type {Row} */ row) => valueName(name, row[name]),
      cell: named(index === 0 && !window, (row) =>
        h('a', { href: drillTo(scope, by.slice(0, index + 1), row) }, valueName(name, row[name])),
      ),
    })),
    ...measures.flatMap((name) =>
      measureColumns(scope, name, rows, hasEarlier, measures.length <= MOST_MEASURES_IN_FULL),
    ),
    !scope.isReport && receiptsColumn((row) => (row === total ? {} : filtersOf(row))),
  ];
}

/**
 * @param {Scope} scope
 * @param {string} name
 * @param {Row[]} rows
 * @param {boolean} hasEarlier
 * @param {boolean} inFull
 * @returns {(Column | false)[]}
 */
function measureColumns({ currency }, name, rows, hasEarlier, inFull) {
  const precision = inFull ? 'exact' : precisionOf(rows, name);
  /** @type {(title: string, key: string) => Column} */
  const figure = (title, key) => ({
    title,
    key,
    numeric: true,
    cell: (row) => spell(name, row[key], currency, precision),
  });
  return [
    figure(measure(name).label, name),
    hasEarlier && inFull && figure('Was', `${name}_before`),
    hasEarlier
      && name !== 'target' && {
        title: 'Change',
        hint: `The change in ${measure(name).label.toLowerCase()}`,
        key: `${name}_change`,
        follows: true,
        value: (row) => changeOf(name, row).change,
        cell: (row) => changeCell(name, row),
      },
  ];
}

/**
 * A row's window, within the period.
 * @param {Scope} scope
 * @param {Row} row
 * @param {string} window
 * @param {Map<string, string>} lastDays
 */
function daysOf({ period: { days } }, row, window, lastDays) {
  const first = row.window_start.slice(0, 10);
  const last = lastDays.get(startOf(row, window)) ?? first;
  const hour = window === '1h' && { hour: String(Number(row.window_start.slice(11, 13))) };
  return {
    range: null,
    from: first > days.first ? first : days.first,
    to: last < days.last ? last : days.last,
    ...hour,
  };
}

/**
 * Narrows the question to a row's values and goes one level down. An item has a page of its own.
 * @param {Scope} scope
 * @param {string[]} dimensions
 * @param {Row} row
 */
function drillTo(scope, dimensions, row) {
  const filters = Object.fromEntries(dimensions.map((name) => [name, row[name] ?? '']));
  const [clicked, next] = [dimensions[dimensions.length - 1], nextDimension(scope, dimensions)];
  return next && clicked !== 'sku'
    ? state.link({ ...filters, by: next, view: null })
    : addressOf(clicked, row[clicked], filters);
}
