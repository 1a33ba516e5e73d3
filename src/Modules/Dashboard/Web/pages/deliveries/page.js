import { apiUrl, badge, button, confirmed, format, get, h, patch, segmented, send, session, state, table, toast } from '../../lib/index.js';
import { addLedger, REJECT_COLUMNS } from './ledger.js';

/** @type {Record<string, 'good' | 'warn'>} */
const STATE_TONES = { loaded: 'good', unfinished: 'warn' };

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../lib/index.js').View} View */

const ROWS_AT_A_TIME = 100;
// The most that the API gives in one answer.
const MOST_ROWS = 100_000;

const TABS = [{ value: 'deliveries', label: 'Imports' }, { value: 'rejects', label: 'Rejected rows' }];

const tab = () => (state.get('show') === 'rejects' ? 'rejects' : 'deliveries');

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Imports',
  alias: 'imports',
  icon: 'M4 13l2.5-8h11l2.5 8v6H4zM4 13h5l1 2.5h4l1-2.5h5',
  order: 80,
  available: async () => session.stores === null,
  mount(view) {
    view.live({}, () => patch(view.toolbar, segmented('Show', TABS, tab(), (show) => state.set({ show, delivery: null }))));
    addLedger(view);
    addDeliveries(view);
    addRejects(view);
  },
};

/** @param {View} view */
function addDeliveries(view) {
  /** @type {(name: string) => import('../../lib/table.js').Column} */
  const count = (name) => ({ title: format.words(name), numeric: true, cell: (row) => format.number(row[name]) });
  addList(view, {
    name: 'deliveries',
    title: 'Imports',
    params: () => ({}),
    note: () => 'Each file, request or connection, newest first',
    empty: 'Nothing has been loaded yet.',
    columns: [
      { title: 'No.', cell: (row) => `#${row.id}` },
      { title: 'Source', wrap: true, cell: (row) => [badge(row.channel), ' ', source(row)] },
      { title: 'Loaded', cell: (row) => format.instant(row.loaded_at) },
      count('received'),
      count('accepted'),
      count('duplicates'),
      {
        ...count('rejected'),
        cell: (row) => (row.rejected > 0 && row.state !== 'undone'
          ? h(
            'a',
            { class: 'bad', href: state.link({ show: 'rejects', delivery: String(row.id) }), title: 'See why' },
            format.number(row.rejected),
          )
          : format.number(row.rejected)),
      },
      { title: 'State', cell: (row) => badge(format.words(row.state), STATE_TONES[row.state] ?? 'plain') },
      ...(session.isAdmin ? [{ title: 'Action', numeric: true, cell: undoButton }] : []),
    ],
  });
}

/** @param {View} view */
function addRejects(view) {
  addList(view, {
    name: 'rejects',
    title: 'Rejected rows',
    params: () => ({ delivery: state.get('delivery') }),
    note: () =>
      (state.get('delivery') ? `The rows of import ${state.get('delivery')} that were refused` : 'Rows that were refused, and why'),
    empty: 'No row has been refused.',
    columns: [
      { title: 'Import', cell: (row) => `#${row.delivery}` },
      { title: 'Source', wrap: true, cell: source },
      ...REJECT_COLUMNS,
    ],
  });
}

/**
 * @param {View} view
 * @param {object} list
 * @param {string} list.name Its tab and its route.
 * @param {string} list.title
 * @param {() => import('../../lib/api.js').Params} list.params
 * @param {() => string} list.note
 * @param {string} list.empty
 * @param {import('../../lib/table.js').Column[]} list.columns
 */
function addList(view, { name, title, params, note, empty, columns }) {
  let top = ROWS_AT_A_TIME;
  view.card({ title, optional: tab() !== name, topics: ['ledger'], rest: 2000 }, async (card, signal) => {
    if (tab() !== name) return card.hide();
    const rows = await get(name, { ...params(), top: top + 1 }, signal);
    if (rows.length === 0) return card.empty(empty);
    const more = () => {
      top = Math.min(top * 3, MOST_ROWS - 1);
      card.reload();
    };
    card.show(
      [
        table(`List of ${title.toLowerCase()}`, columns, rows.slice(0, top), { most: top }),
        rows.length > top && button({ kind: 'link', text: 'Show more', onclick: more }),
      ],
      { note: note(), csv: apiUrl(name, { ...params(), top: MOST_ROWS, format: 'csv' }) },
    );
  });
}

/** A file by its name, with the whole path at hand. @param {Row} row */
function source(row) {
  const isPath = /^(\/|[A-Za-z]:\\)/.test(row.source) && row.channel !== 'http';
  return h('span', { title: row.source }, isPath ? row.source.split(/[/\\]/).at(-1) : row.source);
}

/** @param {Row} delivery */
function undoButton({ id, source: name, state: condition }) {
  async function undo() {
    const text = `The records of ${name} are taken out of every total. Those that another import also brought stay.`;
    if (!(await confirmed({ title: `Undo import ${id}?`, text, action: 'Undo it' }))) return;
    const { removed, kept } = await send('POST', `deliveries/${id}/undo`);
    const rest = kept > 0 ? `, and kept ${format.number(kept)} that another import also brought` : '';
    toast(`Removed ${format.counted(removed, 'record')}${rest}.`);
  }

  return condition === 'undone' ? '' : button({ text: 'Undo', label: `Undo import ${id}`, onclick: undo });
}
