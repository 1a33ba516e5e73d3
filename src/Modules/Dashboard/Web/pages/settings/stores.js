import { badge, confirmed, format, get } from '../../lib/index.js';
import { ask } from './dialogs.js';
import { action, entries, entry } from './entry.js';
import { optionsOf } from './form.js';
import { zoneOptions } from './places.js';
import { saveRows, storeNames, topics } from './saving.js';

/** @typedef {import('../../lib/index.js').Row} Row */

const DETAILS = ['time_zone', 'opens', 'closes', 'opened', 'closed'];

/** @type {(a: string | undefined, b: string | undefined) => boolean} */
export const sameName = (a, b) => a?.toLowerCase() === b?.toLowerCase();

/** @param {import('../../lib/index.js').View} view */
export function addStores(view) {
  view.card({ title: 'Stores', topics: [...topics, 'reference', 'ledger'], rest: 5000 }, async (card, signal) => {
    /** @type {[string[], Row[]]} */
    const [sold, rows] = await Promise.all([storeNames(signal), get('settings/references/stores', {}, signal)]);
    const entered = rows.map((row) => row.same_as ?? row.store);
    const names =
      [...sold, ...entered].filter((name, index, all) => all.findIndex((other) => sameName(other, name)) === index);
    card.show(
      entries(names.map((name) => line(name, names, rows)), 'Stores appear here once sales name them.'),
      { note: 'Names, hours and dates. Opening and closing dates keep “like for like” fair.' },
    );
  });
}

/**
 * @param {string} name
 * @param {string[]} names
 * @param {Row[]} rows
 */
function line(name, names, rows) {
  const row = rows.find((each) => sameName(each.store, name)) ?? {};
  const aliases = rows.filter((each) => sameName(each.same_as, name)).map((each) => each.store);
  const facts = [
    row.time_zone?.replaceAll('_', ' '),
    (row.opens || row.closes) && `open ${row.opens ?? ''}–${row.closes ?? ''}`,
    row.opened && `opened ${format.date(row.opened)}`,
    aliases.length > 0 && `in your files also as ${aliases.join(', ')}`,
  ];
  return entry({
    title: /^\d+$/.test(name) ? `Store ${name}` : name,
    detail: facts.filter(Boolean).join(' · '),
    value: row.closed && badge(`Last day ${format.date(row.closed)}`),
    edits: [
      aliases.length > 0 && action('Separate', name, () => separate(name, aliases)),
      names.length > 1 && action('Merge', name, () => merge(name, aliases, names)),
      action('Change', name, () => change(name, row, aliases, names)),
    ],
  });
}

/**
 * The rows that send a store, and the spellings that it already stands for, to another name.
 * @param {string} name
 * @param {string[]} aliases
 * @param {string} target
 */
const redirections = (name, aliases, target) =>
  [name, ...aliases].map((store) => ({ store, same_as: sameName(store, target) ? null : target }));

/**
 * @param {string} name
 * @param {Row} row
 * @param {string[]} aliases
 * @param {string[]} names
 */
function change(name, row, aliases, names) {
  ask({
    title: name,
    values: { ...row, name },
    fields: [
      { name: 'name', label: 'Name', required: true, hint: 'Your files and tills can keep the old one.' },
      {
        name: 'time_zone',
        label: 'Time zone',
        options: [{ value: '', label: 'The same as the business' }, ...zoneOptions()],
      },
      { name: 'opens', label: 'Opens at', type: 'time', half: true },
      { name: 'closes', label: 'Closes at', type: 'time', half: true },
      { name: 'opened', label: 'First day of trading', type: 'date', half: true },
      { name: 'closed', label: 'Last day of trading', type: 'date', half: true },
    ],
    async submit(answers) {
      const isRenamed = !sameName(answers.name, name);
      if (isRenamed && names.some((other) => sameName(other, answers.name))) {
        throw new Error(`There already is a store named ${answers.name}. To make the two one store, use Merge.`);
      }
      const details = Object.fromEntries(DETAILS.map((cell) => [cell, answers[cell] ?? null]));
      await saveRows(
        'stores',
        [...(isRenamed ? redirections(name, aliases, answers.name) : []), { store: answers.name, ...details }],
      );
    },
  });
}

/**
 * @param {string} name
 * @param {string[]} aliases
 * @param {string[]} names
 */
function merge(name, aliases, names) {
  ask({
    title: `Merge ${name}`,
    intro: 'For one store that your files spell in two ways. '
      + `The sales of ${name}, past and future, will count for the other. `
      + 'Whoever may see one of the two then sees both.',
    fields: [
      { name: 'target', label: 'It is the same store as', options: optionsOf(names.filter((other) => other !== name)) },
    ],
    action: 'Merge',
    submit: ({ target }) => saveRows('stores', redirections(name, aliases, target)),
  });
}

/**
 * @param {string} name
 * @param {string[]} aliases
 */
async function separate(name, aliases) {
  const text = `Sales that your files give to ${aliases.join(' or ')} will no longer count for ${name}.`;
  if (await confirmed({ title: `Separate ${name}?`, text, action: 'Separate' })) {
    await saveRows('stores', aliases.map((store) => ({ store, same_as: null })));
  }
}
