import { icons } from '../lib/icons.js';
import { button, choice, format, h, icon, patch, state } from '../lib/index.js';
import { openFilter } from './filter-dialog.js';
import { dateStepper } from './period-picker.js';
import { dimensionName, valueName } from './words.js';

/** @typedef {import('./scope.js').Scope} Scope */

const MOST_VALUES_NAMED = 2;

const COMPARISONS = [
  { value: 'last-year', label: 'Against last year' },
  { value: 'previous', label: 'Against the period before' },
  { value: 'none', label: 'No comparison' },
];

/**
 * The dates, the comparison and the filters, and under them what a reader must know to trust the figures.
 * @param {import('../lib/index.js').View} view
 * @param {{ compares: boolean, subject?: string }} options
 * @returns {(scope: Scope) => void} Draws them.
 */
export function addFilterBar(view, { compares, subject }) {
  const bar = view.root.appendChild(
    h('div', { class: 'row filter-bar', role: 'group', 'aria-label': 'Period and filters' }),
  );
  const notes = view.root.appendChild(h('div', { class: 'period-notes' }));
  return (scope) => {
    const { period, range, currencies, currency } = scope;
    if (range.isEmpty) return [bar, notes].forEach((place) => patch(place));
    const filters = Object.entries(scope.filters).filter(([dimension]) => dimension !== subject);
    const currencyOptions = currencies.map((value) => ({ value, label: value || 'No currency' }));
    patch(
      bar,
      dateStepper(period),
      compares && comparisonControls(scope),
      currencies.length > 1
        && choice('Currency', currencyOptions, currency ?? '', (value) => state.set({ currency: value })),
      button({ icon: icons.filter, text: 'Filter', onclick: () => openFilter(scope) }),
      filters.map(([dimension, values]) => chip(scope, dimension, values)),
      filters.length > 1
        && button({
          kind: 'link',
          text: 'Clear all',
          onclick: () => state.set(Object.fromEntries(filters.map(([dimension]) => [dimension, null]))),
        }),
      h('p', { class: 'note period-words' }, periodWords(period, compares)),
    );
    patch(
      notes,
      period.notes.map((note) => h('p', { class: `banner ${note.startsWith('No') ? 'warn' : 'plain'}` }, note)),
    );
  };
}

/** @param {Scope} scope */
function comparisonControls({ period, fields, words, isCompared }) {
  const options = COMPARISONS.filter(({ value }) => value === 'none' || period.available.includes(value));
  return [
    options.length > 1 && choice('Comparison', options, period.compare, (compare) => state.set({ compare })),
    isCompared
      && fields.has('store')
      && button({
        text: 'Like for like',
        pressed: Boolean(words.like_for_like),
        onclick: () => state.toggle('like_for_like', 'true'),
      }),
  ];
}

/**
 * @param {import('./scope.js').Period} period
 * @param {boolean} compares
 */
function periodWords({ known, before, cut_at: cut, available, data }, compares) {
  const dates = [
    h('span', { class: 'in-print' }, `${format.dateSpan(known.first, known.last)}. `),
    data && !data.is_current && `The data ends on ${format.date(data.last)}. `,
  ];
  if (!before) return [dates, compares && available.length === 0 && 'No earlier period to compare with.'];
  const until = cut ? `, both up to ${format.clock(`${known.last}T${cut}`)}` : '';
  return [dates, `Compared with ${format.dateSpan(before.first, before.last)}${until}.`];
}

/**
 * @param {Scope} scope
 * @param {string} dimension
 * @param {string[]} values
 */
function chip(scope, dimension, values) {
  const label = dimensionName(dimension);
  const names =
    values
      .slice(0, MOST_VALUES_NAMED)
      .map((value) => valueName(dimension, value))
      .join(', ') + (values.length > MOST_VALUES_NAMED ? ` and ${values.length - MOST_VALUES_NAMED} more` : '');
  const text = names.startsWith(label) ? names : `${label}: ${names}`;
  return h(
    'span',
    { class: 'chip' },
    h('button', { type: 'button', title: 'Change this filter', onclick: () => openFilter(scope, dimension) }, text),
    h(
      'button',
      { type: 'button', 'aria-label': `Remove the filter ${text}`, onclick: () => state.set({ [dimension]: null }) },
      icon(icons.close),
    ),
  );
}
