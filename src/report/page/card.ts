import { drawFigure } from "../draw/draw-figure.js";
import { type Figure, withLogScale } from "../draw/figure.js";
import { showingSources, sourcesOf } from "../draw/sources.js";
import { toSvg } from "../draw/svg.js";
import type { CardData, Drawing, StepData } from "../html/page-data.js";
import { find, fromTemplate } from "./dom.js";
import type { Drawings } from "./drawings.js";
import type { Settings } from "./settings.js";

const NOMINAL = "nominal";
const LARGEST = "largest";
const SOURCE = "source ";

/** One plot on the page. It holds nothing but its name until it is drawn. */
export class Card {
  readonly element = document.createElement("figure");
  private latestDraw = 0;

  constructor(
    readonly data: CardData,
    private readonly drawings: Drawings,
    private readonly settings: Settings,
  ) {
    this.element.className = data.isWide ? "card wide" : "card";
    this.element.dataset.name = data.name;
  }

  /** Whether every word is found. If only some steps have them all, it moves to one of those. */
  search(words: readonly string[]): boolean {
    const found = this.data.steps.filter(({ key, row }) => {
      const text = `${key} ${row} ${this.data.words}`.toLowerCase();
      return words.every((word) => text.includes(word));
    });
    if (found.length > 0 && !found.includes(this.step)) this.settings.steps.set(this.data.name, found[0].key);
    return found.length > 0;
  }

  async draw(): Promise<void> {
    const draw = ++this.latestDraw;
    const drawing = await this.drawings.of(this.step);
    if (draw !== this.latestDraw) return;
    if (!this.element.hasChildNodes()) this.build();
    const { steps } = this.data;
    const position = steps.indexOf(this.step);
    const figure = this.chosenFigure(drawing);
    const { scale } = this.settings;
    this.part(".drawing").innerHTML = toSvg(drawFigure(scale === "" ? figure : withLogScale(figure, scale === "log")));
    this.part(".drawing").ariaLabel = this.step.key;
    this.part(".key").textContent = this.step.key;
    this.part(".row").textContent = `${position + 1}/${steps.length} ${this.step.row}`;
    this.part<HTMLInputElement>(".step").valueAsNumber = position;
  }

  clear(): void {
    this.latestDraw++;
    this.element.replaceChildren();
  }

  stepBy(distance: number): void {
    this.stepTo(this.data.steps.indexOf(this.step) + distance);
  }

  private get step(): StepData {
    const { name, steps } = this.data;
    return steps.find(({ key }) => key === this.settings.steps.get(name)) ?? steps[steps.length - 1];
  }

  private part<T extends Element = HTMLElement>(selector: string): T {
    return find<T>(selector, this.element);
  }

  private stepTo(position: number): void {
    const step = this.data.steps[position];
    if (!step) return;
    this.settings.steps.set(this.data.name, step.key);
    void this.draw();
  }

  private build(): void {
    this.element.append(fromTemplate("#card"));
    const slider = this.part<HTMLInputElement>(".step");
    const view = this.part<HTMLSelectElement>(".view");
    this.part(".stepper").hidden = this.data.steps.length === 1;
    slider.max = String(this.data.steps.length - 1);
    slider.oninput = () => this.stepTo(slider.valueAsNumber);
    this.part(".previous").onclick = () => this.stepBy(-1);
    this.part(".next").onclick = () => this.stepBy(1);
    this.part(".save").onclick = () => this.save();
    view.onchange = () => {
      this.settings.views.set(this.data.name, view.value);
      void this.draw();
    };
  }

  /** Also offers the views that this step has. */
  private chosenFigure({ figure, variations }: Drawing): Figure {
    const menu = this.part<HTMLSelectElement>(".view");
    menu.hidden = !variations;
    if (!variations) return figure;
    const sources = sourcesOf(variations).map((source) => new Option(source, SOURCE + source));
    menu.replaceChildren(new Option("Nominal", NOMINAL), new Option("Variations", LARGEST), ...sources);
    menu.value = this.settings.views.get(this.data.name) ?? NOMINAL;
    if (menu.selectedIndex < 0) menu.value = LARGEST;
    if (menu.value === NOMINAL) return figure;
    return showingSources(variations, menu.value === LARGEST ? undefined : menu.value.slice(SOURCE.length));
  }

  private save(): void {
    const link = document.createElement("a");
    const svg = new XMLSerializer().serializeToString(this.part("svg"));
    link.href = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
    link.download = `${this.step.key}.svg`;
    link.click();
  }
}
