import { checkList, openForm } from '../lib/dialog.js';
import { choice, format, h, messageOf, query, state } from '../lib/index.js';
import { usefulDimensions } from './fields.js';
import { dimensionName, valueName } from './words.js';

const MOST_LISTED = 200;

/**
 * Lets the user tick any values of one dimension, among those sold under the other filters.
 * @param {import('./scope.js').Scope} scope
 * @param {string} [first] The dimension to open on.
 */
export function openFilter(scope, first) {
  const dimensions = [...new Set([...usefulDimensions(scope), ...Object.keys(scope.filters)])];
  const search = h('input', { type: 'search', placeholder: 'Find…', 'aria-label': 'Find a value', oninput: draw });
  const list = h('div', { class: 'check-list', role: 'group', 'aria-label': 'Values' });
  /** @type {Map<string, Set<string>>} What is ticked, for each dimension that has been looked at. */
  const ticked = new Map();
  /** @type {{ value: string, label: string, aside?: string }[]} */
  let options = [];
  let dimension = first ?? dimensions[0] ?? 'weekday';

  function draw() {
    const found = options.filter(({ label }) => label.toLowerCase().includes(search.value.trim().toLowerCase()));
    const rest = found.length - MOST_LISTED;
    list.replaceChildren(
      ...checkList(found.slice(0, MOST_LISTED), ticked.get(dimension) ?? new Set()),
      h(
        'p',
        { class: 'note' },
        rest > 0 ? `${format.number(rest)} more: type a name to find one.` : found.length === 0 && 'Nothing found.',
      ),
    );
  }

  /** @param {string} name */
  async function load(name) {
    dimension = name;
    const chosen = ticked.get(name) ?? new Set(scope.filters[name]);
    ticked.set(name, chosen);
    search.value = '';
    list.replaceChildren(h('p', { class: 'note' }, 'Loading…'));
    try {
      const where = scope.where.filter((condition) => !condition.startsWith(`${name}=`));
      const rows = await query('sales', { ...scope.range.bounds, by: name, measures: 'revenue', where });
      if (name !== dimension) return;
      const revenue = new Map(rows.map((row) => [row[name] ?? '', scope.money(row.revenue, 'whole')]));
      options = [...new Set([...chosen, ...revenue.keys()])].map((value) => ({
        value,
        label: valueName(name, value),
        aside: revenue.get(value),
      }));
      draw();
    } catch (error) {
      list.replaceChildren(h('p', { class: 'bad' }, messageOf(error)));
    }
  }

  const names = dimensions.map((value) => ({ value, label: dimensionName(value) }));
  openForm({
    title: 'Filter',
    action: 'Apply',
    content: [h('div', { class: 'row' }, choice('Filter by', names, dimension, load), search), list],
    submit: () => state.set(Object.fromEntries([...ticked].map(([name, values]) => [name, [...values]]))),
  });
  void load(dimension);
}
