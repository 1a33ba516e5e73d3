import { button, choice } from './controls.js';
import { h, keep } from './dom.js';
import * as format from './format.js';
import { state } from './state.js';
import { table } from './table.js';

/** @typedef {import('./api.js').Row} Row */

/**
 * @typedef {object} Sorting
 * @property {string} [key] Makes the column sortable, by the row's field of that name.
 * @property {(row: Row) => number | string | null} [value] In place of that field.
 * @property {boolean} [isText] It is searched too.
 * @typedef {import('./table.js').Column & Sorting} Column
 */

const ROWS_AT_A_TIME = 100;

const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: 'base' });

/** @type {(column: Column, row: Row) => any} */
const valueOf = (column, row) => (column.value ? column.value(row) : row[column.key ?? '']) ?? null;

/** Accents and letter case do not count. @param {unknown} text */
const plain = (text) =>
  String(text ?? '')
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase();

/**
 * A long table that is sorted and searched in the browser. Make it once, and call it at each load.
 * The order is in the address, as `sort=revenue` or, for the largest first, `sort=-revenue`.
 * @param {string} label
 */
export function listing(label) {
  const search = keep(h('input', { type: 'search', placeholder: 'Find…', 'aria-label': `Find in ${label}` }));
  let most = ROWS_AT_A_TIME;

  /**
   * @param {import('./card.js').Card} card
   * @param {(Column | false | null | undefined)[]} wanted
   * @param {Row[]} rows In the order to show until the user chooses one.
   * @param {import('./card.js').Extras & { total?: Row, tools?: import('./dom.js').Child }} [extras]
   */
  return function show(card, wanted, rows, extras = {}) {
    const columns = /** @type {Column[]} */ (wanted.filter(Boolean));
    const redraw = () => show(card, wanted, rows, extras);
    const order = state.get('sort') ?? '';
    const sortBy = (/** @type {string} */ next) => {
      state.note({ sort: next || null });
      redraw();
    };
    const sorted = columns.find(({ key }) => key && key === order.replace(/^-/, ''));
    const isFalling = order.startsWith('-');
    const found = arrange(rows.filter(matcher(columns, search.value)), sorted, isFalling);

    /** @type {(column: Column, attributes: object) => HTMLElement} */
    const heading = (column, attributes) => {
      const falls = column === sorted ? !isFalling : !column.isText;
      return h(
        'th',
        { ...attributes, 'aria-sort': column === sorted ? (isFalling ? 'descending' : 'ascending') : null },
        column.key
          ? h('button', { type: 'button', onclick: () => sortBy(`${falls ? '-' : ''}${column.key}`) }, column.title)
          : column.title,
      );
    };
    const more = () => {
      most *= 4;
      redraw();
    };

    search.oninput = redraw;
    card.show(
      [
        h(
          'div',
          { class: 'row listing-tools' },
          extras.tools,
          rows.length > 8 && search,
          rows.length > 1 && phoneOrder(columns, order, sortBy),
        ),
        h(
          'div',
          { class: 'listing' },
          found.length > 0
            ? table(label, columns, found.slice(0, most), {
                most,
                heading,
                total: search.value ? undefined : extras.total,
              })
            : h('p', { class: 'note' }, rows.length > 0 ? 'Nothing has that name.' : 'There are none.'),
        ),
        found.length > most
          && button({ kind: 'link', text: `Show more of the ${format.number(found.length)}`, onclick: more }),
      ],
      extras,
    );
  };
}

/**
 * @param {Column[]} columns
 * @param {string} typed
 * @returns {(row: Row) => boolean}
 */
function matcher(columns, typed) {
  const words = plain(typed).split(/\s+/).filter(Boolean);
  const texts = columns.filter(({ isText }) => isText);
  return (row) => words.every((word) => texts.some((column) => plain(valueOf(column, row)).includes(word)));
}

/**
 * Rows with no value come last, either way.
 * @param {Row[]} rows
 * @param {Column | undefined} column
 * @param {boolean} isFalling
 */
function arrange(rows, column, isFalling) {
  if (!column) return rows;
  return rows
    .map((row) => ({ row, value: valueOf(column, row) }))
    .sort(({ value: one }, { value: other }) => {
      if (one === null || other === null) return Number(one === null) - Number(other === null);
      return (typeof one === 'string' ? collator.compare(one, other) : one - other) * (isFalling ? -1 : 1);
    })
    .map(({ row }) => row);
}

/**
 * On a phone the headings are out of sight.
 * @param {Column[]} columns
 * @param {string} order
 * @param {(order: string) => void} sortBy
 */
function phoneOrder(columns, order, sortBy) {
  const options = columns
    .filter(({ key }) => key)
    .flatMap(({ key, title, isText }) =>
      isText
        ? [{ value: `${key}`, label: `${title}, A to Z` }]
        : [
            { value: `-${key}`, label: `${title}, highest first` },
            { value: `${key}`, label: `${title}, lowest first` },
          ],
    );
  return choice('Sort by', [{ value: '', label: 'Sort by…' }, ...options], order, sortBy);
}
