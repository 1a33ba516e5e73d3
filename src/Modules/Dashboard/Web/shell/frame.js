import { catalog } from '../lib/catalog.js';
import { icons } from '../lib/icons.js';
import { button, format, h, icon, keep, patch, send, session, state } from '../lib/index.js';
import { isDark, switchTheme } from '../lib/theme.js';
import { View } from '../lib/view.js';

const CONNECTION_WORDS = { connecting: 'Connecting', live: 'Live', lost: 'Disconnected' };

/** @typedef {import('./pages.js').NamedPage} NamedPage */

/**
 * The period and the store come along to every page, and the other filters from one page about sales to another.
 * A filter that would turn a list into one thing's page stays behind.
 * @param {NamedPage} page
 * @param {NamedPage} [from]
 */
function addressOf(page, from = page) {
  const isAmongSales = groupOf(page) === 0 && groupOf(from) === 0;
  const others = isAmongSales ? [] : catalog.sales.dimensions.filter((name) => !['store', 'currency'].includes(name));
  return state.carry(page.name, Object.fromEntries([...others, ...page.subjects ?? []].map((name) => [name, null])));
}

/** Trade, then running the shop, then running the server. @param {NamedPage} page */
const groupOf = ({ order }) => (order < 10 ? 0 : order < 80 ? 1 : 2);

export const brand = () => h('div', { class: 'brand' }, h('img', { src: 'assets/logo.svg', alt: '' }), h('span', null, 'LiveInsight'));

/** All that surrounds a page. */
export class Frame {
  banners = h('div', { class: 'banners' });
  #navigation = h('nav', { 'aria-label': 'Pages' });
  /** @type {Map<string, HTMLAnchorElement>} */
  #links = new Map();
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
   * @param {NamedPage} page
   * @param {boolean} takeFocus
   */
  open(page, takeFocus) {
    const heading = h('div', { class: 'page-title' }, h('h1', null, page.title));
    /** @param {string} title */
    const rename = (title) => {
      document.title = `${title} · LiveInsight`;
      patch(heading, h('a', { href: addressOf(page) }, page.title), h('h1', null, title));
    };
    const view = new View(h('div', { class: 'cards' }), h('div', { class: 'toolbar' }), rename);
    document.title = `${page.title} · LiveInsight`;
    this.#page.replaceChildren(h('div', { class: 'page-head' }, heading, view.toolbar), view.root);
    if (takeFocus) {
      this.#main.focus({ preventScroll: true });
      scrollTo(0, 0);
    }
    return view;
  }

  /**
   * @param {NamedPage[]} pages
   * @param {string} [current]
   */
  showNavigation(pages, current) {
    patch(this.#navigation, pages.map((page, index) => {
      const link = this.#linkTo(page);
      link.setAttribute('href', addressOf(page, pages.find(({ name }) => name === current)));
      link.classList.toggle('starts-group', index > 0 && groupOf(page) !== groupOf(pages[index - 1]));
      link.ariaCurrent = page.name === current ? 'page' : null;
      return link;
    }));
    this.#revealCurrent();
    patch(
      this.#tools,
      button({ icon: icons.print, label: 'Print this page', onclick: () => print() }),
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

  /**
   * Each page keeps its own element. Otherwise the link that has the focus, or is being clicked, would turn into
   * another page's as soon as one above it becomes available.
   * @param {NamedPage} page
   */
  #linkTo(page) {
    const link = this.#links.get(page.name) ?? keep(h('a', null, icon(page.icon), page.title));
    this.#links.set(page.name, link);
    return link;
  }

  /** On a phone the navigation scrolls sideways. */
  #revealCurrent() {
    const link = this.#navigation.querySelector('[aria-current]')?.getBoundingClientRect();
    const strip = this.#navigation.getBoundingClientRect();
    if (link) this.#navigation.scrollLeft += (link.left + link.right - strip.left - strip.right) / 2;
  }
}
