import { Upload } from './upload.js';

/** The kinds of file that a folder is searched for. */
const DATA_FILE = /\.(csv|tsv|tab|psv|txt|dat|json|jsonl|ndjson|xlsx|xlsm|xls|parquet|avro|gz|zip)$/i;

/**
 * The files that wait to be previewed. They outlast the page, so that another page can hand some over. @type {File[]}
 */
export const waiting = [];

/** The files that were loaded in one go, whose own receipts were not shown. @type {Upload[]} */
export const loadedBefore = [];

/**
 * Puts files in the place of those that wait, for the upload page to take one by one.
 * @param {File[]} files
 */
export function offer(files) {
  waiting.splice(0, waiting.length, ...files);
  loadedBefore.length = 0;
}

/** For a file in a folder, which nobody chose by itself. @param {string} name */
export const isDataFile = (name) => !/^[.~]/.test(name) && DATA_FILE.test(name);

/**
 * Loads a file and then those that wait, up to one that needs an answer.
 * @param {Upload} first
 * @param {(upload: Upload) => void} reach Told of each further file before it is read.
 */
export async function loadAll(first, reach) {
  let upload = first;
  await upload.load();
  for (let file = waiting.shift(); file; file = waiting.shift()) {
    loadedBefore.push(upload);
    reach(upload = new Upload(file));
    if ((await upload.preview()).refusal) return;
    await upload.load();
  }
}

/**
 * The files that were dropped, and the data files in any dropped folder, at any depth.
 * @param {DataTransfer | null} dropped
 * @returns {Promise<File[]>}
 */
export async function droppedFiles(dropped) {
  // The browser empties the list once the event's handler has returned.
  const items = [...dropped?.items ?? []].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const found =
    await Promise.all(items.map(({ entry, file }) => (entry?.isDirectory ? filesIn(entry) : file ? [file] : [])));
  return found.flat();
}

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<File[]>}
 */
async function filesIn(entry) {
  if (/^[.~]/.test(entry.name)) return [];
  if (entry.isFile) {
    const file = /** @type {FileSystemFileEntry} */ (entry);
    return isDataFile(entry.name) ? [await new Promise((resolve, reject) => file.file(resolve, reject))] : [];
  }

  // A folder gives its entries some at a time.
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** @type {() => Promise<FileSystemEntry[]>} */
  const more = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  const entries = [];
  for (let some = await more(); some.length > 0; some = await more()) entries.push(...some);
  entries.sort((one, other) => one.name.localeCompare(other.name));
  return (await Promise.all(entries.map(filesIn))).flat();
}
