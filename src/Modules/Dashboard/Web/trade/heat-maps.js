import { format, h } from '../lib/index.js';
import { addressOf, receiptsOf } from './links.js';
import { alone } from './scope.js';
import { valueName } from './words.js';

/** @typedef {import('../lib/index.js').Row} Row */
/** @typedef {import('../lib/dom.js').Child} Child */

const MOST_STORES = 12;

const SLOTS = { Morning: '06–12', Afternoon: '12–17', Evening: '17–21', Night: '21–06' };
const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];

/** @param {import('./headline.js').Sales} sales */
export function addStoreSlots({ view, scope: currentScope }) {
  const title = 'Stores by time of day';
  view.card({ title, span: 6, optional: true, topics: ['sales'], rest: 5000 }, async (card, signal) => {
    const scope = await currentScope();
    const asked = { by: 'store,time_slot', measures: 'revenue', ...alone(scope) };
    const rows = scope.fields.has('store') && scope.period.data?.has_times ? await scope.rows(asked, signal) : [];
    const grid = gridOf(rows, 'store', 'time_slot');
    if (grid.size < 2) return card.hide();

    const total = (/** @type {string} */ store) => [...(grid.get(store)?.values() ?? [])].reduce((a, b) => a + b, 0);
    const stores = [...grid.keys()].sort((a, b) => total(b) - total(a)).slice(0, MOST_STORES);
    const cut = grid.size > stores.length ? `, for the ${MOST_STORES} largest of ${format.number(grid.size)}` : '';
    card.show(
      heatMap(grid, {
        label: title,
        rows: stores,
        columns: Object.keys(SLOTS),
        rowHead: (store) => h('a', { href: addressOf('store', store) }, valueName('store', store)),
        columnHead: (slot) => [slot, h('small', null, SLOTS[/** @type {keyof typeof SLOTS} */ (slot)])],
        text: format.compact,
        detail: (value) => format.money(value, scope.currency),
      }),
      {
        note: `Revenue${scope.currency ? ` in ${scope.currency}` : ''}${cut}`,
        csv: scope.files('query/sales', asked).csv,
      },
    );
  });
}

/** @param {import('./headline.js').Sales} sales */
export function addWeekHours({ view, scope: currentScope }) {
  const title = 'Busy hours';
  view.card({ title, span: 6, optional: true, topics: ['sales'], rest: 5000 }, async (card, signal) => {
    const scope = await currentScope();
    const asked = { by: 'weekday,hour', measures: 'revenue', ...alone(scope) };
    const rows = scope.period.data?.has_times ? await scope.rows(asked, signal) : [];
    const grid = gridOf(rows, 'weekday', 'hour');
    if (grid.size < 3) return card.hide();

    const hours = rows.map((row) => Number(row.hour));
    const [first, last] = [Math.min(...hours), Math.max(...hours)];
    card.show(
      heatMap(grid, {
        label: title,
        rows: WEEKDAYS,
        columns: Array.from({ length: last - first + 1 }, (_, index) => String(first + index)),
        rowHead: (weekday) =>
          h('a', { href: receiptsOf({ weekday }), title: `${weekday}'s receipts` }, weekday.slice(0, 3)),
        columnHead: (hour) => hour.padStart(2, '0'),
        detail: (value) => format.money(value, scope.currency),
      }),
      { note: 'Revenue by weekday and hour; a stronger colour is more', csv: scope.files('query/sales', asked).csv },
    );
  });
}

/**
 * @param {Row[]} rows
 * @param {string} down
 * @param {string} across
 */
function gridOf(rows, down, across) {
  /** @type {Map<string, Map<string, number>>} */
  const grid = new Map();
  for (const row of rows)
    grid.set(row[down] ?? '', (grid.get(row[down] ?? '') ?? new Map()).set(row[across], row.revenue));
  return grid;
}

/**
 * A table whose cells are tinted by their value.
 * @param {Map<string, Map<string, number>>} grid
 * @param {object} options
 * @param {string} options.label
 * @param {string[]} options.rows
 * @param {string[]} options.columns
 * @param {(row: string) => Child} options.rowHead
 * @param {(column: string) => Child} options.columnHead
 * @param {(value: number) => string} [options.text] Without it the cells show colour alone.
 * @param {(value: number) => string} options.detail
 * @param {string} [options.missing] What an empty cell is called.
 */
export function heatMap(grid, { label, rows, columns, rowHead, columnHead, text, detail, missing = 'No sales' }) {
  const largest = Math.max(...rows.flatMap((row) => [...(grid.get(row)?.values() ?? [])]));
  /** @param {number | undefined} value */
  const cell = (value) =>
    value === undefined
      ? h('td', { 'aria-label': missing }, text && format.NONE)
      : h(
          'td',
          {
            title: detail(value),
            'aria-label': detail(value),
            style: { '--heat': largest > 0 ? Math.max(0, value / largest).toFixed(3) : 0 },
          },
          text?.(value),
        );
  return h(
    'table',
    { class: text ? 'heat-map' : 'heat-map dense', 'aria-label': label },
    h(
      'thead',
      null,
      h(
        'tr',
        null,
        h('td'),
        columns.map((column) => h('th', { scope: 'col' }, columnHead(column))),
      ),
    ),
    h(
      'tbody',
      null,
      rows.map((row) =>
        h(
          'tr',
          null,
          h('th', { scope: 'row' }, rowHead(row)),
          columns.map((column) => cell(grid.get(row)?.get(column))),
        ),
      ),
    ),
  );
}
