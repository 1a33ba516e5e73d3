// The building blocks of a page.
export { ApiError, apiUrl, get, hasRows, messageOf, query, queryUrl, send } from './api.js';
export { chart, tooltip } from './chart.js';
export { badge, button, choice, confirmed, emptyState, segmented, toast } from './controls.js';
export { h, icon, keep, patch, svg } from './dom.js';
export * as format from './format.js';
export { changeBadge, kpis } from './kpis.js';
export { listing } from './listing.js';
export { rangePicker } from './range-picker.js';
export { rankedList } from './ranked-list.js';
export { session } from './session.js';
export { state } from './state.js';
export { table } from './table.js';
export { colour, palette } from './theme.js';
export * as time from './time.js';
export { valuePicker } from './value-picker.js';

/** @typedef {import('./api.js').Row} Row */
/** @typedef {import('./card.js').Card} Card */
/** @typedef {import('./range.js').Range} Range */
/** @typedef {import('./view.js').View} View */

/**
 * The default export of `pages/NAME/page.js`. The shell finds it by itself, and links any style sheet beside it.
 * @typedef {object} Page
 * @property {string} title
 * @property {string} icon The path data of a 24 × 24 line drawing.
 * @property {number} order Its place in the navigation.
 * @property {(view: View) => void} mount Adds its cards. They load again when their topics or the address change.
 * @property {string} [alias] Another name for it in the address.
 * @property {string[]} [subjects] One value of any of these in the address makes it that thing's page. It is then mounted anew.
 * @property {() => Promise<boolean>} [available] It stays out of the navigation until this gives true.
 * @property {string[]} [topics] The changes after which `available` is asked again.
 * @property {(view: View) => void} [everywhere] Adds something, such as a banner, above every page.
 * @property {(view: View, scope: () => Promise<import('../trade/scope.js').Scope>) => void} [onSales] Adds cards to the sales page.
 */
