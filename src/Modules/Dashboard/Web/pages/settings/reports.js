import { apiUrl, badge, format, get, h } from '../../lib/index.js';
import { WEEKDAYS } from './business.js';
import { addMailServer, requireMailServer } from './destinations.js';
import { ask } from './dialogs.js';
import { action, addition, entries, entry, removal, storesField, storesInWords, trial } from './entry.js';
import { entriesOf, isOff, listOf, newEntry, readSettings, remove, save, storeNames, topics } from './saving.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('./saving.js').Settings} Settings */
/** @typedef {{ path: string, name: string, value: Row }} Report */

const PERIODS = [{ value: 'day', label: 'Every day' }, { value: 'week', label: 'Every week' }];

/** @param {import('../../lib/index.js').View} view */
export function reports(view) {
  view.card({ title: 'Scheduled reports', topics: [...topics, 'reports'] }, async (card, signal) => {
    const [settings, sendings] = await Promise.all([readSettings(signal), get('reports', {}, signal)]);
    const lines = entriesOf(settings, 'reports').map((report) => [
      reportLine(settings, report),
      ...Object.keys(report.value.to ?? {}).map((recipient) => recipientLine(settings, report, recipient, sendings)),
    ]);
    card.show(entries(lines, 'No report is scheduled yet.'), {
      note: 'The headline, what moved it, the stores’ league table and what to reorder, with a spreadsheet. '
        + 'Each person sees only their stores.',
      actions: addition('Schedule a report', () => changeReport(settings)),
    });
  });
  addMailServer(view);
}

/**
 * @param {Settings} settings
 * @param {Report} report
 */
function reportLine(settings, report) {
  const { path, name, value: { every, on = 'monday', at = '07:00', view, enabled } } = report;
  const isWeekly = every === 'week';
  const content = view ? `The saved view “${view}”` : isWeekly ? 'Last week’s trade' : 'Yesterday’s trade';
  return entry({
    title: name,
    detail: `${content}, every ${isWeekly ? format.words(on) : 'day'} at ${at}`,
    value: isOff(enabled) && badge('Paused'),
    of: [settings, path],
    edits: [
      action('Add a recipient', name, () => changeRecipient(report)),
      action('Change', name, () => changeReport(settings, report)),
      removal(name, () => remove(path, name, 'It is no longer sent to anyone.')),
    ],
  });
}

/**
 * @param {Settings} settings
 * @param {Report} report
 * @param {string} recipient
 * @param {Row[]} sendings
 */
function recipientLine(settings, report, recipient, sendings) {
  const { [recipient]: own, ...others } = report.value.to;
  const last = sendings.find((row) => row.report === report.name && row.recipient === recipient);
  const route = `reports/${encodeURIComponent(report.name)}`;
  const preview = { class: 'button', href: apiUrl(`${route}/preview`, { to: recipient }), target: '_blank' };
  const line = entry({
    title: recipient,
    detail: [
      format.words(storesInWords(listOf(own?.stores))),
      last?.sent_at && `last sent ${format.instant(last.sent_at)}`,
      last?.next_at && `next ${format.dateTime(last.next_at)}`,
    ].filter(Boolean).join(' · '),
    value: last?.is_failing && badge('Not getting through', 'bad'),
    actions: [
      h('a', { ...preview, 'aria-label': `Preview: ${recipient}` }, 'Preview'),
      trial('Send a test', recipient, `${route}/test`, { to: recipient }),
    ],
    edits: !settings.locked[report.path] && [
      action('Change', recipient, () => changeRecipient(report, recipient)),
      removal(recipient, () => save({ [report.path]: { ...report.value, to: others } })),
    ],
  });
  line.classList.add('inner');
  return line;
}

/**
 * @param {string[]} stores
 * @param {boolean} isNew
 * @returns {import('./form.js').Field[]}
 */
function recipientFields(stores, isNew) {
  const isWebhook = (/** @type {Row} */ { way }) => way === 'webhook';
  const ways = [{ value: 'email', label: 'E-mail' }, { value: 'webhook', label: 'Webhook' }];
  return [
    { name: 'way', label: 'Send by', options: ways, half: true, when: () => isNew },
    {
      name: 'email',
      label: 'E-mail address',
      required: true,
      half: true,
      when: (answers) => isNew && !isWebhook(answers),
    },
    {
      name: 'label',
      label: 'Name of the webhook',
      required: true,
      half: true,
      when: (answers) => isNew && isWebhook(answers),
    },
    {
      name: 'webhook',
      label: 'Webhook address',
      type: 'secret',
      required: true,
      placeholder: 'https://…',
      when: isWebhook,
    },
    { name: 'secret', label: 'Signing secret', type: 'secret', hint: 'Optional.', when: isWebhook },
    ...storesField(stores),
  ];
}

/**
 * @param {Row} answers
 * @param {string} [name] Of one that is there already.
 */
async function recipientOf({ email, label, webhook, secret, stores }, name = email ?? label) {
  if (email) await requireMailServer();
  return { [name]: { webhook, secret, stores } };
}

/**
 * @param {Report} report
 * @param {string} [recipient]
 */
async function changeRecipient({ path, name, value }, recipient) {
  const saved = (recipient && value.to[recipient]) || {};
  ask({
    title: recipient ?? `Also send ${name} to`,
    values: { ...saved, way: saved.webhook ? 'webhook' : 'email' },
    fields: recipientFields(await storeNames(), !recipient),
    submit: async (answers) =>
      save({ [path]: { ...value, to: { ...value.to, ...(await recipientOf(answers, recipient)) } } }),
  });
}

/**
 * @param {Settings} settings
 * @param {Report} [report]
 */
async function changeReport(settings, report) {
  const [stores, views] = await Promise.all([storeNames(), get('saved-views')]);
  const contents = [
    { value: '', label: 'The trade report' },
    ...views.map((/** @type {Row} */ { name }) => ({ value: name, label: `Saved view: ${name}` })),
  ];
  ask({
    title: report?.name ?? 'Schedule a report',
    values: { every: 'week', at: '07:00', ...report?.value, enabled: !isOff(report?.value.enabled) },
    fields: [
      { name: 'name', label: 'Name', required: true, placeholder: 'Monday trade', when: () => !report },
      { name: 'view', label: 'Content', options: contents, half: true },
      { name: 'every', label: 'How often', options: PERIODS, half: true },
      { name: 'on', label: 'Day', options: WEEKDAYS, half: true, when: ({ every }) => every === 'week' },
      { name: 'at', label: 'Time, on the stores’ clock', type: 'time', required: true, half: true },
      ...(report ? [] : recipientFields(stores, true)),
      {
        name: 'enabled',
        label: 'Send it',
        type: 'toggle',
        hint: 'Untick it to pause the report.',
        when: () => Boolean(report),
      },
    ],
    async submit(answers) {
      const { view, every, on, at, enabled } = answers;
      const to = report ? report.value.to : await recipientOf(answers);
      const path = report?.path ?? newEntry(settings, 'reports', answers.name);
      await save({ [path]: { view, every, on, at, enabled, to } });
    },
  });
}
