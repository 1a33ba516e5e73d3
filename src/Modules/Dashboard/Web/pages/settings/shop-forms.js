import { apiUrl, h } from '../../lib/index.js';
import { ask, tell } from './dialogs.js';
import { copyable } from './people.js';
import { newEntry, save } from './saving.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('./saving.js').Settings} Settings */

export const VENDORS = [
  {
    value: 'shopify',
    label: 'Shopify',
    how: 'In Shopify, open Settings, Notifications, Webhooks. '
      + 'Add this address for “Order creation” and “Order update”, as JSON.',
  },
  {
    value: 'woocommerce',
    label: 'WooCommerce',
    how: 'In WooCommerce, open Settings, Advanced, Webhooks. '
      + 'Add this address for “Order created” and “Order updated”, with the same secret.',
  },
  {
    value: 'square',
    label: 'Square',
    how: 'In Square’s Developer Console, subscribe this address to order.created and order.updated.',
  },
];

/** @param {string} name */
const webhookAddress = (name) => new URL(apiUrl(`webhooks/${encodeURIComponent(name)}`), location.href).href;

/**
 * @param {Settings} settings
 * @param {string} [name]
 */
export function changeWebhook(settings, name) {
  const saved = settings.values[`sources/webhooks/${name}`] ?? {};
  const isSquare = (/** @type {Row} */ { vendor }) => vendor === 'square';
  ask({
    title: name ?? 'Connect a shop',
    intro: 'The shop calls LiveInsight, so this server needs an HTTPS address on the internet, and sign-ins.',
    values: { ...saved, store: saved.set?.store },
    fields: [
      { name: 'vendor', label: 'Shop', options: VENDORS, half: true },
      { name: 'name', label: 'Name', half: true, placeholder: 'Only if you have several', when: () => !name },
      {
        name: 'secret',
        label: 'Signing secret',
        type: 'secret',
        required: true,
        hint: 'The shop shows it beside its webhooks.',
      },
      {
        name: 'access_token',
        label: 'Access token',
        type: 'secret',
        required: true,
        hint: 'To fetch each order’s lines.',
        when: isSquare,
      },
      {
        name: 'url',
        label: 'Public address',
        required: true,
        hint: 'The notification URL, exactly as Square has it.',
        when: isSquare,
      },
      { name: 'store', label: 'Count its sales for the store', placeholder: 'Web shop' },
    ],
    async submit({ name: typed, store, ...source }) {
      const chosen = name ?? typed ?? source.vendor;
      const path = name ? `sources/webhooks/${name}` : newEntry(settings, 'sources/webhooks', chosen);
      await save({ [path]: { ...source, set: store && { store } } });
      if (!name) void showWebhook(chosen, source);
    },
  });
}

/**
 * @param {string} name
 * @param {Row} source
 */
export const showWebhook = (name, { vendor = name, url }) => tell(`The address for ${name}`, [
  h('p', null, VENDORS.find(({ value }) => value === vendor)?.how),
  copyable('Webhook address', url ?? webhookAddress(name)),
  !url && location.protocol !== 'https:'
    && h('p', { class: 'note' }, `Put this server’s public address in place of ${location.origin}.`),
]);
