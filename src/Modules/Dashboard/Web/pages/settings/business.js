import { format } from '../../lib/index.js';
import { ask } from './dialogs.js';
import { action, entries, entry } from './entry.js';
import { currencyName, currencyOptions, propose, zoneOptions } from './places.js';
import { readSettings, save, topics } from './saving.js';
import { addStores } from './stores.js';

/** @typedef {import('./saving.js').Settings} Settings */

export const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday']
  .map((day) => ({ value: day, label: format.words(day) }));

const RETAIL_YEAR = '4-5-4';
const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const YEARS = [
  ...MONTHS.map((month) => ({ value: month.toLowerCase(), label: `Starts in ${month}` })),
  { value: RETAIL_YEAR, label: 'Retail 4-5-4 calendar' },
];

/** @param {import('../../lib/index.js').View} view */
export function business(view) {
  view.card({ title: 'Time and money', topics }, async (card, signal) => {
    const settings = await readSettings(signal);
    const { timezone, currency } = settings;
    card.show(entries([
      choiceLine(
        settings,
        {
          name: 'timezone',
          label: 'Time zone',
          options: zoneOptions(),
          hint: 'The clock on the shop’s wall. A store can have its own.',
        },
        timezone ?? propose({}).timezone,
        timezone?.replaceAll('_', ' ') ?? 'Not set (UTC)',
      ),
      choiceLine(
        settings,
        {
          name: 'currency',
          label: 'Currency',
          options: currencyOptions().filter(({ value }) => value),
          hint: 'For sales that do not state their own.',
        },
        currency ?? propose({}).currency,
        currency ? currencyName(currency) : 'Not set',
      ),
      calendarLine(settings),
    ]), { note: 'A change also applies to the sales that are already loaded.' });
  });
  addStores(view);
}

/**
 * @param {Settings} settings
 * @param {import('./form.js').Field} field
 * @param {string | undefined} chosen
 * @param {string} shown
 */
function choiceLine(settings, field, chosen, shown) {
  const { name, label, hint } = field;
  const submit = (/** @type {import('./form.js').Values} */ answers) => save({ [name]: answers[name] ?? null });
  return entry({
    title: label,
    detail: hint,
    value: shown,
    of: [settings, name],
    edits: action('Change', label, () => ask({ title: label, fields: [field], values: { [name]: chosen }, submit })),
  });
}

/** @param {Settings} settings */
function calendarLine(settings) {
  const { day_start: seconds, week_start: weekday, first_month: month, is_retail: isRetail } = settings.calendar;
  const time = new Date(seconds * 1000).toISOString().slice(11, 16);
  const change = () => ask({
    title: 'Calendar',
    values: { day_starts: time, week_starts: weekday, fiscal: isRetail ? RETAIL_YEAR : YEARS[month - 1].value },
    fields: [
      {
        name: 'day_starts',
        label: 'The day starts at',
        type: 'time',
        required: true,
        hint: 'If you trade past midnight, choose a time when you are closed. Earlier sales count for the day before.',
      },
      { name: 'fiscal', label: 'The financial year', options: YEARS, half: true },
      {
        name: 'week_starts',
        label: 'The week starts on',
        options: WEEKDAYS,
        half: true,
        when: ({ fiscal }) => fiscal !== RETAIL_YEAR,
      },
    ],
    submit: (calendar) => save({ calendar }),
  });
  return entry({
    title: 'Calendar',
    detail: `The day starts at ${seconds === 0 ? 'midnight' : time}, the week on ${format.words(weekday)}, `
      + `and the year ${isRetail ? 'follows the retail 4-5-4 calendar' : `in ${MONTHS[month - 1]}`}.`,
    of: [settings, 'calendar'],
    edits: action('Change', 'Calendar', change),
  });
}
