import { icons } from '../../lib/icons.js';
import { button, h, icon, send, state, toast } from '../../lib/index.js';
import { droppedFiles, isDataFile, offer } from '../upload/queue.js';

const PLUG = 'M9 3v5M15 3v5M6.5 8h11v4a5.5 5.5 0 01-11 0zM12 17.5V21';
const PLAY = 'M8 5l11 7-11 7z';

/** @param {File[]} files */
function load(files) {
  if (files.length === 0) return toast('There is no CSV, Excel or JSON file in it.', 'warn');
  offer(files);
  state.go(state.linkTo('upload'));
}

/**
 * @param {string} text
 * @param {string} kind
 * @param {Record<string, boolean>} what
 */
function picker(text, kind, what) {
  /** @param {{ target: HTMLInputElement }} event */
  const onchange = ({ target }) => load([...(target.files ?? [])]
    .filter((file) => !target.webkitdirectory || isDataFile(file.name))
    .sort((one, other) => one.name.localeCompare(other.name, undefined, { numeric: true })));
  return h('label', { class: `button picker ${kind}` }, text, h('input', { type: 'file', ...what, onchange }));
}

async function openDemo() {
  toast('Starting the demo…', 'info');
  const { address } = await send('POST', 'settings/demo');
  location.assign(address);
}

/** The three ways into an empty installation. */
export function ways() {
  /** @type {(drawing: string, title: string, text: string, ...how: Node[]) => HTMLElement} */
  const way = (drawing, title, text, ...how) =>
    h(
      'div', { class: 'way' }, icon(drawing), h('h3', null, title), h('p', null, text), h('div', { class: 'row' }, how),
    );
  return h(
    'div',
    { class: 'ways' },
    way(
      icons.upload,
      'Drop in your exports',
      'Drag files or a whole folder here: CSV or Excel from your till or web shop. '
        + 'You see how they are read before anything is stored.',
      picker('Choose files', 'primary', { multiple: true }),
      picker('Choose a folder', '', { webkitdirectory: true }),
    ),
    way(
      PLUG,
      'Connect a source',
      'Let sales arrive by themselves, from a folder, a database, Shopify, Square, WooCommerce or Kafka.',
      h('a', { class: 'button', href: state.linkTo('settings', { section: 'sources' }) }, 'Connect a source'),
    ),
    way(
      PLAY,
      'Look at the demo',
      'A simulated chain and mall, kept apart from your own data. The browser’s Back button brings you here again.',
      button({ text: 'Open the demo', onclick: openDemo }),
    ),
  );
}

/** Takes files and folders that are dropped on an element. @param {HTMLElement} element */
export function takeDrops(element) {
  element.ondragover = (event) => {
    event.preventDefault();
    element.classList.add('dragging');
  };
  element.ondragleave = () => element.classList.remove('dragging');
  element.ondrop = async (event) => {
    event.preventDefault();
    element.classList.remove('dragging');
    load(await droppedFiles(event.dataTransfer));
  };
}
