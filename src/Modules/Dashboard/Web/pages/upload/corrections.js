import { badge, choice, format, h, table } from '../../lib/index.js';

/** @typedef {import('./upload.js').Upload} Upload */

// Options that are no column. A column's own value is its name behind an equals sign.
const [UNUSED, FIXED] = ['unused', 'fixed'];

const UNSTATED = 'Work it out';

const STORED_SALES = [['', 'Keep those it lacks'], ['replace', 'Replace its stores and dates']];

const PORTIONS = {
  amount: 'An amount for the line',
  per_unit: 'An amount for each unit',
  fraction: 'A fraction (0.2)',
  percent: 'A percentage (20)',
};

/** The rules that `--set` takes, by the names that refusals give. */
const RULES = {
  date_order: { dmy: 'Day, month, year', mdy: 'Month, day, year', ymd: 'Year, month, day' },
  decimal_mark: { point: 'Point (12.50)', comma: 'Comma (12,50)' },
  amount_is: {
    billed: 'What was billed',
    before_tax: 'Before tax',
    before_discount: 'Before discount',
    before_both: 'Before tax and discount',
  },
  price_is: { before_tax: 'Before tax', with_tax: 'With tax' },
  discount_is: PORTIONS,
  tax_is: PORTIONS,
  negatives: { keep: 'Keep them', reject: 'Reject them' },
};

/**
 * Which column each field is read from, and why.
 * @param {import('./upload.js').InspectedTable} inspected
 * @param {Upload} upload
 * @param {() => void} changed
 */
export function mapping(inspected, upload, changed) {
  const found = new Map(inspected.mapping.map((entry) => [entry.field, entry]));
  const isListed = (/** @type {string} */ field) => found.has(field) || upload.map.has(field) || upload.set.has(field) || field === 'time';

  /** @type {(field: string, source: string, value?: string) => void} */
  function correct(field, source, value = '') {
    upload.map.delete(field);
    upload.set.delete(field);
    if (source === FIXED) upload.set.set(field, value);
    else upload.map.set(field, source === UNUSED ? '' : source.slice(1));
    changed();
  }

  /** @param {string} field */
  function source(field) {
    const column = upload.set.has(field) ? null : upload.map.get(field) ?? found.get(field)?.column;
    const value = upload.map.has(field) ? null : upload.set.get(field) ?? found.get(field)?.value;
    const options = [
      { value: UNUSED, label: 'Not used' },
      { value: FIXED, label: 'A fixed value…' },
      ...[...new Set([...inspected.columns, ...(column ? [column] : [])])].map((name) => ({ value: `=${name}`, label: name })),
    ];
    return h(
      'div',
      { class: 'row' },
      choice(`Column for ${field}`, options, column ? `=${column}` : value == null ? UNUSED : FIXED, (chosen) => correct(field, chosen)),
      !column && value != null
        && textBox(`Value of ${field}`, value, field === 'time' ? '2025-03-01' : '', (text) => correct(field, FIXED, text)),
    );
  }

  const others = inspected.fields.filter((field) => !isListed(field)).map((field) => ({ value: field, label: format.words(field) }));
  return h(
    'div',
    { class: 'upload-table' },
    h('p', { class: 'row' },
      inspected.name && h('strong', null, inspected.name),
      badge(format.words(inspected.holds), 'info'),
      inspected.layout && badge(inspected.layout),
      h('span', { class: 'note' }, inspected.format)),
    table(`Mapping of ${inspected.name || upload.file.name}`, [
      { title: 'Field', cell: ({ field }) => format.words(field) },
      { title: 'Read from', cell: ({ field }) => source(field) },
      { title: 'Why', wrap: true, cell: ({ field }) => found.has(field) ? h('span', { class: 'note' }, found.get(field)?.evidence) : null },
    ], inspected.fields.filter(isListed).map((field) => ({ field }))),
    others.length > 0
      && h('div', null, choice('Add a field', [{ value: '', label: 'Add a field…' }, ...others], '', (field) => correct(field, UNUSED))),
    inspected.notes.map((note) => h('p', { class: 'note' }, note)),
    inspected.unused.length > 0 && h('p', { class: 'note' }, `Not used, and not stored: ${inspected.unused.join(', ')}`),
    inspected.yaml
      && h('details', null, h('summary', null, 'Save this reading as a layout in liveinsight.yaml'), h('pre', null, inspected.yaml)),
  );
}

/**
 * @param {Upload} upload
 * @param {string[]} layouts
 * @param {() => void} changed
 */
export function rules(upload, layouts, changed) {
  /** @type {(name: string, value: string) => void} */
  function setRule(name, value) {
    if (value) upload.set.set(name, value);
    else upload.set.delete(name);
    changed();
  }

  /** @type {(option: 'layout' | 'timezone', value: string) => void} */
  function setOption(option, value) {
    upload[option] = value;
    changed();
  }

  /** @type {(label: string, options: string[][], chosen: string, choose: (value: string) => void) => HTMLElement} */
  const list = (label, options, chosen, choose) =>
    h('label', null, label, choice(label, options.map(([value, name]) => ({ value, label: name ?? value })), chosen, choose));

  const zones = [...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])].map((zone) => [zone]);
  const encoding = textBox('Encoding', upload.set.get('encoding') ?? '', UNSTATED, (value) => setRule('encoding', value));
  return h(
    'div',
    { class: 'upload-rules' },
    list('Layout', [['', UNSTATED], ...layouts.map((name) => [name])], upload.layout, (name) => setOption('layout', name)),
    Object.entries(RULES).map(([name, values]) =>
      list(format.words(name), [['', UNSTATED], ...Object.entries(values)], upload.set.get(name) ?? '', (value) => setRule(name, value))),
    h('label', null, 'Encoding', encoding),
    list('Time zone', [['', 'The server’s setting'], ...zones], upload.timezone, (zone) => setOption('timezone', zone)),
    list('Stored sales', STORED_SALES, upload.replace ? 'replace' : '', (value) => {
      upload.replace = value === 'replace';
      changed();
    }),
  );
}

/**
 * @param {string} label
 * @param {string} value
 * @param {string} placeholder
 * @param {(text: string) => void} change
 */
function textBox(label, value, placeholder, change) {
  return h('input', {
    'aria-label': label,
    value,
    placeholder,
    onchange: (/** @type {{ target: HTMLInputElement }} */ event) => change(event.target.value.trim()),
  });
}
