import { checkList, openForm } from '../../lib/dialog.js';
import { button, choice, h, state } from '../../lib/index.js';
import { DRILL, usefulDimensions, usefulMeasures } from '../../trade/fields.js';
import { dimensionName, measure } from '../../trade/words.js';
import { saveButton, viewLinks } from './saved.js';

/** @typedef {import('../../trade/scope.js').Scope} Scope */
/** @typedef {{ by: string[], measures: string[], window: string | null }} Question */

const MOST_DIMENSIONS = 3;

export const WINDOWS = [
  { value: '1h', label: 'Hour', spacing: 0 },
  { value: 'day', label: 'Day', spacing: 1 },
  { value: 'week', label: 'Week', spacing: 7 },
  { value: 'month', label: 'Month', spacing: 31 },
  { value: 'period', label: 'Fiscal period', spacing: 31 },
  { value: 'quarter', label: 'Quarter', spacing: 92 },
  { value: 'year', label: 'Year', spacing: 366 },
];

const listOf = (/** @type {string} */ name) => state.get(name)?.split(',').filter(Boolean);

/**
 * The dimension to go on to, once the rows are narrowed to one value of another.
 * @param {Scope} scope
 * @param {string[]} narrowed
 */
export function nextDimension({ fields, filters }, narrowed) {
  const deepest = Math.max(0, ...narrowed.map((name) => DRILL.indexOf(name)));
  const levels = [...DRILL.slice(deepest + 1), ...(fields.has('product') ? [] : ['sku'])];
  return levels.find((name) => fields.has(name) && filters[name]?.length !== 1 && !narrowed.includes(name));
}

/**
 * What the address asks for. With nothing in it, revenue by the widest dimension.
 * @param {Scope} scope
 * @returns {Question}
 */
export function questionOf(scope) {
  const usual = scope.isReport ? ['revenue'] : ['revenue', 'orders', 'avg_order'];
  const measures = listOf('measures') ?? [];
  const widest = nextDimension(scope, []);
  return {
    by: listOf('by') ?? (widest ? [widest] : []),
    measures: measures.length > 0 ? measures : [...usual, ...(scope.fields.has('cost') ? ['margin'] : [])],
    window: WINDOWS.find(({ value }) => value === state.get('window'))?.value ?? null,
  };
}

/** @param {import('../../trade/headline.js').Sales} sales */
export function addQuestion({ view, scope: currentScope }) {
  view.card({ title: 'Question', bare: true, topics: ['saved-views'] }, async (card, signal) => {
    const scope = await currentScope();
    if (scope.range.isEmpty) return card.empty('There are no sales to explore yet.');
    const question = questionOf(scope);
    const { by, measures, window } = question;
    const finest = scope.period.data?.has_times ? 0 : (scope.period.data?.spacing ?? 1);
    const windows = WINDOWS.filter(({ value, spacing }) => spacing >= finest || value === window);
    const spans = [
      { value: '', label: 'The whole period' },
      ...windows.map(({ value, label }) => ({ value, label: `Each ${label.toLowerCase()}` })),
    ];
    const splits = [...by, '']
      .slice(0, Math.max(by.length, MOST_DIMENSIONS))
      .map((_, index) => dimensionChoice(scope, by, index));

    card.show(
      h(
        'div',
        { class: 'card explore-question no-print' },
        h(
          'div',
          { class: 'row' },
          clause(
            'Show',
            button({
              text: measures.map((name) => measure(name).label).join(', '),
              onclick: () => openMeasures(scope, measures),
            }),
          ),
          clause('by', splits),
          clause('for', choice('Over time', spans, window ?? '', (value) => state.set({ window: value || null }))),
          saveButton(scope, question),
        ),
        await viewLinks(scope, signal),
      ),
    );
  });
}

/**
 * A word of the question and its controls, which stay together when the line breaks.
 * @type {(word: string, controls: import('../../lib/dom.js').Child) => HTMLElement}
 */
const clause = (word, controls) =>
  h('span', { class: 'explore-clause' }, h('span', { class: 'note' }, word), h('span', { class: 'row' }, controls));

/**
 * @param {Scope} scope
 * @param {string[]} by
 * @param {number} index
 */
function dimensionChoice(scope, by, index) {
  const names = [...new Set([...usefulDimensions(scope), ...by])].filter(
    (name) => name === by[index] || !by.includes(name),
  );
  const none = { value: '', label: index === 0 ? 'Nothing' : index < by.length ? 'Nothing more' : 'Then by…' };
  /** @param {string} name */
  const choose = (name) =>
    state.set({ by: [...by.slice(0, index), name, ...by.slice(index + 1)].filter(Boolean).join(), sort: null });
  const options = [none, ...names.map((value) => ({ value, label: dimensionName(value) }))];
  return choice(index === 0 ? 'Split by' : `Split ${index + 1}`, options, by[index] ?? '', choose);
}

/**
 * @param {Scope} scope
 * @param {string[]} measures
 */
function openMeasures(scope, measures) {
  const chosen = new Set(measures);
  const options = [...new Set([...measures, ...usefulMeasures(scope)])].map((value) => ({
    value,
    label: measure(value).label,
  }));
  openForm({
    title: 'Measures',
    action: 'Show',
    content: h('div', { class: 'check-list' }, checkList(options, chosen)),
    submit: () => state.set({ measures: [...chosen].join() || null, sort: null }),
  });
}
