import { ask } from './dialogs.js';
import { choices } from './form.js';
import { listOf, newEntry, save } from './saving.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('./saving.js').Settings} Settings */

/** @param {Settings} settings */
export function addFolder({ folders, values }) {
  /** @type {Row[]} */
  const watched = values['sources/files'] ?? [];
  ask({
    title: 'Watch a folder',
    intro: 'The folder is on the computer that runs LiveInsight. It is made if it is not there yet.',
    values: { path: folders.find((folder) => !watched.some(({ path }) => path === folder)) },
    fields: [{
      name: 'path',
      label: 'Folder',
      required: true,
      suggestions: folders,
      hint: 'To use a folder elsewhere, add it to allowed_folders in the settings file.',
    }],
    submit: ({ path }) => save({ 'sources/files': [...watched.filter((folder) => folder.path !== path), { path }] }),
  });
}

/**
 * @param {Settings} settings
 * @param {string} [name]
 */
export function changeDatabase(settings, name) {
  const saved = settings.values[`sources/sql/${name}`] ?? {};
  const isNew = (/** @type {Row} */ { host }) => !name || Boolean(host);
  ask({
    title: name ?? 'Connect a database',
    intro: name ? 'The connection is kept secret. To change it, type the server and the rest again.'
      : 'Use a login that may only read.',
    values: saved,
    fields: [
      { name: 'name', label: 'Name', required: true, placeholder: 'Till', when: () => !name },
      {
        name: 'host',
        label: 'Server',
        required: !name,
        half: true,
        placeholder: name ? 'Saved' : 'db.example.com:5432',
      },
      {
        name: 'scheme',
        label: 'Type',
        options: choices([['postgres', 'PostgreSQL'], ['mysql', 'MySQL or MariaDB'], ['sqlserver', 'SQL Server']]),
        half: true,
        when: isNew,
      },
      { name: 'database', label: 'Database', required: true, when: isNew },
      { name: 'user', label: 'User name', required: true, half: true, when: isNew },
      { name: 'password', label: 'Password', type: 'secret', required: true, half: true, when: isNew },
      { name: 'verify', label: 'Connect only with a certificate that is verified', type: 'toggle', when: isNew },
      { name: 'table', label: 'Table or view', required: true, half: true },
      {
        name: 'kind',
        label: 'It holds',
        options: choices([['', 'Sales'], ['stock', 'Stock'], ['reference', 'Products, stores or customers']]),
        half: true,
      },
      {
        name: 'cursor',
        label: 'The column that shows what is new',
        placeholder: 'updated_at',
        hint: 'A time of last change also follows edits. A rising id finds new rows only.',
        when: ({ kind }) => kind !== 'reference',
      },
    ],
    async submit({ name: typed, table, kind, cursor, ...connection }) {
      const url = connection.host ? databaseAddress(connection) : saved.url;
      const path = name ? `sources/sql/${name}` : newEntry(settings, 'sources/sql', typed);
      await save({ [path]: { ...saved, url, table, kind, cursor } });
    },
  });
}

/** @param {Row} connection */
function databaseAddress({ scheme, host, database, user, password, verify }) {
  const login = [user, password].map(encodeURIComponent).join(':');
  const security = scheme === 'sqlserver' ? `?trustServerCertificate=${!verify}` : verify ? '?sslmode=verify-full' : '';
  return `${scheme}://${login}@${host}/${encodeURIComponent(database)}${security}`;
}

/** @param {Settings} settings */
export function changeKafka({ values: { kafka = {} } }) {
  const hasLogin = (/** @type {Row} */ answers) => answers.security_protocol?.startsWith('sasl') ?? false;
  ask({
    title: 'Kafka',
    values: {
      ...kafka,
      ...kafka.properties,
      brokers: listOf(kafka.brokers).join(', '),
      topics: Object.keys(kafka.topics ?? {}).join(', '),
    },
    fields: [
      { name: 'brokers', label: 'Brokers', required: true, placeholder: 'kafka.example.com:9092' },
      { name: 'topics', label: 'Topics', required: true, hint: 'Separate several with commas.' },
      {
        name: 'security_protocol',
        label: 'Security',
        options: choices(
          [['', 'None'], ['ssl', 'TLS'], ['sasl_ssl', 'TLS and a login'], ['sasl_plaintext', 'A login without TLS']],
        ),
        half: true,
      },
      {
        name: 'sasl_mechanism',
        label: 'Kind of login',
        options: choices(['PLAIN', 'SCRAM-SHA-256', 'SCRAM-SHA-512'].map((kind) => [kind, kind])),
        half: true,
        when: hasLogin,
      },
      { name: 'sasl_username', label: 'User name', required: true, half: true, when: hasLogin },
      { name: 'sasl_password', label: 'Password', type: 'secret', required: true, half: true, when: hasLogin },
      { name: 'schema_registry', label: 'Schema Registry’s address', type: 'secret', hint: 'Only for Avro.' },
    ],
    submit: ({ brokers, topics, schema_registry: registry, ...properties }) => save({
      kafka: {
        ...kafka,
        brokers: listOf(brokers),
        topics: Object.fromEntries(listOf(topics).map((topic) => [topic, kafka.topics?.[topic] ?? {}])),
        schema_registry: registry,
        properties,
      },
    }),
  });
}
