import { get, h, session, state } from '../../lib/index.js';
import { takeDrops, ways } from '../start/ways.js';

/** Stands in for the page until the first sale. @param {import('./page.js').Sales} sales */
export function addWelcome({ view, scope }) {
  const welcome = view.card({ title: 'Getting started', bare: true, optional: true }, async (card, signal) => {
    if (!(await scope()).range.isEmpty) return card.hide();
    const hasSightings = session.stores === null && (await get('venues', {}, signal)).length > 0;
    card.show(h(
      'div',
      { class: 'welcome' },
      h('img', { src: 'assets/logo.svg', alt: '' }),
      h('h2', null, 'No sales yet'),
      h('p', null, 'This page fills by itself as soon as the first one arrives.'),
      hasSightings && h('p', null, 'Footfall is on the ', h('a', { href: state.linkTo('mall') }, 'mall page'), '.'),
      session.isAdmin && ways(),
    ));
  });
  if (session.isAdmin) takeDrops(welcome.element);
}
