import { searchOf } from './api.js';
import { catalog } from './catalog.js';

/** @typedef {Record<string, string | string[] | null | undefined>} Changes Null or undefined removes a value. */

const PERIOD = ['range', 'from', 'to', 'compare', 'like_for_like'];

const all = (/** @type {string} */ name) => new URLSearchParams(location.search).getAll(name);

/** @param {Iterable<string>} names */
const valuesOf = (names) => Object.fromEntries([...names].map((name) => [name, all(name)]));

/** What the page shows, kept in its address so that it can be bookmarked, shared and gone back to. */
export const state = {
  /** @param {string} name */
  get: (name) => new URLSearchParams(location.search).get(name),

  /** Every value of a name that may be repeated. */
  all,

  /** @param {Changes} changes */
  set: (changes) => state.go(state.link(changes)),

  /**
   * Sets a value, or removes it if it is already set.
   * @param {string} name
   * @param {string} value
   */
  toggle: (name, value) => state.set({ [name]: state.get(name) === value ? null : value }),

  /**
   * The address of this page with some values changed.
   * @param {Changes} changes
   */
  link: (changes) => `?${searchOf({ ...valuesOf(new URLSearchParams(location.search).keys()), ...changes })}`,

  /**
   * The address of a page.
   * @param {string} page
   * @param {Changes} [values]
   */
  linkTo: (page, values) => `?${searchOf({ page, theme: state.get('theme'), ...values })}`,

  /**
   * The address of a page, with the period and the filters that are chosen now.
   * @param {string} page
   * @param {Changes} [changes]
   */
  carry: (page, changes) => state.linkTo(page, { ...valuesOf([...PERIOD, ...catalog.sales.dimensions]), ...changes }),

  /**
   * Changes the address without loading anything, for a choice that the page has already shown.
   * @param {Changes} changes
   */
  note: (changes) => history.replaceState(null, '', state.link(changes)),

  /** @param {string} link */
  go(link) {
    if (link === (location.search || '?')) return;
    history.pushState(null, '', link === '?' ? location.pathname : link);
    dispatchEvent(new PopStateEvent('popstate'));
  },
};
