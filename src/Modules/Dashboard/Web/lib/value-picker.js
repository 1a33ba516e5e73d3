import { query } from './api.js';
import { choice } from './controls.js';
import { h, patch } from './dom.js';
import * as format from './format.js';
import { state } from './state.js';

/**
 * Puts a list of a dimension's values in the toolbar, once there are several. The choice goes into the address.
 * @param {import('./view.js').View} view
 * @param {object} options
 * @param {string} options.dataset Also the topic that it follows.
 * @param {string} options.measure The dataset's cheapest.
 * @param {string} options.dimension
 * @param {(value: string) => string} [options.spell]
 */
export function valuePicker(view, { dataset, measure, dimension, spell = String }) {
  const place = view.toolbar.appendChild(h('div'));
  view.live({ topics: [dataset], rest: 5000 }, async (signal) => {
    const rows = await query(dataset, { by: dimension, measures: measure }, signal);
    const values = rows.flatMap((row) => row[dimension] ?? []).sort();
    const options = [{ value: '', label: `All ${dimension}s` }, ...values.map((value) => ({ value, label: spell(value) }))];
    const chosen = state.get(dimension) ?? '';
    const choose = (/** @type {string} */ value) => state.set({ [dimension]: value || null });
    patch(place, (values.length > 1 || chosen !== '') && choice(format.words(dimension), options, chosen, choose));
  });
}
