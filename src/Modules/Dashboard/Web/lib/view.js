import { Card } from './card.js';
import { follow } from './feed.js';
import { Refresher } from './refresher.js';

/**
 * @typedef {object} Liveness
 * @property {string[]} [topics] It loads again when the server announces one of these.
 * @property {number} [poll] It also loads again every so many milliseconds.
 * @property {number} [rest] The least pause between refreshes, in milliseconds: 500 unless given.
 */

/** A page's place on screen. All that is started through it stops when the page is left. */
export class View {
  /** @type {Refresher[]} */
  #refreshers = [];
  #leaving = new AbortController();

  /**
   * @param {HTMLElement} root Rows of cards.
   * @param {HTMLElement} toolbar Beside the title.
   * @param {(title: string) => void} [rename] Gives the page the title of the one thing that it shows.
   */
  constructor(root, toolbar, rename = () => {}) {
    this.rename = rename;
    this.root = root;
    this.toolbar = toolbar;
    this.signal = this.#leaving.signal;
  }

  /**
   * Runs a loader now, and again whenever the address, the theme or its topics change.
   * @param {Liveness} liveness
   * @param {(signal: AbortSignal) => unknown} load
   */
  live({ topics = [], poll, rest = 500 }, load) {
    const refresher = new Refresher(load, rest, this.signal);
    this.#refreshers.push(refresher);
    follow((changed) => (changed?.some((topic) => topics.includes(topic)) ?? true) && refresher.soon(), this.signal);
    if (poll) {
      const timer = setInterval(() => document.hidden || refresher.soon(), poll);
      this.signal.addEventListener('abort', () => clearInterval(timer));
    }
    refresher.now();
    return refresher;
  }

  /**
   * Adds a card, which shows its own loading and error states.
   * @param {import('./card.js').CardOptions & Liveness} options
   * @param {(card: Card, signal: AbortSignal) => unknown} load Ends by calling the card's `show`, `empty` or `hide`.
   */
  card(options, load) {
    const card = new Card(options);
    this.root.append(card.element);
    const refresher = this.live(options, (signal) => card.run(load, signal));
    card.reload = () => refresher.now();
    return card;
  }

  /** Loads everything again at once. */
  refresh() {
    for (const card of this.root.querySelectorAll('.card')) card.setAttribute('aria-busy', 'true');
    for (const refresher of this.#refreshers) refresher.now();
  }

  /** The data has changed what the page should ask for. */
  reconsider() {
    for (const refresher of this.#refreshers) refresher.next();
  }

  close() {
    this.#leaving.abort();
  }
}
