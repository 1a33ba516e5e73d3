import { badge, button, format, get, h, session, state, table } from '../../lib/index.js';

/** @typedef {import('../../lib/index.js').Row} Row */

const DAYS = 90;

/**
 * It replays history, so it waits to be asked.
 * @param {import('../../lib/index.js').View} view
 * @param {() => string[]} filters
 */
export function addBacktest(view, filters) {
  const title = 'What the rules would have raised';
  view.card({ title, optional: true }, async (card, signal) => {
    if (session.stores) return card.hide();
    const note = `In the last ${DAYS} days of stored sales. Nobody is told.`;
    if (!state.get('backtest')) {
      const start = button({ text: 'Try the rules on history', onclick: () => state.set({ backtest: 'yes' }) });
      return card.show(h('div', { class: 'row' }, start), { note });
    }

    card.empty('Replaying history…', { note });
    /** @type {Row[]} */
    const rows = await get('alerts/backtest', { days: DAYS, where: filters() }, signal);
    if (rows.length === 0) return card.empty('They would have raised nothing.', { note });
    card.show(table(title, [
      { title: 'When', cell: (row) => format.dateTime(row.opened_at) },
      { title: 'Rule', cell: (row) => badge(format.words(row.rule), row.severity === 'critical' ? 'bad' : 'warn') },
      { title: 'What', wrap: true, cell: (row) => row.message },
    ], [...rows].reverse(), { stacks: true }), { rows, note: `${format.counted(rows.length, 'alert')}. ${note}` });
  });
}
