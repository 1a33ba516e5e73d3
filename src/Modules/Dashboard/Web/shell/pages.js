/** @typedef {import('../lib/index.js').Page & { name: string }} NamedPage */

/** @type {NamedPage[]} */
export const pages = [];

/** The server links every `pages/NAME/page.js`. One that fails to load does not take the others with it. */
export async function loadPages() {
  const links = /** @type {NodeListOf<HTMLLinkElement>} */ (document.querySelectorAll('link[data-page]'));
  await Promise.all([...links].map((link) =>
    import(link.href).then((module) => pages.push({ ...module.default, name: link.dataset.page }), reportError)));
  pages.sort((a, b) => a.order - b.order);
}
