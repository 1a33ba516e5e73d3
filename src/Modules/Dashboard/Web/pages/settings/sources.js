import { badge, format, get } from '../../lib/index.js';
import { action, addition, entries, entry, removal, trial } from './entry.js';
import { entriesOf, listOf, readSettings, remove, save, topics } from './saving.js';
import { changeWebhook, showWebhook, VENDORS } from './shop-forms.js';
import { addFolder, changeDatabase, changeKafka } from './source-forms.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('./saving.js').Settings} Settings */

/**
 * @typedef {object} Facts
 * @property {Settings} settings
 * @property {Row[]} arrivals When each source last brought records, newest first.
 * @property {Row[]} parts How each part of the server is doing.
 */

const KEPT = 'What it has already brought stays.';

const KINDS = [
  {
    title: 'Watched folders',
    note: 'Any export that is saved there is loaded by itself, once.',
    add: { text: 'Watch a folder', open: addFolder },
    lines: folderLines,
  },
  {
    title: 'Web shops and Square',
    note: 'Shopify, WooCommerce and Square send each order as it is placed, changed or refunded.',
    add: { text: 'Connect a shop', open: changeWebhook },
    lines: webhookLines,
  },
  {
    title: 'Databases',
    note: 'Reads new and changed rows from your till’s PostgreSQL, MySQL or SQL Server. It never writes there.',
    add: { text: 'Connect a database', open: changeDatabase },
    lines: databaseLines,
  },
  {
    title: 'Kafka',
    note: 'Reads sales from topics, as JSON, CSV or Avro.',
    add: { text: 'Connect Kafka', open: changeKafka },
    lines: kafkaLines,
  },
];

/** @param {import('../../lib/index.js').View} view */
export function sources(view) {
  /** @type {Promise<Facts> | undefined} The cards load at the same moment, and share one answer. */
  let loading;
  const facts = () => (loading ??= Promise.all([readSettings(), get('settings/arrivals'), get('status')])
    .then(([settings, arrivals, parts]) => ({ settings, arrivals, parts }))
    .finally(() => (loading = undefined)));

  for (const { title, note, add, lines } of KINDS) {
    view.card({ title, topics, poll: 5000 }, async (card) => {
      const known = await facts();
      const shown = lines(known);
      const canAdd = title === 'Kafka'
        ? shown.length === 0
        : !(lines === folderLines && known.settings.locked['sources/files']);
      card.show(
        shown.length > 0 && entries(shown),
        { note, actions: canAdd && addition(add.text, () => add.open(known.settings)) },
      );
    });
  }
}

/**
 * @param {Facts} facts
 * @param {(arrival: Row) => boolean} isItsArrival
 * @param {string} [component] Its name among the server's parts.
 */
function lastSuccess({ arrivals, parts }, isItsArrival, component) {
  const last = arrivals.find(isItsArrival);
  const isFailing =
    parts.some((part) => part.component.toLowerCase() === component?.toLowerCase() && part.condition !== 'working');
  return [
    isFailing && badge('Failing', 'bad'),
    ' ',
    last ? badge(`Last success ${format.instant(last.at)}`, 'good') : badge('Nothing yet'),
  ];
}

/** @param {Facts} facts */
function folderLines(facts) {
  const path = 'sources/files';
  /** @type {Row[]} */
  const folders = facts.settings.values[path] ?? [];
  return folders.map((folder) => {
    const others = folders.filter((other) => other !== folder);
    const isInside = (/** @type {Row} */ { source }) =>
      source === folder.path || ['/', '\\'].some((slash) => source.startsWith(folder.path + slash));
    return entry({
      title: folder.path,
      value: lastSuccess(facts, isInside, 'followed files'),
      of: [facts.settings, path],
      actions: trial('Test', folder.path, 'settings/test', { name: `${path}/${folders.indexOf(folder)}` }),
      edits: removal(folder.path, () => save({ [path]: others.length > 0 ? others : null })),
    });
  });
}

/** @param {Facts} facts */
function webhookLines(facts) {
  return entriesOf(facts.settings, 'sources/webhooks').map(({ path, name, value }) => entry({
    title: name,
    detail: VENDORS.find((vendor) => vendor.value === (value.vendor ?? name))?.label,
    value: lastSuccess(facts, ({ source }) => source.toLowerCase() === `webhook ${name}`.toLowerCase()),
    of: [facts.settings, path],
    actions: [
      action('Address', name, () => showWebhook(name, value)), trial('Test', name, 'settings/test', { name: path }),
    ],
    edits: [
      action('Change', name, () => changeWebhook(facts.settings, name)), removal(name, () => remove(path, name, KEPT)),
    ],
  }));
}

/** @param {Facts} facts */
function databaseLines(facts) {
  return entriesOf(facts.settings, 'sources/sql').map(({ path, name, value }) => entry({
    title: name,
    detail: value.table ? `Table ${value.table}` : 'A query',
    value: lastSuccess(facts, ({ channel, source }) => channel === 'sql' && source === name, `sql ${name}`),
    of: [facts.settings, path],
    actions: trial('Test', name, 'settings/test', { name: path }),
    edits: [
      action('Change', name, () => changeDatabase(facts.settings, name)), removal(name, () => remove(path, name, KEPT)),
    ],
  }));
}

/** @param {Facts} facts */
function kafkaLines(facts) {
  const { kafka } = facts.settings.values;
  return !kafka ? [] : [entry({
    title: listOf(kafka.brokers).join(', '),
    detail: `Topics: ${Object.keys(kafka.topics ?? {}).join(', ') || 'none'}`,
    value: lastSuccess(facts, ({ channel }) => channel === 'kafka', 'kafka'),
    of: [facts.settings, 'kafka'],
    actions: trial('Test', 'Kafka', 'settings/test', { name: 'kafka' }),
    edits: [
      action('Change', 'Kafka', () => changeKafka(facts.settings)),
      removal('Kafka', () => remove('kafka', 'Kafka', KEPT)),
    ],
  })];
}
