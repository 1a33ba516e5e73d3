import { query } from './api.js';
import { button, segmented } from './controls.js';
import { h, patch } from './dom.js';
import { icons } from './icons.js';
import { extentOf, PRESETS, rangeOf } from './range.js';
import { state } from './state.js';
import { addDays, isDate } from './time.js';

/** @typedef {import('./range.js').Range} Range */

/**
 * Puts a range picker in the toolbar. When new data moves the range, the page loads again.
 * @param {import('./view.js').View} view
 * @param {object} options
 * @param {string} options.dataset Also the topic that it follows.
 * @param {string} options.measure The dataset's cheapest.
 * @param {string} [options.usual] The preset that steady trade opens on.
 * @param {(rows: import('./api.js').Row[]) => void} [options.onDays] Given the dataset's rows by day, whenever they are read.
 * @returns {() => Promise<Range>} For each loader to ask.
 */
export function rangePicker(view, { dataset, measure, usual = '7d', onDays }) {
  const element = view.toolbar.appendChild(h('div', { class: 'range row' }));
  /** @type {import('./range.js').Extent | undefined} */
  let extent;
  /** @type {Promise<void> | undefined} */
  let reading;

  function read() {
    reading ??= query(dataset, { window: 'day', measures: measure }, view.signal)
      .then((rows) => {
        const before = extent && summary(rangeOf(extent, usual));
        extent = extentOf(rows);
        onDays?.(rows);
        if (before && before !== summary(rangeOf(extent, usual))) view.reconsider();
      })
      .finally(() => (reading = undefined));
    return reading;
  }

  async function current() {
    if (!extent) await read();
    return rangeOf(/** @type {import('./range.js').Extent} */ (extent), usual);
  }

  // Polling notices midnight.
  view.live({ topics: [dataset], poll: 60_000 }, async () => {
    if (extent) patch(element, controls(await current()));
    await read();
    patch(element, controls(await current()));
  });
  return current;
}

/** @param {Range} range */
const summary = ({ from, to, window, today, isEmpty }) => [from, to, window, today, isEmpty].join();

/** @param {Range} range */
function controls({ preset, from, to, days, today, extent, isEmpty }) {
  if (isEmpty) return null;
  const [first, last, end] = [extent.days[0], extent.days[extent.days.length - 1], addDays(to, -1)];
  const presets = PRESETS
    .filter((option) =>
      option.value === preset || option.days === Infinity || (option.days >= extent.spacing && addDays(last, -option.days) >= first))
    .map((option) => (option.days === 1 && last !== today ? { ...option, label: 'Last day' } : option));

  /** @type {(start: string, finish: string) => void} */
  const choose = (start, finish) => state.set({ range: null, from: start, to: finish });
  /** @type {(label: string, value: string, pick: (day: string) => void) => HTMLElement} */
  const dateBox = (label, value, pick) => h('input', {
    type: 'date',
    'aria-label': label,
    value,
    onchange: (/** @type {{ target: HTMLInputElement }} */ { target }) => isDate(target.value) && pick(target.value),
  });

  return [
    (presets.length > 1 || preset === 'custom')
      && segmented('Time range', presets, preset, (value) => state.set({ range: value, from: null, to: null })),
    h(
      'div',
      { class: 'dates' },
      button({
        icon: icons.earlier,
        label: 'Earlier period',
        disabled: from <= first,
        onclick: () => choose(addDays(from, -days), addDays(end, -days)),
      }),
      dateBox('First day', from, (day) => choose(day, day > end ? day : end)),
      h('span', { 'aria-hidden': true }, '–'),
      dateBox('Last day', end, (day) => choose(day < from ? day : from, day)),
      button({ icon: icons.later, label: 'Later period', disabled: end >= last, onclick: () => choose(to, addDays(end, days)) }),
    ),
  ];
}
