import { find } from "./dom.js";
import { Gallery } from "./gallery.js";
import { keptSettings, type Settings } from "./settings.js";

function connectCutflowChoices({ cutflows }: Settings): void {
  for (const choice of document.querySelectorAll<HTMLInputElement>(".cutflow input")) {
    const show = (): void => {
      choice.checked = true;
      cutflows.set(choice.name, choice.value);
      choice
        .closest(".cutflow")
        ?.querySelectorAll<HTMLElement>(".scroller")
        .forEach((table, view) => {
          table.hidden = view !== Number(choice.value);
        });
    };
    choice.onchange = show;
    if (cutflows.get(choice.name) === choice.value) show();
  }
}

const settings = keptSettings();
connectCutflowChoices(settings);
new Gallery(JSON.parse(find("#plot-data").textContent ?? ""), settings).start();
