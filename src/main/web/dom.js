// Builds and updates elements. Strings only ever become text nodes or attribute values, so that
// nothing from the air can turn into markup.

const SVG_TAGS = ["svg", "path"];

export const byId = (id) => document.getElementById(id);

/** Attributes and children that are false, null or empty are left out. */
export function element(tag, attributes, ...children) {
  const made = SVG_TAGS.includes(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== null) {
      made.setAttribute(name, value === true ? "" : value);
    }
  }
  made.append(...children.flat().filter(Boolean));
  return made;
}

export const note = (...words) => element("p", { class: "note" }, ...words);

/** A button that page.js carries out. `values` reach its action as strings. */
export function button(label, action, values, attributes = {}) {
  const data = Object.entries({ ...values, action }).map(([name, value]) => [
    `data-${name}`,
    value,
  ]);
  return element("button", { type: "button", ...attributes, ...Object.fromEntries(data) }, label);
}

/** Changes only what differs, so that focus, scrolling and a click that has begun are kept. */
export function show(id, ...children) {
  updateChildren(byId(id), children.flat().filter(Boolean));
}

/** A row with `data-key` stays the same element while others come and go around it. */
function updateChildren(parent, wanted) {
  const keys = new Set(wanted.map(keyOf));
  for (const gone of [...parent.children].filter((old) => keyOf(old) && !keys.has(keyOf(old)))) {
    gone.remove();
  }
  wanted.forEach((next, place) => {
    const old = parent.childNodes[place];
    if (!old || keyOf(old) !== keyOf(next)) {
      parent.insertBefore(next, old ?? null);
    } else if (!old.isEqualNode(next)) {
      update(old, next);
    }
  });
  while (parent.childNodes.length > wanted.length) {
    parent.lastChild.remove();
  }
}

const keyOf = (node) => node.dataset?.key;

function update(old, next) {
  // A control that would do something else now must not keep the focus or a tick.
  if (old.nodeName !== next.nodeName || !old.attributes || targetOf(old) !== targetOf(next)) {
    old.replaceWith(next);
    return;
  }
  for (const name of old.getAttributeNames().filter((one) => !next.hasAttribute(one))) {
    old.removeAttribute(name);
  }
  for (const { name, value } of next.attributes) {
    if (old.getAttribute(name) !== value) {
      old.setAttribute(name, value);
    }
  }
  updateChildren(old, [...next.childNodes]);
}

const targetOf = (control) => JSON.stringify(control.dataset);
