import { icons } from '../../lib/icons.js';
import { badge, button, format, get, h, state } from '../../lib/index.js';
import { addressOf } from '../../trade/links.js';
import { valueName } from '../../trade/words.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {{ state: string, head: Row[], lines: Row[], payments: Row[], replaced_at: string | null }} Version */

/** @type {Record<string, [string, import('../../lib/controls.js').Tone]>} */
export const TYPES = { return: ['Refund', 'warn'], void: ['Void', 'bad'] };

/**
 * The chosen receipt as the till printed it, and under it what it said before.
 * @param {import('../../lib/index.js').View} view
 */
export function addReceipt(view) {
  /** @type {string | null} */
  let shown = null;
  const { element } = view.card(
    { title: 'Receipt', span: 5, optional: true, topics: ['sales'], rest: 5000 },
    async (card, signal) => {
      const key = state.get('receipt');
      if (!key) return card.hide();
      /** @type {Version[]} */
      const [latest, ...earlier] = await get(`receipts/${encodeURIComponent(key)}`, {}, signal);
      card.show(
        [
          about(latest.head[0]),
          latest.state === 'void' && h('p', { class: 'banner bad' }, `Voided${when(latest)}. It counts in no figure.`),
          paper(latest),
          earlier.length > 0 && h('h3', null, 'Earlier versions'),
          earlier.map((version) =>
            h(
              'details',
              { open: true },
              h(
                'summary',
                null,
                `${format.money(version.head[0].total, version.head[0].currency)}, replaced${when(version)}`,
              ),
              paper(version),
            ),
          ),
        ],
        {
          rows: latest.lines,
          actions: button({
            icon: icons.close,
            label: 'Close the receipt',
            onclick: () => state.set({ receipt: null }),
          }),
        },
      );
      if (shown !== key) element.scrollIntoView({ block: 'nearest' });
      shown = key;
    },
  );
  element.classList.add('receipt');
}

/** @param {Version} version */
const when = ({ replaced_at: time }) => (time ? ` on ${format.instant(time)}` : '');

/** @param {Row} head */
function about(head) {
  const facts = [
    head.store && valueName('store', head.store),
    head.till && (/^till/i.test(head.till) ? head.till : `Till ${head.till}`),
    head.seller && `Served by ${head.seller}`,
    head.customer && `Customer ${head.customer}`,
    head.channel,
  ];
  return h(
    'div',
    null,
    h(
      'p',
      { class: 'row' },
      h('strong', null, head.transaction ? `No. ${head.transaction}` : 'No number'),
      head.time.includes('T00:00:00') ? format.date(head.time) : format.dateTime(head.time),
      head.type in TYPES && badge(...TYPES[head.type]),
    ),
    h('p', { class: 'note' }, facts.filter(Boolean).join(' · ')),
  );
}

/** @param {Version} version */
function paper({ head: [head], lines, payments }) {
  const money = (/** @type {number} */ amount) => format.money(amount, head.currency);
  /** @type {(label: import('../../lib/dom.js').Child, amount: number, look?: string) => HTMLElement} */
  const sum = (label, amount, look) => h('div', { class: look }, h('dt', null, label), h('dd', null, money(amount)));

  /** @param {Row} line */
  function item(line) {
    const dimension = ['product', 'sku', 'category'].find((name) => line[name]);
    const details = [
      line.variant,
      line.quantity !== null
        && `${format.number(line.quantity, 3)}${line.unit_price === null ? ' sold' : ` × ${money(line.unit_price)}`}`,
      line.discount && `${money(Math.abs(line.discount))} off`,
    ];
    const name = dimension
      ? h('a', { href: addressOf(dimension, line[dimension]) }, valueName(dimension, line[dimension]))
      : 'Item';
    return sum([name, h('small', { class: 'note' }, details.filter(Boolean).join(' · '))], line.amount);
  }

  return h(
    'dl',
    { class: 'sums' },
    lines.map(item),
    sum('Total', head.total, 'subtotal'),
    head.tax !== 0 && sum('Of which tax', head.tax, 'plain'),
    head.tip !== 0 && sum('Tip, on top', head.tip, 'plain'),
    payments.map(({ payment, amount }) => sum(`Paid by ${payment}`, amount, 'plain')),
  );
}
