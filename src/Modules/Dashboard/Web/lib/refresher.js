import { ApiError } from './api.js';

// Under a steady stream of changes a loader rests several times as long as it ran, which leaves the server to the tills.
const REST_PER_RUN = 5;
const LONGEST_REST_MS = 15_000;
const RETRY_MS = 5000;

/** Runs one loader, never twice at a time: at once after a quiet spell, and at a bounded rate under load. */
export class Refresher {
  #load;
  #leastRest;
  #until;
  /** @type {AbortController | null} */
  #running = null;
  /** @type {'now' | 'soon' | null} */
  #wanted = null;
  #restUntil = 0;
  #timer = 0;

  /**
   * @param {(signal: AbortSignal) => unknown} load
   * @param {number} leastRest In milliseconds.
   * @param {AbortSignal} until
   */
  constructor(load, leastRest, until) {
    this.#load = load;
    this.#leastRest = leastRest;
    this.#until = until;
    until.addEventListener('abort', () => this.#running?.abort());
  }

  /** The user asked for something else: what is being loaded is of no use. */
  now() {
    this.#running?.abort();
    this.next();
  }

  /** Runs again with no rest, but lets the load under way finish. */
  next() {
    this.#wanted = 'now';
    this.#schedule();
  }

  /** The data has changed. */
  soon() {
    if (this.#wanted) return;
    this.#wanted = 'soon';
    this.#schedule();
  }

  #schedule() {
    if (this.#running || !this.#wanted) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#run(), this.#wanted === 'now' ? 0 : this.#restUntil - performance.now());
  }

  async #run() {
    if (this.#until.aborted) return;
    const [started, wasAsked] = [performance.now(), this.#wanted === 'now'];
    const { signal } = (this.#running = new AbortController());
    this.#wanted = null;
    let rest = 0;
    try {
      await this.#load(signal);
      if (!wasAsked) rest = Math.max(this.#leastRest, Math.min(LONGEST_REST_MS, REST_PER_RUN * (performance.now() - started)));
    } catch (error) {
      if (error instanceof ApiError) {
        rest = RETRY_MS;
        if (error.status === 0 || error.status === 429 || error.status >= 500) this.#wanted ??= 'soon';
      } else if (!signal.aborted) {
        reportError(error);
      }
    }
    this.#restUntil = performance.now() + rest;
    this.#running = null;
    this.#schedule();
  }
}
