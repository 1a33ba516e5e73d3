import { icons } from '../lib/icons.js';
import { button, format, h, icon, patch, send, session, state } from '../lib/index.js';
import { isDark, switchTheme } from '../lib/theme.js';
import { View } from '../lib/view.js';

const CONNECTION_WORDS = { connecting: 'Connecting', live: 'Live', lost: 'Disconnected' };

export const brand = () => h('div', { class: 'brand' }, h('img', { src: 'assets/logo.svg', alt: '' }), h('span', null, 'LiveInsight'));

/** All that surrounds a page. */
export class Frame {
  banners = h('div', { class: 'banners' });
  #navigation = h('nav', { 'aria-label': 'Pages' });
  #connection = h('p', { class: 'connection', role: 'status' }, CONNECTION_WORDS.connecting);
  #tools = h('div', { class: 'row' });
  #outage = h('div', { class: 'banners', role: 'alert' });
  #page = h('div');
  #main = h('main', { tabindex: -1 }, this.#outage, this.banners, this.#page);

  constructor() {
    document.body.append(
      h('header', { class: 'sidebar' },
        h('button', { class: 'button skip', onclick: () => this.#main.focus() }, 'Skip to the content'),
        brand(),
        this.#navigation,
        h('div', { class: 'sidebar-foot' }, this.#connection, this.#tools)),
      this.#main,
      h('div', { class: 'toasts', role: 'status' }),
    );
  }

  /**
   * @param {string} title
   * @param {boolean} takeFocus
   */
  open(title, takeFocus) {
    const view = new View(h('div', { class: 'cards' }), h('div', { class: 'toolbar' }));
    document.title = `${title} · LiveInsight`;
    this.#page.replaceChildren(h('div', { class: 'page-head' }, h('h1', null, title), view.toolbar), view.root);
    if (takeFocus) {
      this.#main.focus({ preventScroll: true });
      scrollTo(0, 0);
    }
    return view;
  }

  /**
   * @param {import('./pages.js').NamedPage[]} pages
   * @param {string} [current]
   */
  showNavigation(pages, current) {
    patch(this.#navigation, pages.map((page) =>
      h('a', { href: state.linkTo(page.name), 'aria-current': page.name === current ? 'page' : null }, icon(page.icon), page.title)));
    this.#revealCurrent();
    patch(
      this.#tools,
      button({ icon: isDark() ? icons.sun : icons.moon, label: isDark() ? 'Light theme' : 'Dark theme', onclick: switchTheme }),
      session.name !== null && button({
        icon: icons.leave,
        label: `Sign out ${session.name}`,
        onclick: () => send('DELETE', 'session').then(() => location.reload()),
      }),
    );
  }

  /** @param {import('../lib/feed.js').Connection} connection */
  showConnection(connection) {
    if (document.body.dataset.connection === connection) return;
    document.body.dataset.connection = connection;
    this.#connection.textContent = CONNECTION_WORDS[connection];
    const since = format.instant(new Date().toISOString());
    patch(this.#outage, connection === 'lost' && h(
      'p',
      { class: 'banner warn' },
      icon(icons.warning),
      `No connection to the server since ${since}. The figures below may be out of date. Trying again…`,
    ));
  }

  /** On a phone the navigation scrolls sideways. */
  #revealCurrent() {
    const link = this.#navigation.querySelector('[aria-current]')?.getBoundingClientRect();
    const strip = this.#navigation.getBoundingClientRect();
    if (link) this.#navigation.scrollLeft += (link.left + link.right - strip.left - strip.right) / 2;
  }
}
