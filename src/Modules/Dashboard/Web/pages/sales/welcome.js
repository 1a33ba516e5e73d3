import { get, h, session, state } from '../../lib/index.js';

/** Stands in for the page until the first sale. @param {import('./page.js').Sales} sales */
export function addWelcome({ view, scope }) {
  view.card({ title: 'Getting started', bare: true, optional: true }, async (card, signal) => {
    if (!(await scope()).range.isEmpty) return card.hide();
    const hasSightings = (await get('venues', {}, signal)).length > 0;
    card.show(h(
      'div',
      { class: 'card sales-welcome' },
      h('img', { src: 'assets/logo.svg', alt: '' }),
      h('h2', null, 'No sales yet'),
      h('p', null, 'This page fills by itself as soon as the first one arrives.'),
      hasSightings && h('p', null, 'Footfall is on the ', h('a', { href: state.linkTo('mall') }, 'mall page'), '.'),
      session.isAdmin && ways(),
    ));
  });
}

function ways() {
  const post = [
    `curl ${new URL('api/v1/sales', location.href)} \\`,
    ...(session.name === null ? [] : ['  -H "Authorization: Bearer $KEY" \\']),
    `  --json '{"product":"Tea","amount":3.20}'`,
  ].join('\n');
  /** @type {(title: string, text: string, how: Node) => HTMLElement} */
  const way = (title, text, how) => h('div', null, h('h3', null, title), h('p', null, text), how);
  return h(
    'div',
    { class: 'sales-ways' },
    way(
      'From an export',
      'See how a CSV, Excel or JSON file is read, then load it.',
      h('a', { class: 'button primary', href: state.linkTo('upload') }, 'Load a file'),
    ),
    way('From a till', 'Post each sale as it happens.', h('pre', null, post)),
    way('Just looking', 'Run a simulated chain, apart from your own data.', h('pre', null, 'liveinsight demo')),
  );
}
