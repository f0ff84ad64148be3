// Text only ever enters the page as text, through these.

export const byId = (id) => document.getElementById(id);
export const spaced = (name) => name.replaceAll("_", " ");

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function say(element, text) {
  element.textContent = text ?? "";
  element.hidden = !text;
}
