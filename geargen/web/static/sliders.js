// Sliders for a parameter whose changes only move the parts.

import { byId, make } from "./elements.js";

const panel = byId("sliders");

// `follow` is awaited as they are dragged, and `settle` is called when they are let go.
export function showSliders(sliders, follow, settle) {
  if (!sliders) return panel.replaceChildren();
  if (!panel.children.length) {
    panel.append(...[..."xyz"].map((axis) =>
      make("label", {}, axis, make("input", { type: "range", step: "any", ariaLabel: `${axis} slider` }))));
  }
  const inputs = [...panel.querySelectorAll("input")];
  const texts = () => inputs.map((input) => String(Math.round(10 * input.value) / 10));
  inputs.forEach((input, k) => {
    Object.assign(input, { min: sliders.low[k], max: sliders.high[k] });
    if (!input.matches(":active")) input.value = sliders.values[k];
  });
  let isBusy = false, isBehind = false;
  panel.oninput = async () => {
    isBehind = true;
    if (isBusy) return;
    for (isBusy = true; isBehind; ) {
      isBehind = false;
      await follow(sliders.name, texts());
    }
    isBusy = false;
  };
  panel.onchange = () => settle(sliders.name, texts());
}
