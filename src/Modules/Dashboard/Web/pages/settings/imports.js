import { confirmed, format, get, h, send, state } from '../../lib/index.js';
import { ask } from './dialogs.js';
import { action, entries, entry } from './entry.js';
import { optionsOf } from './form.js';
import { saved, topics } from './saving.js';

/** @typedef {import('../../lib/index.js').Row} Row */

const RECENT = 8;
const FIELDS = [
  'time', 'transaction', 'store', 'product', 'quantity', 'unit_price', 'amount', 'tax', 'discount', 'category',
];

/** @param {import('../../lib/index.js').View} view */
export function imports(view) {
  view.card({ title: 'Recent imports', topics: ['ledger'], rest: 3000 }, async (card, signal) => {
    /** @type {Row[]} */
    const rows = await get('deliveries', { top: 200 }, signal);
    const files =
      rows.filter(({ channel, state: condition }) => ['upload', 'file'].includes(channel) && condition !== 'undone');
    card.show(entries(files.slice(0, RECENT).map(importLine), 'No file has been imported.'), {
      note: 'If a total is off, undo the import and load the file again. The preview shows how each column is read.',
      actions: h('a', { class: 'button', href: state.linkTo('deliveries') }, 'All imports'),
    });
  });

  view.card({ title: 'Corrected exports' }, (card) => card.show(entries([entry({
    title: 'Replace these dates',
    detail: 'Edited orders are updated whenever you load an export again. '
      + 'To also take out sales that the new export no longer has, '
      + 'load it as a replacement for its stores and dates.',
    actions: h('a', { class: 'button', href: state.linkTo('upload', { replace: 'true' }) }, 'Load a replacement'),
  })])));

  view.card({ title: 'Remembered readings', topics: [...topics, 'ledger'], rest: 3000 }, async (card, signal) => {
    const readings = await get('readings', {}, signal);
    card.show(entries(readings.map(readingLine), 'None yet. Each kind of file that you import adds one.'), {
      note: 'Next week’s export is read as this week’s was, with your corrections. '
        + 'A change here applies to the next import.',
    });
  });
}

/** @param {Row} delivery */
function importLine({ id, source, loaded_at: time, accepted, rejected, state: condition }) {
  async function undo() {
    const text = 'Its sales leave every total, and what it replaced comes back. You can load the file again.';
    if (!(await confirmed({ title: `Undo ${source}?`, text, action: 'Undo' }))) return;
    await send('POST', `deliveries/${id}/undo`);
    saved('The import is undone.');
  }

  return entry({
    title: source,
    detail: [
      format.instant(time),
      `${format.counted(accepted, 'line')} added`,
      rejected > 0 && `${format.number(rejected)} not read`,
      condition === 'unfinished' && 'unfinished: unless it is still loading, load the file again',
    ]
      .filter(Boolean).join(' · '),
    edits: action('Undo', source, undo),
  });
}

/** @param {Row} reading */
function readingLine(reading) {
  const { id, file, corrections, settled } = reading;
  const map = { ...settled.map, ...corrections.map };
  async function forget() {
    const text = 'The next file like this is read afresh, without your corrections. What is loaded stays.';
    if (!(await confirmed({ title: `Forget how ${file} was read?`, text, action: 'Forget' }))) return;
    await send('DELETE', `readings/${id}`);
    saved('Forgotten.');
  }

  const facts = [
    ...['time', 'amount'].filter((field) => map[field]).map((field) => `${field} from “${map[field]}”`),
    ...Object.entries({ ...settled.set, ...corrections.set })
      .map(([rule, value]) => `${format.words(rule).toLowerCase()}: ${value}`),
  ];
  return entry({
    title: `Files like ${file}`,
    detail: format.words(facts.join(' · ')),
    edits: [action('Change', file, () => change(reading, map)), action('Forget', file, forget)],
  });
}

/**
 * @param {Row} reading
 * @param {Row} map The column of each field.
 */
function change({ id, file, columns, corrections, settled }, map) {
  const options = [{ value: '', label: 'None' }, ...optionsOf(columns)];
  const rules = { ...settled.set, ...corrections.set };
  const fields = [...new Set([...Object.keys(map), ...FIELDS])];
  ask({
    title: `Files like ${file}`,
    intro: 'Choose the column that holds each thing.',
    values: { ...map, ...Object.fromEntries(Object.entries(rules).map(([rule, value]) => [`set:${rule}`, value])) },
    fields: [
      ...fields.map((name) => ({ name, label: format.words(name), options, half: true })),
      ...Object.keys(rules).map((rule) => ({ name: `set:${rule}`, label: format.words(rule), half: true })),
    ],
    async submit(answers) {
      const changed = fields.filter((field) => (answers[field] ?? '') !== (map[field] ?? ''));
      const ruled = Object.keys(rules).filter(
        (rule) => answers[`set:${rule}`] && (rule in corrections.set || answers[`set:${rule}`] !== rules[rule]),
      );
      await send('PUT', `readings/${id}`, {
        body: {
          map: { ...corrections.map, ...Object.fromEntries(changed.map((field) => [field, answers[field] ?? ''])) },
          set: Object.fromEntries(ruled.map((rule) => [rule, answers[`set:${rule}`]])),
        },
      });
      saved();
    },
  });
}
