import { openForm } from '../lib/dialog.js';
import {
  button,
  changeBadge,
  choice,
  format,
  get,
  h,
  patch,
  query,
  send,
  session,
  state,
  toast,
} from '../lib/index.js';
import { valueName } from './words.js';

/** @typedef {import('../lib/index.js').Row} Row */
/** @typedef {import('./scope.js').Scope} Scope */

/** @type {Record<string, string>} */
const TO_DATE = {
  today: 'Today',
  'week-to-date': 'This week',
  'month-to-date': 'This month',
  'year-to-date': 'This year',
};

const PERIODS = [
  { value: 'month', label: 'The month of' },
  { value: 'week', label: 'The week of' },
  { value: 'day', label: 'The day' },
];

/** @param {Scope} scope */
export const targetsButton = (scope) =>
  session.isAdmin && button({ kind: 'link', text: 'Set targets', onclick: () => openTargets(scope) });

/**
 * Pace against the target. A period of trailing days has no finish, so the month so far stands in for it.
 * @param {import('./headline.js').Sales} sales
 * @returns {HTMLElement} A line for the foot of the page, which offers to set a target when there is none.
 */
export function addPace({ view, scope: currentScope }) {
  const invitation = h('p', { class: 'note row no-print' });
  view.card(
    { title: 'Target', span: 4, optional: true, topics: ['sales', 'reference'], rest: 3000 },
    async (card, signal) => {
      const scope = await currentScope();
      const isOfWholeStores = Object.keys(scope.filters).every((dimension) => dimension === 'store');
      if (scope.range.isEmpty || !isOfWholeStores) {
        patch(invitation);
        return card.hide();
      }
      const range = /^(\d|all)/.test(scope.period.range ?? '') ? 'month-to-date' : scope.period.range;
      /** @type {Row[]} */
      const [pace] = await get('trade/pace', { ...scope.words, ...(range && { range, from: null, to: null }) }, signal);
      const name = (scope.period.data?.is_current || range === 'month-to-date') && TO_DATE[range ?? ''];
      const days = name && !scope.period.data?.is_current ? 'The last month of the data' : name || 'This period';
      const isOfSeveral = pace && scope.fields.has('store') && (scope.filters.store ?? session.stores)?.length !== 1;
      const note = isOfSeveral ? `${days}, in the ${format.counted(pace.stores, 'store')} with a target` : days;
      if (pace) card.show(progress(scope, pace), { note, rows: [pace], actions: targetsButton(scope) });
      else card.hide();
      patch(invitation, !pace && session.isAdmin && ['No target is set for these days.', targetsButton(scope)]);
    },
  );
  return invitation;
}

/**
 * @param {Scope} scope
 * @param {Row} pace
 */
function progress({ money }, { revenue, target, target_to_date: due, against_target: gap, projected }) {
  const whole = (/** @type {number | null} */ amount) => money(amount, target >= 1000 ? 'whole' : 'exact');
  const share = (/** @type {number} */ amount) => `${(100 * Math.max(0, amount)) / Math.max(target, revenue, 1)}%`;
  const isRunning = due < target;
  /** @type {(label: string, ...value: import('../lib/dom.js').Child[]) => HTMLElement} */
  const line = (label, ...value) => h('div', null, h('dt', null, label), h('dd', null, ...value));
  return [
    h(
      'p',
      { class: 'pace-head' },
      h('strong', null, whole(revenue)),
      changeBadge({ change: gap }),
      h('span', { class: 'note' }, 'against target'),
    ),
    h(
      'div',
      { class: `pace-bar ${revenue < due ? 'warn' : 'good'}`, 'aria-hidden': true },
      h('i', { style: { width: share(revenue) } }),
      h('b', { style: { left: share(due) } }),
    ),
    h(
      'dl',
      { class: 'sums' },
      isRunning && line('Target so far', whole(due)),
      line(revenue < due ? 'Behind by' : 'Ahead by', whole(Math.abs(revenue - due))),
      line(isRunning ? 'Whole target' : 'Target', whole(target)),
      isRunning
        && projected !== null
        && line('Projected finish', whole(projected), ` (${format.percent(projected / target, 0)})`),
    ),
  ];
}

/** A form with a box for each store. @param {Scope} scope */
async function openTargets(scope) {
  const sold = await query('sales', { by: 'store', measures: 'lines' });
  const stores = [...new Set(sold.map((row) => /** @type {string} */ (row.store ?? '')))].sort((one, other) =>
    one.localeCompare(other, undefined, { numeric: true }),
  );
  const boxes = stores.map(() =>
    h('input', { type: 'number', min: 0, step: 'any', inputmode: 'decimal', placeholder: 'None' }),
  );
  const date = h('input', {
    type: 'date',
    'aria-label': 'Date',
    required: true,
    value: scope.period.days.last,
    onchange: load,
  });
  const period = choice('Period', PERIODS, 'month', load);
  /** @type {string[]} */
  let stated = [];

  async function load() {
    if (!date.value) return;
    /** @type {Row[]} */
    const targets = await get('targets', { period: period.value, date: date.value });
    stated = stores.map((store) =>
      String(targets.find((row) => (row.store ?? '').toLowerCase() === store.toLowerCase())?.target ?? ''),
    );
    boxes.forEach((box, index) => (box.value = stated[index]));
  }

  async function submit() {
    const changed = stores.flatMap((store, index) =>
      boxes[index].value === stated[index]
        ? []
        : [[store, boxes[index].value === '' ? null : boxes[index].valueAsNumber]],
    );
    await send('PUT', 'targets', {
      body: { period: period.value, date: date.value, targets: Object.fromEntries(changed) },
    });
    toast('The targets are saved.');
  }

  await load();
  openForm({
    title: `Revenue targets${scope.currencies.length === 1 && scope.currency ? `, in ${scope.currency}` : ''}`,
    action: 'Save',
    submit,
    content: [
      h('div', { class: 'row' }, period, date),
      h(
        'div',
        { class: 'check-list' },
        stores.map((store, index) =>
          h(
            'label',
            { class: 'target-line' },
            h('span', null, store || stores.length > 1 ? valueName('store', store) : 'Target'),
            boxes[index],
          ),
        ),
      ),
      h(
        'p',
        { class: 'note' },
        'For many at once, ',
        h('a', { href: state.linkTo('upload'), onclick: () => date.closest('dialog')?.close() }, 'load a file'),
        ' with the columns store, date and target.',
      ),
    ],
  });
}
