import { badge, get } from '../../lib/index.js';
import { ask } from './dialogs.js';
import { action, addition, entries, entry, removal, storesField, storesInWords, trial } from './entry.js';
import { choices } from './form.js';
import { entriesOf, listOf, newEntry, readSettings, remove, save, storeNames, topics } from './saving.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('./saving.js').Settings} Settings */

const SECTION = 'alerts/subscribers';
const MAIL_SERVER = 'alerts/smtp';
const CHATS = ['slack', 'teams'];

/**
 * @param {Row} destination
 * @param {string} rule
 */
export const hears = (destination, rule) =>
  listOf(destination.rules).length === 0 || listOf(destination.rules).includes(rule);

/** @param {import('../../lib/index.js').View} view */
export function addDestinations(view) {
  view.card({ title: 'Who hears of them', topics }, async (card, signal) => {
    const settings = await readSettings(signal);
    const lines = entriesOf(settings, SECTION).map(({ path, name, value }) => entry({
      title: name,
      detail: [
        listOf(value.email).join(', ') || (value.webhook ? 'A webhook' : 'A Kafka topic'),
        listOf(value.rules).join(', ') || (value.severity === 'critical' ? 'critical alerts' : 'all alerts'),
        storesInWords(listOf(value.stores)),
      ].join(' · '),
      of: [settings, path],
      actions: trial('Send a test', name, 'settings/test', { name: path }),
      edits: [
        action('Change', name, () => change(settings, path, value)),
        removal(name, () => remove(path, name, 'No more alerts are sent there.')),
      ],
    }));
    card.show(entries(lines, 'Alerts are not sent anywhere yet.'), {
      note: 'By e-mail, or to a webhook such as a Slack or Teams channel’s.',
      actions: addition('Add a destination', () => change(settings, null, {})),
    });
  });
  addMailServer(view);
}

/** @param {import('../../lib/index.js').View} view */
export function addMailServer(view) {
  view.card({ title: 'Sending e-mail', topics }, async (card, signal) => {
    const settings = await readSettings(signal);
    const server = settings.values[MAIL_SERVER];
    card.show(entries([entry({
      title: 'Mail server',
      detail: server ? `${server.host}:${server.port ?? 587}, sending as ${server.from}`
        : 'Alerts and reports by e-mail go through it.',
      value: !server && badge('Not set up'),
      of: [settings, MAIL_SERVER],
      edits: [
        action(server ? 'Change' : 'Set up', 'Mail server', () => changeMailServer(server)),
        server
          && removal('the mail server', () => remove(MAIL_SERVER, 'the mail server', 'No more e-mail can be sent.')),
      ],
    })]));
  });
}

/** @param {Row} [server] */
function changeMailServer(server = { port: 587 }) {
  return ask({
    title: 'Mail server',
    intro: 'E-mail is sent through your own mail provider, which lists these under “SMTP”. '
      + 'Some want a special “app password”.',
    values: server,
    fields: [
      { name: 'host', label: 'Server', required: true, half: true, placeholder: 'smtp.example.com' },
      { name: 'port', label: 'Port', type: 'number', required: true, half: true },
      { name: 'user', label: 'User name', half: true },
      { name: 'password', label: 'Password', type: 'secret', half: true, when: ({ user }) => Boolean(user) },
      { name: 'from', label: 'Send as', required: true, placeholder: 'shop@example.com' },
      {
        name: 'security',
        label: 'Encryption',
        options: choices([['', 'Choose by the port'], ['starttls', 'STARTTLS'], ['tls', 'TLS'], ['none', 'None']]),
      },
    ],
    submit: (answers) => save({ [MAIL_SERVER]: answers }),
  });
}

/** Asks for it if there is none yet. */
export async function requireMailServer() {
  const isThere = (await readSettings()).values[MAIL_SERVER] || (await changeMailServer());
  if (!isThere) throw new Error('E-mail cannot be sent without a mail server.');
}

/**
 * @param {Settings} settings
 * @param {string | null} path Null for a new one.
 * @param {Row} saved
 */
async function change(settings, path, saved) {
  const [stores, rules] = await Promise.all([storeNames(), get('alerts/rules')]);
  const by = (/** @type {string[]} */ ...ways) => (/** @type {Row} */ { way }) => ways.includes(way);
  ask({
    title: path ? path.slice(SECTION.length + 1) : 'Add a destination',
    values: {
      ...saved,
      way: saved.template ?? (saved.webhook ? 'webhook' : 'email'),
      email: listOf(saved.email).join(', '),
    },
    fields: [
      { name: 'name', label: 'Name', required: true, half: true, placeholder: 'Office', when: () => !path },
      {
        name: 'way',
        label: 'Send by',
        half: true,
        options: choices([
          ['email', 'E-mail'], ['slack', 'Slack'], ['teams', 'Microsoft Teams'], ['webhook', 'Webhook, as JSON'],
        ]),
      },
      {
        name: 'email',
        label: 'E-mail addresses',
        required: true,
        hint: 'Separate several with commas.',
        when: by('email'),
      },
      {
        name: 'webhook',
        label: 'Webhook address',
        type: 'secret',
        required: true,
        placeholder: 'https://…',
        when: by(...CHATS, 'webhook'),
      },
      { name: 'secret', label: 'Signing secret', type: 'secret', hint: 'Optional.', when: by('webhook') },
      {
        name: 'severity',
        label: 'How serious',
        options: [
          { value: 'warning', label: 'Warnings and critical alerts' },
          { value: 'critical', label: 'Critical alerts only' },
        ],
      },
      {
        name: 'rules',
        label: 'Alerts',
        type: 'checks',
        hint: 'Tick none for all alerts.',
        options: rules.map((/** @type {Row} */ rule) => ({ value: rule.rule, label: rule.description })),
      },
      ...storesField(stores),
    ],
    async submit({ name, way, email, ...rest }) {
      if (way === 'email') await requireMailServer();
      const template = CHATS.includes(way) ? way : undefined;
      await save({ [path ?? newEntry(settings, SECTION, name)]: { ...rest, email: email && listOf(email), template } });
    },
  });
}
