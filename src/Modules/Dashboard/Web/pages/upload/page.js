import { icons } from '../../lib/icons.js';
import { button, format, get, h, icon, keep, patch, session, state, table } from '../../lib/index.js';
import { plainTable } from '../../lib/table.js';
import { ledgerSum, REJECT_COLUMNS } from '../deliveries/ledger.js';
import { mapping, rules } from './corrections.js';
import { questionList } from './questions.js';
import { droppedFiles, loadAll, loadedBefore, offer, waiting } from './queue.js';
import { Upload } from './upload.js';

/** @typedef {import('../../lib/index.js').Card} Card */
/** @typedef {import('./upload.js').Preview} Preview */

const DESTINATIONS = [
  { kind: 'sales', page: 'sales', text: 'See the sales' },
  { kind: 'sightings', page: 'mall', text: 'See the footfall' },
  { kind: 'stock', page: 'stock', text: 'See the stock' },
];

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Load a file',
  icon: icons.upload,
  order: 85,
  available: async () => session.isAdmin,
  mount(view) {
    /** @type {Upload | null} */
    let upload = null;
    const changed = () => view.refresh();
    /** @type {string[] | undefined} */
    let layouts;

    function takeNext() {
      const file = waiting.shift();
      upload = file ? new Upload(file) : null;
      changed();
    }

    const reach = (/** @type {Upload} */ next) => void (upload = next);
    const zone = view.root.appendChild(h('div'));
    const picker = filePicker(view, (files) => {
      offer(files);
      takeNext();
    });
    const handedOver = waiting.shift();
    upload = handedOver ? new Upload(handedOver) : null;
    view.live({}, () => patch(zone, dropZone(picker, upload && !upload.receipt ? upload.file : null)));

    /** @type {(title: string, span: number, draw: (card: Card, preview: Preview, upload: Upload) => void) => void} */
    const addPreviewCard = (title, span, draw) => void view.card({ title, span, optional: true }, async (card, signal) => {
      const current = upload;
      if (!current || current.receipt) return card.hide();
      if (title === 'Preview' && card.element.hidden) card.empty('Reading the file…');
      layouts ??= await get('uploads/layouts', {}, signal);
      const preview = await current.preview();
      if (!signal.aborted) draw(card, preview, current);
    });

    view.card({ title: 'Loaded', optional: true }, (card) => (upload?.receipt ? showReceipt(card, upload, takeNext) : card.hide()));
    addPreviewCard('Preview', 12, (card, preview, current) => showVerdict(card, preview, current, { changed, takeNext, reach }));
    addPreviewCard('Columns', 8, (card, { tables }, current) => {
      if (tables.length === 0) return card.hide();
      const note = 'Change any that is wrong, and the preview follows';
      card.show(tables.map((inspected) => mapping(inspected, current, changed)), { note });
    });
    addPreviewCard('Reading rules', 4, (card, preview, current) => card.show(rules(current, layouts ?? [], changed), {
      note: 'For what the file itself cannot settle',
      actions: current.isCorrected && button({ kind: 'link', text: 'Reset all', onclick: () => [current.reset(), changed()] }),
    }));
    addPreviewCard('First records', 12, (card, { sample }) =>
      sample.length === 0 ? card.hide() : card.show(plainTable('Sample', sample), { note: 'As they would be stored' }));
    addPreviewCard('Would be rejected', 12, showRejects);
  },
};

/**
 * Takes files from the file dialog, or files and folders dropped anywhere on the page.
 * @param {import('../../lib/index.js').View} view
 * @param {(files: File[]) => void} take
 */
function filePicker({ root, signal }, take) {
  /** @param {File[]} files */
  const takeAny = (files) => files.length > 0 && take(files);
  const input = keep(h('input', { type: 'file', multiple: true }));
  input.onchange = () => {
    takeAny([...input.files ?? []]);
    input.value = '';
  };
  for (const name of /** @type {const} */ (['dragover', 'dragleave', 'drop'])) {
    addEventListener(name, (event) => {
      event.preventDefault();
      root.classList.toggle('upload-dragging', name === 'dragover');
      if (name === 'drop') void droppedFiles(event.dataTransfer).then(takeAny);
    }, { signal });
  }
  return input;
}

/**
 * @param {HTMLInputElement} picker
 * @param {File | null} file
 */
function dropZone(picker, file) {
  return h(
    'label',
    { class: file ? 'upload-zone small' : 'upload-zone' },
    icon(icons.upload),
    h('strong', null, file ? file.name : 'Drop a file here, or choose one'),
    h('span', { class: 'note' }, file
      ? `${format.bytes(file.size)} · `
        + (waiting.length > 0 ? `${format.counted(waiting.length, 'more file')} to come` : 'drop or choose another')
      : 'CSV, Excel, JSON, Parquet or Avro, zipped or not. You see how it is read before anything is stored.'),
    picker,
  );
}

