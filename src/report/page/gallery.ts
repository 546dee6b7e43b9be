import type { PageData } from "../html/page-data.js";
import { Card } from "./card.js";
import { find } from "./dom.js";
import { Drawings } from "./drawings.js";
import type { Settings } from "./settings.js";

/** The plots. Only those near the screen are drawn, so their number does not matter. */
export class Gallery {
  private readonly drawings: Drawings;
  private readonly cards: Map<Element, Card>;
  private readonly nearScreen = new Set<Card>();
  private enlarged?: Card;

  constructor(
    data: PageData,
    private readonly settings: Settings,
  ) {
    this.drawings = new Drawings(data.packs);
    const cards = data.cards.map((card) => new Card(card, this.drawings, settings));
    this.cards = new Map(cards.map((card) => [card.element, card]));
  }

  start(): void {
    const observer = new IntersectionObserver((entries) => this.follow(entries), { rootMargin: "700px" });
    for (const [element, card] of this.cards) {
      find("#cards").append(element);
      observer.observe(element);
      element.addEventListener("click", ({ target }) => {
        if (target instanceof Element && target.closest(".drawing")) this.enlarge(card);
      });
      if (card.data.name === this.settings.enlarged) this.enlarge(card);
    }
    this.connectControls();
    this.connectDialog();
    this.update();
  }

  private follow(entries: readonly IntersectionObserverEntry[]): void {
    for (const { target, isIntersecting } of entries) {
      const card = this.cards.get(target);
      if (card && isIntersecting) {
        this.nearScreen.add(card);
        void card.draw();
      } else if (card && this.nearScreen.delete(card)) card.clear();
    }
  }

  private connectControls(): void {
    const { settings } = this;
    const form = find<HTMLFormElement>("#controls");
    const regions = new Set([...this.cards.values()].flatMap(({ data }) => data.region ?? []));
    find("#region").append(...[...regions].map((region) => new Option(region, region)));
    find("#region").hidden = regions.size < 2;
    if (!regions.has(settings.region)) settings.region = "";
    for (const name of ["search", "region", "scale"] as const) {
      const control = form.elements.namedItem(name) as { value: string };
      control.value = settings[name];
      form.addEventListener("input", () => {
        settings[name] = control.value;
      });
    }
    form.addEventListener("input", () => this.update());
    form.addEventListener("submit", (event) => event.preventDefault());
  }

  private connectDialog(): void {
    const dialog = find<HTMLDialogElement>("#enlarged");
    dialog.onclick = ({ target }) => target === dialog && dialog.close();
    dialog.onclose = () => {
      this.settings.enlarged = undefined;
      this.redraw();
    };
    dialog.onkeydown = (event) => {
      if (event.target instanceof HTMLSelectElement || !/^Arrow(Left|Right)$/.test(event.key)) return;
      event.preventDefault();
      this.enlarged?.stepBy(event.key === "ArrowLeft" ? -1 : 1);
    };
  }

  private enlarge({ data }: Card): void {
    const dialog = find<HTMLDialogElement>("#enlarged");
    const card = new Card(data, this.drawings, this.settings);
    this.enlarged = card;
    this.settings.enlarged = data.name;
    dialog.replaceChildren(card.element);
    void card.draw().then(() => dialog.showModal());
  }

  private update(): void {
    const { search, region } = this.settings;
    const words = search.toLowerCase().split(/\s+/);
    let shown = 0;
    for (const card of this.cards.values()) {
      const isShown = (region === "" || card.data.region === region) && card.search(words);
      card.element.hidden = !isShown;
      if (isShown) shown++;
    }
    find("#count").textContent = `${shown} of ${this.cards.size}`;
    this.redraw();
  }

  private redraw(): void {
    for (const card of this.nearScreen) if (!card.element.hidden) void card.draw();
  }
}
