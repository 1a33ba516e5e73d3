import { apiUrl, badge, button, format, get, h, kpis, patch, query, send, session, state, valuePicker } from '../../lib/index.js';
import { addBacktest } from './backtest.js';

/** @typedef {import('../../lib/index.js').Row} Row */

const MOST_ROWS = 50;
const topics = ['alerts'];

// The banner is for news: alerts that rest on loaded history stay on their page.
const NEWS = ['state=open', 'notified=true'];

/** @param {Row} alert */
const toneOf = (alert) => (alert.state === 'resolved' ? 'plain' : alert.severity === 'critical' ? 'bad' : 'warn');

const filters = () => ['rule', 'store'].flatMap((name) => (state.get(name) ? [`${name}=${state.get(name)}`] : []));

/**
 * @param {Row} alert
 * @param {'acknowledge' | 'resolve'} action
 */
function actionButton(alert, action) {
  const text = format.words(action);
  return button({ text, label: `${text} alert ${alert.id}`, onclick: () => send('POST', `alerts/${alert.id}/${action}`) });
}

/** @param {Row} alert */
function receiptsLink({ store, opened_at: opened }) {
  const day = opened.slice(0, 10);
  return h('a', { href: state.linkTo('receipts', { store, from: day, to: day }) }, 'That day\'s receipts');
}

/** @param {Row} alert */
function entry(alert) {
  const history = [
    `#${alert.id}`,
    `opened ${format.dateTime(alert.opened_at)}`,
    !alert.notified && 'from loaded history, so nobody was told',
    alert.acknowledged_at && `acknowledged by ${alert.acknowledged_by}`,
    alert.resolved_at && `resolved ${format.dateTime(alert.resolved_at)}`,
  ];
  return h(
    'li',
    { class: 'alert-entry' },
    h(
      'div',
      { class: 'alert-text' },
      h(
        'p',
        { class: 'alert-head' },
        badge(format.words(alert.severity), toneOf(alert)),
        h('strong', null, format.words(alert.rule)),
        h('span', null, alert.subject),
      ),
      h('p', null, alert.message),
      alert.resolution && h('p', null, `Then: ${alert.resolution}`),
      h('p', { class: 'note' }, history.filter(Boolean).join(' · '), alert.store && [' · ', receiptsLink(alert)]),
    ),
    alert.state === 'open' && actionButton(alert, 'acknowledge'),
    alert.state === 'acknowledged' && session.isAdmin && actionButton(alert, 'resolve'),
  );
}

/**
 * @param {import('../../lib/index.js').View} view
 * @param {string} name A state.
 * @param {string} [whenEmpty] Without it, an empty list is hidden.
 */
function list(view, name, whenEmpty) {
  view.card({ title: format.words(name), topics, optional: !whenEmpty }, async (card, signal) => {
    const where = [`state=${name}`, ...filters()];
    const alerts = await get('alerts', { where, top: MOST_ROWS }, signal);
    if (alerts.length === 0) return whenEmpty ? card.empty(whenEmpty) : card.hide();
    card.show(h('ul', { class: 'alert-list' }, alerts.map(entry)), {
      note: alerts.length < MOST_ROWS ? undefined : `The first ${MOST_ROWS}. Choose a rule or a store to see others.`,
      csv: apiUrl('alerts', { where, top: 100_000, format: 'csv' }),
    });
  });
}

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Alerts',
  icon: 'M6 16v-5a6 6 0 0 1 12 0v5l1.5 2h-15zM10 21h4',
  order: 30,
  mount(view) {
    valuePicker(view, { dataset: 'alerts', measure: 'alerts', dimension: 'rule', spell: format.words });
    valuePicker(view, { dataset: 'alerts', measure: 'alerts', dimension: 'store' });
    view.card({ title: 'Alert figures', bare: true, topics }, async (card, signal) => {
      const rows = await query('alerts', { by: 'state,severity', measures: 'alerts', where: filters() }, signal);
      const count = (/** @type {(row: Row) => boolean} */ fits) => rows.filter(fits).reduce((sum, row) => sum + row.alerts, 0);
      const [critical, warnings] = ['critical', 'warning']
        .map((severity) => count((row) => row.state === 'open' && row.severity === severity));
      card.show(kpis([
        { label: 'Critical', value: format.number(critical), tone: critical ? 'bad' : undefined },
        { label: 'Warnings', value: format.number(warnings), tone: warnings ? 'warn' : undefined },
        { label: 'Acknowledged', value: format.number(count((row) => row.state === 'acknowledged')) },
        { label: 'Resolved', value: format.number(count((row) => row.state === 'resolved')) },
      ]));
    });
    list(view, 'open', 'No open alerts.');
    list(view, 'acknowledged');
    list(view, 'resolved');
    addBacktest(view, filters);
  },

  everywhere(view) {
    const place = view.root.appendChild(h('div', { role: 'status' }));
    view.live({ topics }, async (signal) => {
      if (state.get('page') === 'alerts') return patch(place);
      const [[first], [total]] = await Promise.all([
        get('alerts', { where: NEWS, top: 1 }, signal),
        query('alerts', { where: NEWS, measures: 'alerts' }, signal),
      ]);
      patch(place, first && h(
        'div',
        { class: `banner alert-banner ${toneOf(first)}` },
        h('span', { class: 'alert-text', title: first.message }, first.message),
        h('a', { href: state.linkTo('alerts') }, total.alerts > 1 ? `${format.number(total.alerts)} open alerts` : 'Alerts'),
        actionButton(first, 'acknowledge'),
      ));
    });
  },
};
