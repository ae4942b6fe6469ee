// Building blocks for the report and the silo's page. Text only ever enters as text nodes and attribute values.

/** @typedef {Node | string | null | false} Child */
/** @typedef {Record<string, string | number | boolean | null>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes A null or false one is left out.
 * @param {Child[]} children
 * @returns {E}
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== null && value !== false) element.setAttribute(name, String(value));
  }
  for (const child of children) {
    if (child) element.append(child);
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/**
 * @param {Attributes} attributes
 * @param {() => unknown} action
 * @param {Child[]} children
 */
function button(attributes, action, ...children) {
  const element = html('button', { type: 'button', ...attributes }, ...children);
  element.addEventListener('click', action);
  return element;
}

/**
 * @template {Element} E
 * @param {string} id
 * @param {new () => E} type
 * @returns {E}
 */
function byId(id, type) {
  const element = document.getElementById(id);
  if (element instanceof type) return element;
  throw new Error(`The page has no ${id}.`);
}

/**
 * Replaces the content. The focus returns to the same `data-key`, and each `data-scroll` box to its position.
 * @param {HTMLElement} container
 * @param {Child[]} children
 */
function redraw(container, children) {
  const key = container.contains(document.activeElement) ? document.activeElement?.getAttribute('data-key') : null;
  const boxes = () => [...container.querySelectorAll('[data-scroll]')];
  const positions = new Map(boxes().map(box => [box.getAttribute('data-scroll'), box.scrollTop]));
  container.replaceChildren(...fill(html('div'), {}, children).childNodes);
  for (const box of boxes()) box.scrollTop = positions.get(box.getAttribute('data-scroll')) ?? 0;
  if (key) {
    const same = container.querySelector(`[data-key="${CSS.escape(key)}"]`) ?? container.querySelector('[data-key]');
    if (same instanceof HTMLElement) same.focus({ preventScroll: true });
  }
}

/**
 * @param {number} number
 * @param {string} one
 * @param {string} many
 */
function count(number, one, many = `${one}s`) {
  return `${number.toLocaleString('en')} ${number === 1 ? one : many}`;
}
