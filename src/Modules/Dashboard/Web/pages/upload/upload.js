import { ApiError, send, state } from '../../lib/index.js';

/** @typedef {import('../../lib/index.js').Row} Row */

/**
 * @typedef {object} InspectedTable
 * @property {string} name
 * @property {string} format
 * @property {string} holds
 * @property {string | null} layout
 * @property {string[]} columns
 * @property {string[]} fields
 * @property {{ field: string, column: string | null, value: string | null, evidence: string }[]} mapping
 * @property {string[]} notes
 * @property {string[]} unused
 * @property {string} yaml
 */

/**
 * @typedef {object} Question
 * @property {string} text
 * @property {string | null} needs The field that a date of the user's would settle it by.
 * @property {{ text: string, map: Record<string, string>, set: Record<string, string>, outcome: string | null }[]} answers
 */

/**
 * What `liveinsight inspect` shows.
 * @typedef {object} Preview
 * @property {string | null} refusal
 * @property {Question[]} questions
 * @property {{ summary: string, notes: string[] } | null} [effect] What it would do to the sales that are stored.
 * @property {string[]} warnings
 * @property {InspectedTable[]} tables
 * @property {Row[]} sample
 * @property {Row[]} totals
 * @property {number} rejected
 * @property {Row[]} rejects
 */

/** The rules that each answer adds a word to. */
const WORD_LISTS = ['counted', 'not_counted'];

const UNSENT = 'The file could not be sent. It may be too large or have changed, or the server is away. Choose it again.';

/** A file on its way in, with the user's corrections. The server keeps nothing between previews, so each sends the file again. */
export class Upload {
  /** Field to column; no column leaves the field out. @type {Map<string, string>} */
  map = new Map();
  /** Field or reading rule to value. @type {Map<string, string>} */
  set = new Map();
  layout = '';
  timezone = '';
  /** The file is all there is for its stores and dates. */
  replace = state.get('replace') === 'true';
  /** @type {{ delivery: number | null, ledger: Row, reference_rows: number, warnings: string[] } | null} */
  receipt = null;

  /** @type {InspectedTable[]} */
  #tables = [];
  /** @type {{ asked: string, answer: Promise<Preview>, stop: AbortController } | undefined} */
  #latest;

  /** @param {File} file */
  constructor(file) {
    this.file = file;
  }

  get isCorrected() {
    return this.map.size > 0 || this.set.size > 0 || this.layout !== '' || this.timezone !== '';
  }

  /** The kinds of record in the file, such as `sales`. */
  get holds() {
    return this.#tables.map((table) => table.holds);
  }

  /** How the file reads with the present corrections. Every card shares the one request. */
  preview() {
    const params = this.#params();
    const asked = JSON.stringify(params);
    if (this.#latest?.asked !== asked) {
      this.#latest?.stop.abort();
      const stop = new AbortController();
      this.#latest = { asked, stop, answer: this.#inspect(params, stop.signal) };
    }
    return this.#latest.answer;
  }

  /** @param {{ map: Record<string, string>, set: Record<string, string> }} answer */
  answer({ map, set }) {
    for (const [field, column] of Object.entries(map)) {
      this.set.delete(field);
      this.map.set(field, column);
    }
    for (const [rule, value] of Object.entries(set)) {
      this.set.set(rule, WORD_LISTS.includes(rule) && this.set.has(rule) ? `${this.set.get(rule)},${value}` : value);
    }
  }

  async load() {
    this.receipt = await send('POST', 'uploads', { params: this.#params(), body: this.file });
  }

  reset() {
    this.map.clear();
    this.set.clear();
    this.layout = '';
    this.timezone = '';
  }

  #params() {
    /** @param {Map<string, string>} pairs */
    const spelled = (pairs) => [...pairs].map((pair) => pair.join('='));
    return {
      name: this.file.name,
      layout: this.layout || null,
      map: spelled(this.map),
      set: spelled(this.set).filter((pair) => !pair.endsWith('=')),
      timezone: this.timezone || null,
      replace: this.replace ? 'true' : null,
    };
  }

  /**
   * A wrong correction is a refusal too, and keeps the columns on screen so that it can be put right.
   * @param {import('../../lib/api.js').Params} params
   * @param {AbortSignal} signal
   * @returns {Promise<Preview>}
   */
  async #inspect(params, signal) {
    /** @type {Preview} */
    let preview = { refusal: null, questions: [], warnings: [], tables: [], sample: [], totals: [], rejected: 0, rejects: [] };
    try {
      preview = await send('POST', 'uploads/preview', { params, body: this.file, signal });
    } catch (error) {
      if (error instanceof ApiError) {
        preview.refusal = error.status === 0 ? UNSENT : error.message;
      }
    }
    if (preview.tables.length > 0) this.#tables = preview.tables;
    const effect = preview.effect ? [preview.effect.summary, ...preview.effect.notes] : [];
    return { ...preview, warnings: [...preview.warnings, ...effect], tables: this.#tables };
  }
}
