import { apiUrl, badge, button, format, get, h, patch, segmented, state, time } from '../../lib/index.js';
import { whenFilled } from '../../trade/fields.js';
import { salesScope } from '../../trade/scope.js';
import { valueName } from '../../trade/words.js';
import { addReceipt, TYPES } from './receipt.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../trade/headline.js').Sales} Sales */
/** @typedef {import('../../trade/scope.js').Scope} Scope */

const ROWS_AT_A_TIME = 50;
// The most that the API gives in one answer.
const MOST_ROWS = 100_000;

const KINDS = [
  { value: '', label: 'All' },
  { value: 'refunds', label: 'Refunds' },
  { value: 'discounts', label: 'Discounts' },
  { value: 'voids', label: 'Voids' },
];

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Receipts',
  icon: 'M6 3h12v18l-3-2-3 2-3-2-3 2zM9 8h6M9 12h6',
  order: 5,
  available: whenFilled('revenue'),
  topics: ['sales'],
  mount(view) {
    const sales = { view, scope: salesScope(view, { compares: false }) };
    addSearch(sales);
    addList(sales);
    addReceipt(view);
  },
};

/** @param {Sales} sales */
function addSearch({ view, scope }) {
  const place = view.root.appendChild(h('div', { class: 'no-print' }));
  /** @type {(name: string, label: string, attributes: object) => HTMLElement} */
  const box = (name, label, attributes) =>
    h('input', { name, 'aria-label': label, value: state.get(name) ?? '', ...attributes });
  /** @param {SubmitEvent & { target: HTMLFormElement }} event */
  const onsubmit = (event) => {
    event.preventDefault();
    const typed = [...new FormData(event.target)].map(([name, value]) => [name, String(value).trim() || null]);
    state.set({ ...Object.fromEntries(typed), receipt: null });
  };
  view.live({}, async () => {
    const { period, range } = await scope();
    const amount = { type: 'number', step: 'any', inputmode: 'decimal' };
    patch(
      place,
      !range.isEmpty
        && h(
          'form',
          { class: 'row receipt-search', role: 'search', onsubmit },
          box('find', 'Receipt number or item', { type: 'search', placeholder: 'Receipt number or item' }),
          h(
            'span',
            null,
            h('span', { class: 'note' }, 'Total'),
            box('min', 'Least total', { ...amount, placeholder: 'from' }),
            '–',
            box('max', 'Largest total', { ...amount, placeholder: 'to' }),
          ),
          period.data?.has_times
            && h(
              'span',
              null,
              h('span', { class: 'note' }, 'Time'),
              box('after', 'From this time on the first day', { type: 'time' }),
              '–',
              box('until', 'To this time on the last day', { type: 'time' }),
            ),
          h('button', { class: 'button primary' }, 'Search'),
        ),
    );
  });
}

/** @param {Scope} scope */
function searchOf({ where, range, period: { days } }) {
  const clock = (/** @type {string} */ name) =>
    /^([01]\d|2[0-3]):[0-5]\d$/.test(state.get(name) ?? '') ? state.get(name) : null;
  const [after, until] = [clock('after'), clock('until')];
  return {
    where,
    from: after ? `${days.first}T${after}` : range.from,
    // The minute that is typed is included.
    to: until ? time.fromMinutes(time.minutesOf(`${days.last}T${until}`) + 1) : range.to,
    item: state.get('find'),
    min: state.get('min'),
    max: state.get('max'),
    only: state.get('only'),
  };
}

/** @param {Sales} sales */
function addList({ view, scope: currentScope }) {
  let top = ROWS_AT_A_TIME;
  view.card({ title: 'Receipts found', span: 7, topics: ['sales'], rest: 5000 }, async (card, signal) => {
    const scope = await currentScope();
    const search = searchOf(scope);
    /** @type {Row[]} */
    const inPeriod = await get('receipts', { ...search, top: top + 1 }, signal);
    // Whoever holds a receipt knows its number, and should not need its date.
    /** @type {Row[]} */
    const rows =
      inPeriod.length === 0 && search.item
        ? await get('receipts', { id: search.item, top: top + 1 }, signal)
        : inPeriod;
    const actions = segmented('Kind of receipt', KINDS, search.only ?? '', (only) =>
      state.set({ only: only || null, receipt: null }),
    );
    if (rows.length === 0) return card.empty('No receipt matches.', { actions });

    const more = () => {
      top = Math.min(top * 4, MOST_ROWS - 1);
      card.reload();
    };
    const count = rows.length > top ? `The newest ${format.number(top)}` : format.counted(rows.length, 'receipt');
    card.show(
      h(
        'div',
        { class: 'receipt-list' },
        h(
          'ol',
          null,
          rows.slice(0, top).map((row) => entry(scope, row)),
        ),
        rows.length > top && button({ kind: 'link', text: 'Show more', onclick: more }),
      ),
      {
        actions,
        note: rows === inPeriod ? count : `${count} with this number, outside the period and the filters`,
        csv: apiUrl('receipts', {
          ...(rows === inPeriod ? search : { id: search.item }),
          top: MOST_ROWS,
          format: 'csv',
        }),
      },
    );
  });
}

/**
 * @param {Scope} scope
 * @param {Row} row
 */
function entry({ period }, row) {
  const about = [
    period.data?.has_times ? format.dateTime(row.time) : format.date(row.time),
    row.store && valueName('store', row.store),
    row.seller,
    row.transaction && `No. ${row.transaction}`,
  ];
  return h(
    'li',
    null,
    h(
      'a',
      {
        href: state.link({ receipt: row.receipt }),
        'aria-current': state.get('receipt') === row.receipt ? 'true' : null,
      },
      h('span', { class: 'receipt-items' }, row.items ?? 'No items are named'),
      h('b', null, row.type in TYPES && [badge(...TYPES[row.type]), ' '], format.money(row.total, row.currency)),
      h('span', { class: 'note' }, about.filter(Boolean).join(' · ')),
      h('span', { class: 'note' }, row.payment),
    ),
  );
}
