import { icons } from '../lib/icons.js';
import { button, choice, h, patch, segmented, state, time } from '../lib/index.js';

/** @typedef {import('./scope.js').Scope} Scope */

/** `days` is the spacing of data above which a preset could hold nothing. */
const MAIN = [
  { value: 'today', label: 'Today', days: 1, onceOld: 'Last day' },
  { value: 'yesterday', label: 'Yesterday', days: 1, onceOld: 'Day before' },
  { value: 'last-week', label: 'Last week', days: 7 },
  { value: 'month-to-date', label: 'Month to date', days: 31 },
  { value: 'last-month', label: 'Last month', days: 31 },
  { value: 'year-to-date', label: 'Year to date', days: Infinity },
];

const MORE = [
  { value: 'week-to-date', label: 'Week to date', days: 1 },
  { value: '7d', label: 'Last 7 days', days: 1 },
  { value: '4w', label: 'Last 4 weeks', days: 7 },
  { value: '13w', label: 'Last 13 weeks', days: 7 },
  { value: '52w', label: 'Last 52 weeks', days: Infinity },
  { value: 'all', label: 'All time', days: Infinity },
];

/** `day` is the last day of the data, as addresses have long had it. @param {string | null} range */
export const isPreset = (range) => range === 'day' || [...MAIN, ...MORE].some(({ value }) => value === range);

/** @param {string} range */
const choosePreset = (range) =>
  state.set({ range, from: null, to: null, window: state.get('page') === 'explore' ? state.get('window') : null });

/** @param {import('./scope.js').Span} span */
const chooseDays = ({ first, last }) => state.set({ range: null, from: first, to: last });

/**
 * Puts the presets in the toolbar.
 * @param {import('../lib/index.js').View} view
 * @returns {(scope: Scope) => void} Draws them.
 */
export function presetPicker(view) {
  const place = view.toolbar.appendChild(h('div', { class: 'presets' }));
  return ({ period: { range, data }, range: { isEmpty } }) => {
    if (!data || isEmpty) return patch(place);
    const chosen = range === 'day' ? 'today' : range;
    /** @param {{ value: string, label: string, days: number, onceOld?: string }[]} presets */
    const fitting = (presets) =>
      presets
        .filter(({ value, days }) => value === chosen || days >= (data.spacing < 7 ? 1 : data.spacing))
        .map(({ value, label, onceOld }) => ({ value, label: data.is_current ? label : (onceOld ?? label) }));
    const isAmongMore = MORE.some(({ value }) => value === chosen);
    const more = choice(
      'More periods',
      [...(isAmongMore ? [] : [{ value: '', label: 'More…' }]), ...fitting(MORE)],
      chosen,
      choosePreset,
    );
    more.classList.toggle('chosen', isAmongMore);
    const all = [...(chosen ? [] : [{ value: '', label: 'Chosen dates' }]), ...fitting([...MAIN, ...MORE])];
    patch(
      place,
      segmented('Period', fitting(MAIN), chosen, choosePreset),
      more,
      choice('Period', all, chosen, choosePreset),
    );
  };
}

/**
 * The period's dates, with a step to either side.
 * @param {import('./scope.js').Period} period
 */
export function dateStepper({ days: { first, last }, earlier, later, data }) {
  /** @type {(label: string, value: string, pick: (day: string) => import('./scope.js').Span) => HTMLElement} */
  const dateBox = (label, value, pick) =>
    h('input', {
      type: 'date',
      'aria-label': label,
      value,
      onchange: (/** @type {{ target: HTMLInputElement }} */ { target }) =>
        time.isDate(target.value) && chooseDays(pick(target.value)),
    });
  return h(
    'div',
    { class: 'dates' },
    button({
      icon: icons.earlier,
      label: 'Earlier period',
      disabled: !data || first <= data.first,
      onclick: () => chooseDays(earlier),
    }),
    dateBox('First day', first, (day) => ({ first: day, last: day > last ? day : last })),
    h('span', { 'aria-hidden': true }, '–'),
    dateBox('Last day', last, (day) => ({ first: day < first ? day : first, last: day })),
    button({
      icon: icons.later,
      label: 'Later period',
      disabled: !data || last >= data.last,
      onclick: () => chooseDays(later),
    }),
  );
}
