/** @typedef {Node | string | number | null | undefined | false} Leaf */
/** @typedef {Leaf | readonly (Leaf | readonly Leaf[])[]} Child */

/** @type {WeakSet<Node>} */
const kept = new WeakSet();
/** @type {WeakMap<Element, string[]>} */
const handlerNames = new WeakMap();

/**
 * Builds an element. Strings among the children become text, never markup.
 * `onclick` and the like take functions, `style` takes an object, and null or false leaves an attribute out.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, any> | null} [attributes]
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function h(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, any> | null} [attributes]
 * @param {...Child} children
 * @returns {SVGElementTagNameMap[K]}
 */
export function svg(tag, attributes, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** @param {string} path The path data of a 24 × 24 line drawing. */
export function icon(path) {
  return svg('svg', { class: 'icon', viewBox: '0 0 24 24', 'aria-hidden': 'true' }, svg('path', { d: path }));
}

/**
 * Marks a node that the caller holds on to, so that `patch` shows the node itself rather than copying from it.
 * @template {Node} T
 * @param {T} node
 */
export function keep(node) {
  kept.add(node);
  return node;
}

/**
 * Makes an element's children like the given ones by changing those on screen,
 * so that a live refresh loses no focus, scroll position or half-made click.
 * @param {Element} parent
 * @param {...Child} children
 */
export function patch(parent, ...children) {
  const wanted = nodesOf(children);
  for (const child of [...parent.childNodes]) {
    if (kept.has(child) && !wanted.includes(child)) child.remove();
  }
  wanted.forEach((node, index) => {
    const shown = parent.childNodes[index];
    if (shown === node) return;
    if (!shown || kept.has(shown)) parent.insertBefore(node, shown ?? null);
    else if (kept.has(node) || shown.nodeName !== node.nodeName) shown.replaceWith(node);
    else if (shown instanceof Element) update(shown, /** @type {Element} */ (node));
    else if (shown.nodeValue !== node.nodeValue) shown.nodeValue = node.nodeValue;
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild?.remove();
}

/**
 * @param {any} shown
 * @param {any} wanted
 */
function update(shown, wanted) {
  for (const name of shown.getAttributeNames()) {
    if (!wanted.hasAttribute(name)) shown.removeAttribute(name);
  }
  for (const { name, value } of wanted.attributes) {
    if (shown.getAttribute(name) === value) continue;
    // The content security policy allows styles through the object model alone.
    if (name === 'style') shown.style.cssText = value;
    else shown.setAttribute(name, value);
  }
  const names = handlerNames.get(wanted) ?? [];
  for (const name of [...(handlerNames.get(shown) ?? []), ...names]) shown[name] = wanted[name];
  handlerNames.set(shown, names);

  const { value } = wanted;
  patch(shown, [...wanted.childNodes]);
  const isBeingTyped = shown instanceof HTMLInputElement && shown === document.activeElement;
  if (shown.matches('select, input:not([type=file])') && !isBeingTyped && shown.value !== value) shown.value = value;
}

/**
 * @template {HTMLElement | SVGElement} T
 * @param {T} element
 * @param {Record<string, any> | null | undefined} attributes
 * @param {Child[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (value == null || (value === false && !name.startsWith('aria-'))) continue;
    if (name.startsWith('on')) {
      Object.assign(element, { [name]: value });
      handlerNames.set(element, [...(handlerNames.get(element) ?? []), name]);
    } else if (name === 'style') {
      for (const [property, setting] of Object.entries(value)) element.style.setProperty(property, String(setting));
    } else {
      element.setAttribute(name, value === true && !name.startsWith('aria-') ? '' : String(value));
    }
  }
  element.append(...nodesOf(children));
  return element;
}

/** @param {Child[]} children */
function nodesOf(children) {
  return /** @type {Leaf[]} */ (children.flat(3))
    .filter((child) => child != null && child !== false)
    .map((child) => (child instanceof Node ? child : document.createTextNode(String(child))));
}
