import { icons } from '../../lib/icons.js';
import { button, h, icon, patch, state } from '../../lib/index.js';
import { FILTERS, valueName } from './scope.js';

/** @param {import('../../lib/index.js').View} view */
export function addFilterBar(view) {
  const bar = view.root.appendChild(h('div', { class: 'row', role: 'group', 'aria-label': 'Filters' }));
  view.live({}, () => {
    const active = Object.entries(FILTERS).filter(([dimension]) => state.get(dimension) !== null);
    patch(
      bar,
      active.map(([dimension, label]) => {
        const name = valueName(dimension, state.get(dimension));
        const text = name.startsWith(label) ? name : `${label}: ${name}`;
        const remove = () => state.set({ [dimension]: null });
        return h(
          'button',
          { type: 'button', class: 'sales-chip', 'aria-label': `Remove the filter ${text}`, onclick: remove },
          text,
          icon(icons.close),
        );
      }),
      active.length > 1 && button({
        kind: 'link',
        text: 'Clear all',
        onclick: () => state.set(Object.fromEntries(active.map(([dimension]) => [dimension, null]))),
      }),
    );
  });
}
