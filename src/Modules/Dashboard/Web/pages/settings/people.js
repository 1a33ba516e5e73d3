import { badge, button, confirmed, format, get, h, messageOf, send, session, toast } from '../../lib/index.js';
import { ask, tell } from './dialogs.js';
import { action, addition, entries, entry, storesField } from './entry.js';
import { readSettings, save, saved, storeNames, topics } from './saving.js';

/** @typedef {import('../../lib/index.js').Row} Row */

const ROLES = [
  { value: 'read', label: 'Viewer: sees the figures' },
  { value: 'admin', label: 'Admin: also imports and changes settings' },
  { value: 'ingest', label: 'Till: only sends sales' },
];

/** @param {import('../../lib/index.js').View} view */
export function people(view) {
  view.card({ title: 'Sign-ins', topics: [...topics, 'access'] }, async (card, signal) => {
    const [settings, keys, parts] =
      await Promise.all([readSettings(signal), get('keys', {}, signal), get('status', {}, signal)]);
    const restored = parts.find((/** @type {Row} */ part) => part.component === 'restored keys');
    const isOpen = session.name === null;
    const lockedBy = settings.locked['access/require_key'];
    card.show([
      restored && h('p', { class: 'banner warn' }, restored.detail),
      isOpen && h('p', { class: 'banner info' }, lockedBy
        ? `Nobody is asked to sign in, as set by ${lockedBy}.`
        : 'Anyone who uses this computer can see and change everything. Once you add a sign-in, '
        + 'everyone is asked for theirs.'),
      entries(keys.filter((/** @type {Row} */ key) => key.state === 'active').map(line), 'There are no sign-ins yet.'),
      !settings.is_open_to_network && h(
        'p',
        { class: 'note' },
        'Only this computer can open LiveInsight. To let others on your network in, put ',
        h('code', null, 'bind: 0.0.0.0'),
        ' in a file named liveinsight.yaml beside the data folder, and start it again.',
      ),
    ], {
      note: 'Each person or till has a key of their own, which you can revoke at any time.',
      actions: addition('Add a sign-in', () => add(isOpen && !lockedBy, keys)),
    });
  });
}

/** @param {Row} key */
function line({ name, role, stores, created_at: created }) {
  async function revoke() {
    const text = 'Its key stops working at once, and whoever is signed in with it is signed out.';
    if (!(await confirmed({ title: `Revoke ${name}?`, text, action: 'Revoke' }))) return;
    await send('DELETE', `keys/${encodeURIComponent(name)}`);
    saved(`${name} is revoked.`);
  }

  return entry({
    title: name === session.name ? `${name} (you)` : name,
    detail: `${stores ? `Only ${stores}` : 'All stores'} · `
      + `${created ? `added ${format.instant(created)}` : 'from the settings file'}`,
    value: badge(
      ROLES.find(({ value }) => value === role)?.label.split(':')[0] ?? role, role === 'admin' ? 'info' : 'plain',
    ),
    edits: created && action('Revoke', name, revoke),
  });
}

/** A key's name has only plain letters, digits and dashes. @param {string} name */
const keyName = (name) =>
  name.normalize('NFD').replace(/\p{M}/gu, '').replace(/[^\w-]+/g, '-').replace(/^[-_]+|-+$/g, '') || name;

/**
 * @param {boolean} isFirst Sign-ins are not asked for yet, so the owner gets one too and stays signed in.
 * @param {Row[]} keys
 */
async function add(isFirst, keys) {
  const stores = storesField(await storeNames())
    .map((field) => ({ ...field, when: (/** @type {Row} */ { role }) => role !== 'admin' }));
  ask({
    title: 'Add a sign-in',
    intro: isFirst
      ? 'You get a key of your own too, and stay signed in. From then on a till that posts sales also needs a key.'
      : undefined,
    fields: [
      { name: 'name', label: 'Name', required: true }, { name: 'role', label: 'Role', options: ROLES }, ...stores,
    ],
    action: 'Add',
    async submit(answers) {
      const made = [await send('POST', 'keys', { body: { ...answers, name: keyName(answers.name) } })];
      if (!isFirst) {
        saved('Added.');
        return void showKeys(made, false);
      }
      made.unshift(await signOwnerIn([...keys, ...made]));
      // The keys exist by now and cannot be read again, so they are shown whether or not this works.
      const failure = await save({ 'access/require_key': true }).then(() => undefined, messageOf);
      // Loading the page again, as the owner who is now signed in, waits until the keys have been copied.
      void showKeys(made, true, failure).then(() => location.reload());
    },
  });
}

/** @param {Row[]} keys */
async function signOwnerIn(keys) {
  let name = 'owner';
  for (let number = 2; keys.some((key) => key.name.toLowerCase() === name); number++) name = `owner-${number}`;
  const owner = await send('POST', 'keys', { body: { name, role: 'admin' } });
  await send('POST', 'session', { body: { key: owner.key } });
  return owner;
}

/**
 * @param {Row[]} made
 * @param {boolean} hasOwner The first is the owner's.
 * @param {string} [failure] Why sign-ins could not be turned on.
 */
function showKeys(made, hasOwner, failure) {
  return tell(made.length > 1 ? 'Keep these keys' : 'Pass on this key', [
    failure && h('p', { class: 'banner bad' }, `Nobody is asked to sign in yet. ${failure}`),
    h('p', null, 'A key is shown only this once. Keep it as you would a password; it is typed in on the sign-in page.'),
    made.map(({ name, key }, index) => copyable(hasOwner && index === 0 ? 'Your own key' : `Key for ${name}`, key)),
  ]);
}

/**
 * @param {string} label
 * @param {string} text
 */
export function copyable(label, text) {
  const box = h('input', { readonly: true, value: text, 'aria-label': label, onfocus: () => box.select() });
  const copy = button({
    text: 'Copy',
    label: `Copy: ${label}`,
    async onclick() {
      box.select();
      // Browsers keep the clipboard from pages that are not on this machine or under HTTPS.
      if (!navigator.clipboard) return toast('Press Ctrl+C to copy it.', 'info');
      await navigator.clipboard.writeText(text);
      copy.textContent = 'Copied';
    },
  });
  return h('div', { class: 'field' }, h('strong', null, label), h('div', { class: 'copyable' }, box, copy));
}
