import { apiUrl, button, choice, format, get, h, query, state, table } from '../../lib/index.js';
import { nameColumns } from '../stock/items.js';
import { POLL_MS } from './series.js';

/** @typedef {import('../../lib/index.js').Row} Row */

/**
 * @param {string} dimension
 * @param {AbortSignal} signal
 */
async function picker(dimension, signal) {
  const name = `fresh_${dimension}`;
  const values = (await query('sales', { by: dimension, measures: 'lines' }, signal)).flatMap((row) => row[dimension] ?? []);
  const options = [{ value: '', label: `Every ${dimension}` }, ...[...new Set(values)].sort().map((value) => ({ value, label: value }))];
  return {
    where: state.get(name) ? [`${dimension}=${state.get(name)}`] : [],
    control: options.length > 2
      && choice(`${format.words(dimension)} to make for`, options, state.get(name) ?? '', (value) => state.set({ [name]: value || null })),
  };
}

/**
 * It forecasts every product, so it waits to be asked.
 * @param {import('../../lib/index.js').View} view
 * @param {() => Promise<import('./series.js').Question>} asked
 */
export function addFresh(view, asked) {
  const title = 'What to make tomorrow';
  view.card({ title, optional: true, poll: POLL_MS }, async (card, signal) => {
    if ((await asked()).windows[0].value !== 'day') return card.hide();
    const pickers = await Promise.all(['store', 'category'].map((dimension) => picker(dimension, signal)));
    const [where, actions] = [pickers.flatMap((one) => one.where), pickers.map((one) => one.control)];
    if (!state.get('fresh')) {
      const show = button({ text: 'Show the sheet', onclick: () => state.set({ fresh: 'yes' }) });
      return card.show(h('div', { class: 'row' }, show), { note: 'For what is made fresh: every product on one sheet', actions });
    }

    /** @type {Row[] | string} */
    const rows = await get('forecast/fresh', { where }, signal).catch((error) => {
      if (error.status !== 422) throw error;
      return error.message;
    });
    if (typeof rows === 'string') return card.empty(rows, { actions });
    if (rows.length === 0) return card.empty('No product is selling.', { actions });
    const dates = [...new Set(rows.map((row) => format.date(row.date)))].join(' and ');
    card.show(table(title, [
      ...nameColumns(rows),
      { title: 'Make', numeric: true, cell: (row) => h('strong', null, format.number(row.make)) },
      { title: 'Likely to sell', numeric: true, cell: (row) => `${format.number(row.low)} to ${format.number(row.high)}` },
    ], rows.filter((row) => row.make > 0)), {
      note: `Units for ${dates}, the next day of trade`,
      csv: apiUrl('forecast/fresh', { where, format: 'csv' }),
      actions,
    });
  });
}
