import { badge, format, get, query } from '../../lib/index.js';
import { addDestinations, hears } from './destinations.js';
import { ask } from './dialogs.js';
import { action, entries, entry } from './entry.js';
import { choices } from './form.js';
import { entriesOf, readSettings, save, topics } from './saving.js';

/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {import('./saving.js').Settings} Settings */

const BACKTEST_DAYS = 90;
const DAY_MS = 86_400_000;

/** @param {import('../../lib/index.js').View} view */
export function alerts(view) {
  // The replay is slow, so it is kept until a rule changes.
  /** @type {{ rules: string, counts?: Map<string, number | null> }} */
  let replay = { rules: '' };

  const list = view.card({ title: 'Alert rules', topics }, async (card, signal) => {
    /** @type {[Settings, Row[]]} */
    const [settings, rules] = await Promise.all([readSettings(signal), get('alerts/rules', {}, signal)]);
    if (replay.rules !== JSON.stringify(rules)) void count(replay = { rules: JSON.stringify(rules) });
    // The rules about trade come before those about the server.
    const ordered = [...rules].sort((a, b) => Number(b.can_backtest) - Number(a.can_backtest));
    card.show(entries(ordered.map((rule) => line(rule, settings, replay.counts))), {
      note: `Every alert shows on the Alerts page. `
        + `The counts say how often a rule would have spoken in ${BACKTEST_DAYS} days of your sales. `
        + 'Where history cannot tell, they say how often it has.',
    });
  });

  /** @param {typeof replay} into */
  async function count(into) {
    const from = new Date(Date.now() - BACKTEST_DAYS * DAY_MS).toISOString().slice(0, 10);
    /** @type {Row[][]} */
    const [replayed, raised] = await Promise.all([
      get('alerts/rules', { days: BACKTEST_DAYS }, view.signal),
      query('alerts', { by: 'rule', measures: 'alerts', from }, view.signal),
    ]).catch(() => [[], []]);
    const timesRaised = (/** @type {string} */ name) => raised.find(({ rule }) => rule === name)?.alerts ?? 0;
    into.counts = new Map(replayed.map(({ rule, can_backtest: canReplay, would_have_raised: times }) =>
      [rule, canReplay ? times : timesRaised(rule)]));
    if (!view.signal.aborted) list.reload();
  }

  addDestinations(view);
}

/**
 * @param {Row} rule
 * @param {Settings} settings
 * @param {Map<string, number | null>} [counts]
 */
function line(rule, settings, counts) {
  const path = `alerts/rules/${rule.rule}`;
  const listeners =
    entriesOf(settings, 'alerts/subscribers').filter(({ value }) => hears(value, rule.rule)).map(({ name }) => name);
  const times = counts?.get(rule.rule);
  const frequency = typeof times === 'number'
    ? badge(`${format.counted(times, 'time')} in ${BACKTEST_DAYS} days`, times > 0 ? 'info' : 'plain')
    : !counts && badge('Counting…');
  return entry({
    title: rule.description.replace(/\.$/, ''),
    detail: [rule.limit, listeners.length > 0 && `Sent to ${listeners.join(', ')}`].filter(Boolean).map(format.words)
      .join(' · '),
    value: rule.enabled ? frequency : badge('Off'),
    of: [settings, path],
    edits: [
      path in settings.values && action('Reset', rule.rule, () => save({ [path]: null })),
      action('Change', rule.rule, () => change(rule, path, settings.values[path] ?? {})),
    ],
  });
}

/**
 * @param {Row} rule
 * @param {string} path
 * @param {Row} tuning
 */
function change(rule, path, tuning) {
  const isOn = (/** @type {Row} */ answers) => answers.enabled;
  /** @type {import('./form.js').Field[]} */
  const limits = [
    { name: 'warning', label: 'Warn at', type: 'number', hint: rule.unit, half: true, when: isOn },
    { name: 'critical', label: 'Critical at', type: 'number', hint: rule.unit, half: true, when: isOn },
  ];
  ask({
    title: rule.description,
    intro: rule.limit && `Now: ${rule.limit}`,
    values: { enabled: rule.enabled, warning: rule.warning, critical: rule.critical, cool_down: tuning.cool_down },
    fields: [
      { name: 'enabled', label: 'Raise this alert', type: 'toggle' },
      ...limits.filter(({ name }) => rule[name] !== null),
      {
        name: 'cool_down',
        label: 'After one ends, stay quiet about the same thing for',
        when: isOn,
        options: choices(
          [['', 'The usual time'], ['1h', 'An hour'], ['6h', 'Six hours'], ['1d', 'A day'], ['7d', 'A week']],
        ),
      },
    ],
    submit: (answers) => save({ [path]: { ...tuning, ...answers } }),
  });
}
