import { openForm } from '../../lib/dialog.js';
import { icons } from '../../lib/icons.js';
import { button, confirmed, get, h, send, session, state, time, toast } from '../../lib/index.js';

/** @typedef {import('../../trade/scope.js').Scope} Scope */
/** @typedef {{ name: string, dataset: string, words: Record<string, string[]>, can_change: boolean }} SavedView */

/** Questions that most shops ask, each offered when the data has all that it `needs`. */
const STARTERS = [
  {
    name: 'Margin by category',
    by: 'category',
    measures: 'revenue,gross_profit,margin,cost_coverage',
    needs: ['category', 'cost'],
  },
  { name: 'Refunds by seller', by: 'seller', measures: 'returned_value,returns,return_value_rate', needs: ['seller'] },
  {
    name: 'Tax and discounts by month',
    by: '',
    window: 'month',
    measures: 'revenue,tax,discount,net_sales',
    needs: ['tax'],
    range: 'all',
  },
  { name: 'Payment methods', by: 'payment', measures: 'revenue,transactions', needs: ['payment'] },
  { name: 'Weekdays', by: 'weekday', measures: 'revenue,orders,avg_order', needs: ['transaction'] },
  { name: 'Month by month', by: '', window: 'month', measures: 'revenue', needs: [], range: 'all' },
];

/**
 * @param {Scope} scope
 * @param {import('./question.js').Question} question
 */
export function saveButton(scope, { by, measures, window }) {
  function open() {
    const name = h('input', {
      required: true,
      maxlength: 80,
      'aria-label': 'Name',
      placeholder: 'Name',
      value: state.get('view'),
    });
    const asked = Object.entries({
      ...scope.words,
      ...(scope.period.range && { range: scope.period.range, from: null, to: null }),
      // With one currency the page names it only as a guard, which a report has no need of.
      where: scope.where.filter((condition) => scope.currencies.length > 1 || !condition.startsWith('currency=')),
      by: by.join(),
      measures: measures.join(),
      window,
      sort: state.get('sort'),
    });
    const words = Object.fromEntries(
      asked.filter(([, value]) => value != null).map(([word, value]) => [word, [value].flat().map(String)]),
    );
    openForm({
      title: 'Save this view',
      action: 'Save',
      content: [name, h('p', null, scope.period.range ? 'Its period moves on with time.' : 'It keeps these dates.')],
      submit: async () => {
        await send('PUT', 'saved-views', { body: { name: name.value, words } });
        state.note({ view: name.value.trim() });
        toast(`Saved as "${name.value.trim()}".`);
      },
    });
  }

  return session.role === 'admin' && h('span', { class: 'explore-save' }, button({ text: 'Save view', onclick: open }));
}

/**
 * @param {Scope} scope
 * @param {AbortSignal} signal
 */
export async function viewLinks({ fields }, signal) {
  /** @type {SavedView[]} */
  const saved = await get('saved-views', {}, signal);
  const starters = STARTERS.filter(({ needs }) => needs.every((field) => fields.has(field)));
  return h(
    'div',
    { class: 'row explore-views', role: 'group', 'aria-label': 'Views' },
    saved
      .filter(({ dataset }) => dataset === 'sales')
      .map((view) =>
        h(
          'span',
          { class: 'saved' },
          h('a', { href: addressOf(view) }, view.name),
          view.can_change
            && button({ icon: icons.close, label: `Delete the view ${view.name}`, onclick: () => remove(view) }),
        ),
      ),
    starters.map(({ name, by, measures, window, range }) =>
      h(
        'span',
        null,
        h(
          'a',
          { href: state.carry('explore', { by, measures, window, ...(range && { range, from: null, to: null }) }) },
          name,
        ),
      ),
    ),
  );
}

/** @param {SavedView} view */
function addressOf({ name, words: { where = [], to = [], ...rest } }) {
  /** @type {Record<string, string[]>} */
  const filters = {};
  for (const condition of where) {
    const [dimension, ...value] = condition.split('=');
    (filters[dimension] ??= []).push(value.join('='));
  }
  // A query's last day is exclusive, and a page's is not.
  return state.linkTo('explore', {
    by: '',
    ...rest,
    ...filters,
    to: to.filter(time.isDate).map((day) => time.addDays(day, -1)),
    view: name,
  });
}

/** @param {SavedView} view */
async function remove({ name }) {
  const question = {
    title: `Delete "${name}"?`,
    text: 'A scheduled report of it can no longer be sent.',
    action: 'Delete',
  };
  if (await confirmed(question)) await send('DELETE', 'saved-views', { params: { name } });
}
