// The kind's plots, of which one is drawn at a time.

import { byId, make, say } from "./elements.js";
import { ask } from "./requests.js";

const [panel, picture, enlarged] = ["plots", "plot", "enlarged"].map(byId);
let chosen;

export function showPlots(titles, form, isNew) {
  if (isNew || !titles.includes(chosen)) {
    chosen = titles[0];
    picture.hidden = true;
  }
  byId("titles").replaceChildren(...titles.map((title) => make("button", {
    type: "button", ariaPressed: String(title === chosen),
    onclick: () => {
      chosen = title;
      picture.hidden = true;
      showPlots(titles, form);
    },
  }, title)));
  draw(form);
}

async function draw(form) {
  panel.ariaBusy = "true";
  say(byId("plot-status"), picture.hidden ? "Drawing…" : "");
  const { blob, error } = await ask("plot", form, { title: chosen });
  URL.revokeObjectURL(picture.src);
  if (blob) Object.assign(picture, { src: URL.createObjectURL(blob), alt: chosen });
  picture.hidden = !blob;
  say(byId("plot-status"), error?.message);
  panel.ariaBusy = "false";
}

picture.addEventListener("click", () => {
  Object.assign(enlarged.firstElementChild, { src: picture.src, alt: picture.alt });
  enlarged.showModal();
});
enlarged.addEventListener("click", () => enlarged.close());