/**
 * @param {Card} card
 * @param {Preview} preview
 * @param {Upload} upload
 * @param {{ changed: () => void, takeNext: () => void, reach: (upload: Upload) => void }} page
 */
function showVerdict(card, { refusal, questions, warnings, totals, rejected }, upload, { changed, takeNext, reach }) {
  /** @param {Upload} next */
  function showProgress(next) {
    reach(next);
    card.empty(`Loading ${next.file.name}; ${format.counted(waiting.length, 'more file')} to come…`);
  }

  async function load(withTheRest = false) {
    // Busy means that a correction is still being previewed.
    if (card.element.getAttribute('aria-busy') === 'true') return;
    card.element.setAttribute('aria-busy', 'true');
    card.empty('Loading the file…');
    try {
      await (withTheRest ? loadAll(upload, showProgress) : upload.load());
    } finally {
      changed();
    }
  }

  const answersAreKept = questions.some(({ answers }) => answers.length > 0) ? '. Your answers are kept for files with these columns' : '';
  card.show([
    questions.length > 0 ? questionList(questions, upload, changed) : refusal && notice(refusal, 'bad'),
    warnings.map((warning) => notice(warning, 'warn')),
    rejected > 0 && notice(`${format.counted(rejected, 'record')} would be rejected; see below. The rest can be loaded.`, 'warn'),
    totals.length > 0 && plainTable('Totals', totals),
  ], {
    note: refusal
      ? `This file cannot be loaded yet${questions.length > 0 ? answersAreKept : ''}`
      : 'Check these totals against the till’s own',
    actions: [
      waiting.length > 0 && button({ kind: 'link', text: 'Skip this file', onclick: takeNext }),
      waiting.length > 0
        && button({ text: `Load all ${waiting.length + 1} files`, disabled: refusal !== null, onclick: () => load(true) }),
      button({ kind: 'primary', text: 'Load this file', disabled: refusal !== null, onclick: load }),
    ],
  });
}

/**
 * @param {Card} card
 * @param {Preview} preview
 */
function showRejects(card, { rejects, rejected }) {
  if (rejects.length === 0) return card.hide();
  card.show(table('Rejects', REJECT_COLUMNS, rejects, { stacks: true }), {
    note: rejected > rejects.length ? `The first ${rejects.length} of ${format.number(rejected)}` : undefined,
  });
}

/**
 * @param {Card} card
 * @param {Upload} upload
 * @param {() => void} takeNext
 */
function showReceipt(card, { file, receipt, holds }, takeNext) {
  if (!receipt) return;
  const { delivery, ledger, reference_rows: references, warnings } = receipt;
  const { page, text } = DESTINATIONS.find(({ kind }) => holds.includes(kind)) ?? DESTINATIONS[0];
  const rejects = state.linkTo('deliveries', { show: 'rejects', delivery: String(delivery) });
  card.show([
    warnings.map((warning) => notice(warning, 'warn')),
    references > 0 && h('p', null, `${format.counted(references, 'row')} of reference data.`),
    (ledger.received > 0 || references === 0) && ledgerSum(ledger),
    loadedBefore.length > 0 && earlierFiles(),
    h(
      'div',
      { class: 'row' },
      waiting.length > 0 && button({ kind: 'primary', text: `Next file: ${waiting[0].name}`, onclick: takeNext }),
      h('a', { class: waiting.length > 0 ? 'button' : 'button primary', href: state.linkTo(page, { range: 'all' }) }, text),
      waiting.length === 0 && h('a', { class: 'button', href: state.linkTo('start') }, 'Check and finish setting up'),
      ledger.rejected > 0 && h('a', { class: 'button', href: rejects }, 'See the rejects'),
      delivery !== null && h('a', { class: 'button', href: state.linkTo('deliveries') }, 'Undo it in Imports'),
    ),
  ], { note: delivery === null ? file.name : `${file.name}, as import ${delivery}` });
}

function earlierFiles() {
  const rejected = loadedBefore.reduce((sum, { receipt }) => sum + (receipt?.ledger.rejected ?? 0), 0);
  const summary = `Also loaded: ${format.counted(loadedBefore.length, 'file')}, `
    + `with ${format.counted(rejected, 'rejected row')}`;
  return h('details', { open: rejected > 0 }, h('summary', null, summary), table('Also loaded', [
    { title: 'File', cell: ({ file }) => file.name },
    { title: 'Added', numeric: true, cell: ({ receipt }) => format.number(receipt.ledger.accepted) },
    { title: 'Rejected', numeric: true, cell: ({ receipt }) => format.number(receipt.ledger.rejected) },
    { title: 'Notes', wrap: true, cell: ({ receipt }) => receipt.warnings.join(' ') },
  ], loadedBefore, { most: Infinity }));
}

/**
 * @param {string} text
 * @param {'warn' | 'bad'} tone
 */
function notice(text, tone) {
  return h('p', { class: `banner ${tone}`, role: 'status' }, icon(icons.warning), text);
}
