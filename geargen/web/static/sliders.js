// Sliders for a parameter whose changes only move the parts.

import { byId, make } from "./elements.js";

const panel = byId("sliders");
const inputs = [..."xyz"].map((axis) => make("input", { type: "range", step: 1, ariaLabel: `${axis} slider` }));
panel.append(...inputs.map((input, k) => make("label", {}, "xyz"[k], input)));
const drag = { isBusy: false, isBehind: false, isOver: false };

// As they are dragged, `follow` is awaited, and gives the reason if the parts can't go there. Once
// they are let go, `settle` gets the last values that were reached, and any such reason.
export function showSliders(sliders, follow, settle) {
  panel.hidden = !sliders;
  if (!sliders || drag.isBusy || panel.querySelector(":active")) return;
  inputs.forEach((input, k) =>
    Object.assign(input, { min: sliders.low[k], max: sliders.high[k], value: sliders.values[k] }));
  const start = inputs.map((input) => input.value);
  let reached = sliders.values.map(String), reason;

  async function catchUp(news) {
    Object.assign(drag, news);
    if (drag.isBusy) return;
    for (drag.isBusy = true; drag.isBehind; ) {
      drag.isBehind = false;
      // A slider that has not been moved keeps the decimals that were typed.
      const texts = inputs.map(({ value }, k) => (value === start[k] ? String(sliders.values[k]) : value));
      reason = await follow(sliders.name, texts);
      if (!reason) reached = texts;
    }
    drag.isBusy = false;
    if (drag.isOver) settle(sliders.name, reached, reason);
  }

  panel.oninput = () => catchUp({ isBehind: true, isOver: false });
  panel.onchange = () => catchUp({ isOver: true });
}
