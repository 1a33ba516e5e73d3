import { state } from './state.js';

const STORED = 'liveinsight.theme';
const system = matchMedia('(prefers-color-scheme: dark)');

/** The address decides, for a wall screen; then the last choice in this browser; then the system. */
export function applyTheme() {
  const chosen = state.get('theme') ?? remembered();
  document.documentElement.dataset.theme = (chosen ? chosen === 'dark' : system.matches) ? 'dark' : 'light';
}

/** Paper is white, whatever the screen is. */
addEventListener('beforeprint', () => document.documentElement.toggleAttribute('data-printing', true));
addEventListener('afterprint', () => document.documentElement.toggleAttribute('data-printing', false));

export function isDark() {
  return document.documentElement.dataset.theme === 'dark';
}

export function switchTheme() {
  const theme = isDark() ? 'light' : 'dark';
  try {
    localStorage.setItem(STORED, theme);
    history.replaceState(null, '', state.link({ theme: null }));
  } catch {
    history.replaceState(null, '', state.link({ theme }));
  }
  dispatchEvent(new PopStateEvent('popstate'));
}

/** @param {() => void} listener */
export function onSystemTheme(listener) {
  system.addEventListener('change', listener);
}

/**
 * A colour of the theme, for a chart. `styles/base.css` has the names: accent, good, warn, bad, text, muted, line, surface…
 * @param {string} name
 * @param {number} [opacity]
 */
export function colour(name, opacity = 1) {
  const hex = getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  return opacity === 1 ? hex : hex + Math.round(opacity * 255).toString(16).padStart(2, '0');
}

/** Colours for series, in order. */
export function palette() {
  return [1, 2, 3, 4, 5, 6, 7, 8].map((index) => colour(`series-${index}`));
}

function remembered() {
  try {
    return localStorage.getItem(STORED);
  } catch {
    return null;
  }
}
