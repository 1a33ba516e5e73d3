import { h, patch, session, state } from '../../lib/index.js';
import { View } from '../../lib/view.js';
import { alerts } from './alerts.js';
import { backups, changes } from './backups.js';
import { business } from './business.js';
import { imports } from './imports.js';
import { items } from './items.js';
import { mall } from './mall.js';
import { people } from './people.js';
import { reports } from './reports.js';
import { refreshOnSave } from './saving.js';
import { sources } from './sources.js';

const SECTIONS = [
  { name: 'business', title: 'Business', mount: business },
  { name: 'items', title: 'Products and customers', mount: items },
  { name: 'imports', title: 'Imports', mount: imports },
  { name: 'sources', title: 'Sources', mount: sources },
  { name: 'alerts', title: 'Alerts', mount: alerts },
  { name: 'reports', title: 'Reports', mount: reports },
  { name: 'people', title: 'People', mount: people },
  { name: 'mall', title: 'Mall', mount: mall },
  { name: 'backups', title: 'Backups', mount: backups },
  { name: 'changes', title: 'Changes', mount: changes },
];

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Settings',
  icon: 'M4 7h9M17 7h3M4 17h3M11 17h9M15 5a2 2 0 100 4 2 2 0 000-4zM9 15a2 2 0 100 4 2 2 0 000-4z',
  order: 99,
  available: async () => session.isAdmin,
  mount(view) {
    if (!session.isAdmin) {
      view.card({ title: 'Settings' }, (card) => card.empty('Only an admin for all stores can change the settings.'));
      return;
    }

    const tabs =
      view.root.appendChild(h('div', { class: 'settings-tabs', role: 'navigation', 'aria-label': 'Settings' }));
    const body = view.root.appendChild(h('div', { class: 'cards settings' }));
    /** @type {{ name: string, view: View } | undefined} */
    let shown;
    view.signal.addEventListener('abort', () => shown?.view.close());
    refreshOnSave(view);
    view.live({}, () => {
      const section = SECTIONS.find(({ name }) => name === state.get('section')) ?? SECTIONS[0];
      patch(tabs, SECTIONS.map(({ name, title }) =>
        h(
          'a',
          { href: state.linkTo('settings', { section: name }), 'aria-current': name === section.name ? 'page' : null },
          title,
        )));
      if (shown?.name === section.name) return shown.view.refresh();
      shown?.view.close();
      body.replaceChildren();
      shown = { name: section.name, view: new View(body, view.toolbar) };
      section.mount(shown.view);
      tabs.querySelector('[aria-current]')?.scrollIntoView({ inline: 'center', block: 'nearest' });
    });
  },
};
