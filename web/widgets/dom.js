// Makes and updates elements. Text only ever becomes text: nothing here parses markup.

/**
 * @typedef {Node | string | false | undefined} Child
 * @typedef {{ [listener: `on${string}`]: ((event: any) => void) | undefined } & Record<string, unknown>} Props
 *   attributes, and listeners such as `onclick`
 */

/** Leaves an attribute alone if it has that value. `false` and `undefined` remove it.
 * @type {(element: Element, name: string, value: unknown) => void} */
export function setAttribute(element, name, value) {
  const text = value === true ? '' : String(value);
  if (value === false || value === undefined) element.removeAttribute(name);
  else if (element.getAttribute(name) !== text) element.setAttribute(name, text);
}

/** @type {(node: Node, text: string) => void} */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Setting the same value would move the caret. @type {(input: HTMLInputElement, value: unknown) => void} */
export function setValue(input, value) {
  if (input.value !== String(value)) input.value = String(value);
}

/** @type {<E extends Element>(element: E, props: Props, children: (Child | Child[])[]) => E} */
function fill(element, props, children) {
  for (const [name, value] of Object.entries(props)) {
    if (typeof value !== 'function') setAttribute(element, name, value);
    else element.addEventListener(name.slice(2), /** @type {EventListener} */ (value));
  }
  element.append(...children.flat().flatMap((child) => child || []));
  return element;
}

/** @type {<K extends keyof HTMLElementTagNameMap>(tag: K, props?: Props, ...children: (Child | Child[])[]) => HTMLElementTagNameMap[K]} */
export const h = (tag, props = {}, ...children) =>
  fill(document.createElement(tag), props, children);

/** @type {<K extends keyof SVGElementTagNameMap>(tag: K, props?: Props, ...children: (Child | Child[])[]) => SVGElementTagNameMap[K]} */
export const svg = (tag, props = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), props, children);

/**
 * @param {EventTarget | null} target
 * @returns {target is HTMLInputElement}
 */
export const takesText = (target) =>
  target instanceof Element && target.matches('textarea, [type=text], [type=number]');

/** @type {(...names: unknown[]) => string} */
export const classes = (...names) => names.filter(Boolean).join(' ');

/**
 * Adds or removes children at the end, until there are as many as wanted.
 * @type {(parent: Element, count: number, make: (index: number) => Element) => void}
 */
export function setChildCount(parent, count, make) {
  while (parent.childElementCount < count) parent.append(make(parent.childElementCount));
  while (parent.childElementCount > count) parent.lastElementChild?.remove();
}

/** A line through values from -1 to 1, for a box of (0, -1) to (1, 1). @param {ArrayLike<number>} values */
export const curveThrough = (values) =>
  Array.from(
    values,
    (y, i) => `${i ? 'L' : 'M'}${(i / (values.length - 1 || 1)).toFixed(4)} ${(-y).toFixed(3)}`,
  ).join('');

/** @type {(name: string, ...paths: Element[]) => SVGSVGElement} */
export const plot = (name, ...paths) =>
  svg(
    'svg',
    {
      class: `plot ${name}`,
      viewBox: '0 -1.05 1 2.1',
      preserveAspectRatio: 'none',
      'aria-hidden': 'true',
    },
    paths,
  );

/** The class that gives a track its colour. @param {number} track */
export const hueOf = (track) => `hue${track % 8}`;
