/** @typedef {Record<string, any>} Row */
/** @typedef {Record<string, string | number | boolean | string[] | null | undefined>} Params */

/**
 * @typedef {object} QueryParams
 * @property {string} [by] Dimensions, separated by commas.
 * @property {string} [measures] Ask only for those needed: fewer can be much faster.
 * @property {string} [window]
 * @property {string} [from]
 * @property {string} [to] Exclusive.
 * @property {string} [range] A preset such as `last-week`, in place of `from` and `to`.
 * @property {string} [compare] `auto`, `previous` or `last-year`.
 * @property {boolean} [like_for_like]
 * @property {string[]} [where] Each as `dimension=value`.
 * @property {number} [top]
 * @property {string} [order]
 */

/** A refusal from the server. Status 0 means that it could not be reached. */
export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * Addresses are relative, so that the dashboard also works under a proxy's path.
 * @param {string} path Below `/api/v1/`.
 * @param {Params} [params]
 */
export function apiUrl(path, params = {}) {
  const search = searchOf(params);
  return `api/v1/${path}${search && `?${search}`}`;
}

/** @param {Params} params */
export function searchOf(params) {
  const pairs = Object.entries(params).flatMap(([name, values]) => [values ?? []].flat().map((value) => [name, String(value)]));
  return new URLSearchParams(pairs).toString();
}

/**
 * @param {string} path Below `/api/v1/`.
 * @param {Params} [params]
 * @param {AbortSignal} [signal]
 */
export function get(path, params, signal) {
  return call(apiUrl(path, params), { signal });
}

/**
 * @param {'POST' | 'PUT' | 'DELETE'} method
 * @param {string} path Below `/api/v1/`.
 * @param {{ params?: Params, body?: unknown, signal?: AbortSignal }} [options] A body other than a file goes as JSON.
 */
export function send(method, path, { params, body, signal } = {}) {
  const content = body === undefined || body instanceof Blob
    ? { body }
    : { body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } };
  return call(apiUrl(path, params), { method, signal, ...content });
}

/**
 * @param {string} name A dataset or view.
 * @param {QueryParams} [params]
 * @param {AbortSignal} [signal]
 * @returns {Promise<Row[]>}
 */
export function query(name, params, signal) {
  return get(`query/${name}`, params, signal);
}

/**
 * The address of a query's rows as CSV.
 * @param {string} name
 * @param {QueryParams} [params]
 */
export function queryUrl(name, params) {
  return apiUrl(`query/${name}`, { ...params, format: 'csv' });
}

/**
 * Whether a dataset holds anything, going by a measure that counts.
 * @param {string} dataset
 * @param {string} measure
 */
export async function hasRows(dataset, measure) {
  return (await query(dataset, { measures: measure, top: 1 })).some((row) => row[measure]);
}

/**
 * @param {string} url
 * @param {RequestInit} request
 * @returns {Promise<any>}
 */
async function call(url, request) {
  /** @type {Response} */
  let response;
  /** @type {string} */
  let text;
  try {
    response = await fetch(url, request);
    text = await response.text();
  } catch (error) {
    throw request.signal?.aborted ? error : new ApiError(0, 'The server cannot be reached.');
  }
  const body = text && response.headers.get('Content-Type')?.includes('json') ? JSON.parse(text) : null;
  if (response.ok) return body;
  if (response.status === 401) dispatchEvent(new Event('signedout'));
  throw new ApiError(response.status, body?.detail ?? body?.title ?? `The server answered ${response.status}.`);
}
