import { badge, button, format, get, h, hasRows, keep, query, session, state, table } from '../../lib/index.js';
import { entries, entry } from '../settings/entry.js';
import { form } from '../settings/form.js';
import { currencyName, currencyOptions, propose, zoneOptions } from '../settings/places.js';
import { addProposals } from '../settings/proposals.js';
import { readSettings, refreshOnSave, save, topics, valuesOf } from '../settings/saving.js';
import { takeDrops, ways } from './ways.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('../../lib/index.js').Card} Card */
/** @typedef {import('../settings/saving.js').Settings} Settings */

const LIVE = { topics: [...topics, 'sales'], rest: 5000 };
const DAYS_SHOWN = 5;

const NEXT = [
  { title: 'Set targets', detail: 'See each store’s pace and projected finish.', link: () => state.linkTo('stores') },
  { title: 'Schedule a report', detail: 'Have last week in your inbox on Monday morning.', section: 'reports' },
  { title: 'Give your managers a sign-in', detail: 'Each sees only their own stores.', section: 'people' },
  { title: 'Turn on the daily backup', detail: 'A copy of everything, each night.', section: 'backups' },
];

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Get started',
  icon: 'M5 21V4M5 5h13l-3 4 3 4H5',
  order: 84,
  available: async () => session.isAdmin && (await readSettings()).timezone === null,
  mount(view) {
    view.root.classList.add('start');
    refreshOnSave(view);
    const first = view.card({ title: 'Bring in your sales', optional: true, ...LIVE }, async (card) =>
      ((await hasRows('sales', 'lines')) ? card.hide() : card.show(ways())));
    takeDrops(first.element);

    /** @type {ReturnType<typeof form> | undefined} Made once, so that a refresh keeps what has been chosen. */
    let choices;
    view.card({ title: 'Where you trade', optional: true, ...LIVE }, async (card, signal) => {
      const [settings, hasSales] = await Promise.all([readSettings(signal), hasRows('sales', 'lines')]);
      if (!hasSales) return card.hide();
      if (settings.timezone) return showPlace(card, settings);
      const inputs = (choices ??= await proposal(settings, signal));
      const confirm = () => save(Object.fromEntries(Object.entries(inputs.read()).filter(([, value]) => value)));
      card.show([
        keep(inputs.element),
        h('div', { class: 'row' }, button({ kind: 'primary', text: 'Use these', onclick: confirm })),
      ], {
        note: 'So that each sale falls on the right day, with the right sign before it. You can change both later.',
      });
    });

    view.card({ title: 'Does this match your till?', optional: true, ...LIVE }, showTotals);
    addProposals(view);
    view.card({ title: 'When you have a minute', optional: true, ...LIVE }, async (card) => {
      if (!(await hasRows('sales', 'lines'))) return card.hide();
      card.show(entries(NEXT.map(({ title, detail, section, link }) => entry({
        title,
        detail,
        actions: h(
          'a',
          { class: 'button', 'aria-label': `Open: ${title}`, href: link?.() ?? state.linkTo('settings', { section }) },
          'Open',
        ),
      }))));
    });
  },
};

/**
 * @param {Settings} settings
 * @param {AbortSignal} signal
 */
async function proposal(settings, signal) {
  const [[currency], [country]] = await Promise.all([valuesOf('currency', signal), valuesOf('country', signal)]);
  const { reasons, ...proposed } = propose({ currency, country });
  return form([
    { name: 'timezone', label: 'Time zone', options: zoneOptions(), hint: reasons.timezone, half: true },
    {
      name: 'currency',
      label: 'Currency',
      options: currencyOptions(),
      hint: reasons.currency,
      half: true,
      when: () => !settings.locked.currency,
    },
  ], proposed);
}

/**
 * @param {Card} card
 * @param {Settings} settings
 */
function showPlace(card, { timezone, currency }) {
  card.show(entries([entry({
    title: [timezone?.replaceAll('_', ' '), currency && currencyName(currency)].filter(Boolean).join(' · '),
    value: badge('Done', 'good'),
    actions: h('a', { class: 'button', href: state.linkTo('settings', { section: 'business' }) }, 'Change'),
  })]));
}

/**
 * @param {Card} card
 * @param {AbortSignal} signal
 */
async function showTotals(card, signal) {
  const measures = 'revenue,tax,transactions';
  const [totals, daily, ledger] = await Promise.all([
    query('sales', { measures }, signal), query('sales', { measures, window: 'day' }, signal),
    get('ledger', {}, signal),
  ]);
  if (daily.length === 0) return card.hide();
  const dates = [...new Set(daily.map((row) => row.window_start.slice(0, 10)))].sort();
  const recent = daily.filter((row) => dates.slice(-DAYS_SHOWN).includes(row.window_start.slice(0, 10))).reverse();
  /** @param {Row} row */
  const total = (row) => h(
    'p',
    { class: 'start-total' },
    h('strong', null, format.money(row.revenue, row.currency)),
    `from ${format.counted(row.transactions, 'receipt')}`,
    row.tax > 0 && `, with ${format.money(row.tax, row.currency)} of tax`,
  );
  card.show([
    totals.map(total),
    ledger.rejected > 0 && h(
      'p',
      { class: 'banner warn' },
      h('span', null, `${format.counted(ledger.rejected, 'row')} could not be read, `
        + `and ${ledger.rejected > 1 ? 'are' : 'is'} not in this total. `,
        h('a', { href: state.linkTo('deliveries', { show: 'rejects' }) }, 'See why')),
    ),
    table('The last days', [
      { title: 'Day', cell: (row) => format.windowName(row.window_start, 'day', true) },
      { title: 'Receipts', numeric: true, cell: (row) => format.number(row.transactions) },
      { title: 'Sales', numeric: true, cell: (row) => format.money(row.revenue, row.currency) },
    ], recent),
    h(
      'div',
      { class: 'row' },
      h('a', { class: 'button primary', href: state.linkTo('sales') }, 'It matches: show my sales'),
      h('a', { class: 'button', href: state.linkTo('settings', { section: 'imports' }) }, 'It does not match'),
    ),
  ], {
    note: `${format.dateSpan(dates[0], dates[dates.length - 1])}. `
      + 'What was billed for items, after discounts and refunds. Tips and an order’s shipping are not in it.',
  });
}
