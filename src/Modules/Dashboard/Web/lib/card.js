import { ApiError, messageOf } from './api.js';
import { button, emptyState } from './controls.js';
import { downloadCsv } from './csv.js';
import { h, patch } from './dom.js';
import { icons } from './icons.js';
import { plainTable } from './table.js';

/** @typedef {import('./dom.js').Child} Child */

/**
 * @typedef {object} CardOptions
 * @property {string} title
 * @property {number} [span] Its share of a row of 12. Cards grow to fill what hidden ones leave.
 * @property {boolean} [bare] No frame and no heading, as for a row of KPIs.
 * @property {boolean} [optional] The data may have nothing for it, so it takes no room until it has loaded.
 */

/**
 * @typedef {object} Extras
 * @property {string} [note] A line under the title.
 * @property {import('./api.js').Row[]} [rows] What it shows, offered as CSV and, for a chart, as a table.
 * @property {string} [csv] An address to download in place of `rows`.
 * @property {string} [xlsx] The address of the same rows as a workbook.
 * @property {Child} [actions] Controls beside the title.
 */

export class Card {
  #options;
  #head = h('div', { class: 'card-head' });
  #body = h('div', { class: 'card-body' }, h('div', { class: 'skeleton' }));
  #isFilled = false;
  #asTable = false;

  /** Loads this card again at once. */
  reload = () => {};

  /** @param {CardOptions} options */
  constructor(options) {
    const { title, span = 12, bare, optional } = (this.#options = options);
    this.element = h(
      'section',
      { class: bare ? 'card bare' : 'card', 'aria-label': title, 'aria-busy': true, hidden: optional, style: { '--span': span } },
      !bare && this.#head,
      this.#body,
    );
    this.#drawHead();
  }

  /**
   * The content is patched onto what is on screen: build it anew each time, and `keep` any node that you hold on to.
   * @param {Child} content
   * @param {Extras} [extras]
   */
  show(content, { note, rows, csv, xlsx, actions } = {}) {
    const { title } = this.#options;
    const hasChart = [content].flat(3).some((node) => node instanceof Element && node.matches('.chart, :has(.chart)'));
    const toggle = () => {
      this.#asTable = !this.#asTable;
      this.reload();
    };
    const download = () => downloadCsv(title, csv ?? rows ?? []);
    this.#drawHead(note, [
      actions,
      rows && hasChart && button({ icon: icons.rows, label: `${title} as a table`, pressed: this.#asTable, onclick: toggle }),
      (csv || rows) && button({ icon: icons.download, label: `Download ${title} as CSV`, onclick: download }),
      xlsx && h('a', { class: 'button link', href: xlsx, download: true, 'aria-label': `Download ${title} for Excel` }, 'Excel'),
    ].flat(3));
    patch(this.#body, rows && hasChart && this.#asTable ? plainTable(title, rows) : content);
    this.element.hidden = false;
    this.#isFilled = true;
  }

  /**
   * @param {string} message
   * @param {Extras} [extras]
   */
  empty(message, extras) {
    this.show(emptyState(message), extras);
  }

  hide() {
    this.element.hidden = true;
  }

  /**
   * @param {(card: Card, signal: AbortSignal) => unknown} load
   * @param {AbortSignal} signal
   */
  async run(load, signal) {
    try {
      await load(this, signal);
    } catch (error) {
      if (!signal.aborted) this.#fail(error);
      throw error;
    } finally {
      if (!signal.aborted) this.element.setAttribute('aria-busy', 'false');
    }
  }

  /** @param {unknown} error */
  #fail(error) {
    const status = error instanceof ApiError ? error.status : null;
    // While the server is away the last figures stay, under the shell's notice, unless they answer another question.
    const isStillTrue = this.#isFilled && this.element.getAttribute('aria-busy') === 'false';
    if (status === 403) this.hide();
    else if (!(status === 0 && isStillTrue)) this.show(emptyState(messageOf(error), { icon: icons.warning }));
  }

  /**
   * @param {string} [note]
   * @param {Child} [actions]
   */
  #drawHead(note, actions) {
    patch(
      this.#head,
      h('h2', null, this.#options.title),
      h('div', { class: 'card-actions' }, actions),
      note && h('p', { class: 'note' }, note),
    );
  }
}
