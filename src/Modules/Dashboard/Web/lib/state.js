import { searchOf } from './api.js';

/** @typedef {Record<string, string | null | undefined>} Changes Null or undefined removes a value. */

const current = () => Object.fromEntries(new URLSearchParams(location.search));

/** What the page shows, kept in its address so that it can be bookmarked, shared and gone back to. */
export const state = {
  /** @param {string} name */
  get: (name) => new URLSearchParams(location.search).get(name),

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
  link: (changes) => `?${searchOf({ ...current(), ...changes })}`,

  /**
   * The address of a page.
   * @param {string} page
   * @param {Changes} [values]
   */
  linkTo: (page, values) => `?${searchOf({ page, theme: state.get('theme'), ...values })}`,

  /** @param {string} link */
  go(link) {
    if (link === (location.search || '?')) return;
    history.pushState(null, '', link === '?' ? location.pathname : link);
    dispatchEvent(new PopStateEvent('popstate'));
  },
};
