import { query } from '../../lib/index.js';

// Dates with no time read as midnight. Real trade at midnight is never this much of the whole.
const MIDNIGHT_SHARE_OF_DATES = 0.9;

/**
 * What the data has at all. The questions go to stored views, and spare the costlier ones about what it lacks.
 * @param {AbortSignal} signal
 */
export function salesProfile(signal) {
  /** @type {Set<string>} */
  const found = new Set();

  /**
   * A yes is remembered; a no is asked again next time.
   * @param {string} by
   * @param {number} top
   * @param {(rows: import('../../lib/index.js').Row[]) => boolean} test
   */
  async function ask(by, top, test) {
    if (!found.has(by) && test(await query('sales', { by, measures: 'lines', top }, signal))) found.add(by);
    return found.has(by);
  }

  return {
    /** @param {string} dimension */
    has: (dimension) => ask(dimension, 20, (rows) => rows.some((row) => row[dimension] !== null)),

    hasTimesOfDay: () => ask('hour', 1000, (rows) =>
      sum(rows.filter((row) => row.hour === '0'), 'lines') < MIDNIGHT_SHARE_OF_DATES * sum(rows, 'lines')),
  };
}

/**
 * For shares and scales only: totals that are shown come from the server, which adds exactly.
 * @param {import('../../lib/index.js').Row[]} rows
 * @param {string} measure
 * @returns {number}
 */
export const sum = (rows, measure) => rows.reduce((total, row) => total + (row[measure] ?? 0), 0);
