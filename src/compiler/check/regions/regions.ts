import type { HistogramOutline, RegionOutline, SkimOutline } from "../../../runtime/outline.js";
import type { Cut, Plot, Region, Require, Save, Weight, Word } from "../../syntax/ast.js";
import { assumingKind } from "../../terms/kinds.js";
import { each, type Node, put } from "../../terms/nodes.js";
import { ENTRY, FALSE, when } from "../../terms/terms.js";
import type { Context } from "../context.js";
import { checkCut } from "../cuts.js";
import { newEntry } from "../declarations.js";
import { Facts } from "../facts.js";
import { Labels } from "../labels.js";
import { type Entry, emptyScope } from "../scope.js";
import { nearest, replacing } from "../suggestions.js";
import { checkPlot } from "./plots.js";
import { addRow, type RegionState } from "./region-state.js";
import { checkRequire } from "./requirements.js";
import { checkSave } from "./saves.js";
import { type CheckedWeight, checkWeight } from "./weights.js";

interface CheckedRegion extends RegionState {
  readonly filter: Node;
  readonly blind: boolean;
  readonly weightLabels: readonly Word[];
}

/** Checks the regions, each after its parent, and gathers what they yield. */
export class Regions {
  readonly outlines: RegionOutline[] = [];
  readonly histograms: HistogramOutline[] = [];
  readonly skims: SkimOutline[] = [];
  readonly managers: Node[] = [];
  readonly weights: CheckedWeight[] = [];
  readonly defines: Entry[] = [];
  private readonly declared: ReadonlyMap<string, Region>;
  private readonly checked = new Map<Region, CheckedRegion | undefined>();
  private readonly checking: Region[] = [];

  constructor(
    private readonly context: Context,
    private readonly topWeights: readonly Word[],
  ) {
    const regions = context.distinct("region", context.declared("region"), ({ name }) => name);
    this.declared = new Map(regions.map((region) => [region.name.text, region]));
    context.distinct(
      "skim",
      regions.flatMap(({ body }) => body.filter((statement) => statement.kind === "save")),
      ({ name }) => name,
    );
    for (const region of regions) this.check(region);
  }

  private check(region: Region): CheckedRegion | undefined {
    if (this.checked.has(region)) return this.checked.get(region);
    this.checking.push(region);
    const parent =
      region.parent && this.context.attempt(region.parent.span, () => this.parentOf(region.parent as Word));
    this.checking.pop();
    const checked = this.build(region, parent, region.parent !== undefined && !parent);
    this.checked.set(region, checked);
    return checked;
  }

  private parentOf({ text: name, span }: Word): CheckedRegion | undefined {
    const { context } = this;
    const parent = this.declared.get(name);
    if (!parent) {
      if (context.incomplete || context.entries.get(name)?.declaration.kind === "broken") return undefined;
      const names = [...this.declared.keys()];
      const near = nearest(name, names);
      return context.fail("unknown-region", span, { name, near, names }, replacing(span, near));
    }
    context.refer(span, () => ({ kind: "region", type: "region", definition: parent.name.span }));
    if (!this.checking.includes(parent)) return this.check(parent);
    const names = [...this.checking.slice(this.checking.indexOf(parent)), parent].map((region) => region.name.text);
    return context.fail("cycle", span, { names, hidesInput: false });
  }

  private startState(
    { name, body, damaged }: Region,
    parent: CheckedRegion | undefined,
    isOrphan: boolean,
  ): RegionState {
    const { context } = this;
    const defines = new Map(parent?.scope.defines);
    const scope = {
      ...emptyScope({ kind: "region", name: name.text }),
      defines,
      lostNames: isOrphan || parent?.scope.lostNames,
    };
    for (const define of context.distinct(
      "define",
      body.filter((statement) => statement.kind === "define"),
      (own) => own.name,
    )) {
      const inherited = defines.get(define.name.text);
      if (inherited) context.reportRepeat("define", define.name, inherited.name);
      const entry = newEntry(define.name, define, scope);
      defines.set(define.name.text, entry);
      this.defines.push(entry);
    }
    return {
      name: name.text,
      scope,
      steps: [...(parent?.steps ?? [])],
      rows: [...(parent?.rows ?? [{ label: "all", title: "All events", steps: 0 }])],
      listings: new Map(parent?.listings),
      facts: parent?.facts.copy() ?? new Facts(context),
      damaged: damaged || isOrphan || parent?.damaged === true,
    };
  }

  private addCut(cut: Cut, state: RegionState, labels: Labels): void {
    const { holds } = checkCut(this.context, cut, state.scope, state.facts);
    const row = labels.of(cut);
    const only =
      assumingKind(holds, "data") === FALSE
        ? "simulation"
        : assumingKind(holds, "simulation") === FALSE
          ? "data"
          : undefined;
    const body = [each(when(holds), put("pass", ENTRY))];
    addRow(
      state,
      {
        kind: "cut",
        name: row.label,
        home: state.scope.home,
        span: cut.span,
        only: holds === FALSE ? undefined : only,
        body,
      },
      { ...row, cut },
    );
  }

  private addRequire(statement: Require, state: RegionState, labels: Labels): void {
    const rows = state.rows.length;
    this.context.attempt(statement.span, () => checkRequire(this.context, statement, state, labels));
    if (state.rows.length === rows) state.damaged = true;
  }

  private addWeight(statement: Weight, state: RegionState): void {
    const weight = checkWeight(this.context, statement, state.scope);
    if (!weight) return;
    this.weights.push(weight);
    state.steps.push(weight.node);
  }

  private build(region: Region, parent: CheckedRegion | undefined, isOrphan: boolean): CheckedRegion {
    const { context } = this;
    const { name, title, body, span } = region;
    context.refer(name.span, () => ({ kind: "region", type: "region", definition: name.span }));
    const state = this.startState(region, parent, isOrphan);
    const labels = new Labels(
      context,
      body.filter((statement) => statement.kind === "cut"),
      state.rows.map(({ label }) => label),
    );
    const ownWeights = body.flatMap((statement) => (statement.kind === "weight" ? [statement.label] : []));
    const weightLabels = context.distinct(
      "weight",
      [...(parent?.weightLabels ?? this.topWeights), ...ownWeights],
      (label) => label,
    );
    const outputs: (readonly [Plot | Save, number])[] = [];
    for (const statement of body) {
      if (statement.kind === "cut") this.addCut(statement, state, labels);
      if (statement.kind === "plot" || statement.kind === "save") outputs.push([statement, state.steps.length]);
      if (statement.kind === "require") this.addRequire(statement, state, labels);
      if (statement.kind === "weight") this.addWeight(statement, state);
    }
    for (const [{ declaration }, { waiting }] of state.damaged ? [] : state.listings) {
      for (const bound of waiting)
        context.report("bound-not-reached", bound.span, { name: declaration.name.text, region: name.text });
    }
    const steps = state.steps.slice(parent?.steps.length ?? 0);
    const filter: Node = {
      kind: "filter",
      name: name.text,
      home: state.scope.home,
      span,
      parent: parent?.filter,
      steps,
    };
    const blind = parent?.blind === true || body.some(({ kind }) => kind === "blind");
    const rows = state.rows.map((row) => ({ label: row.label, title: row.title }));
    this.outlines.push({ name: name.text, title: title?.text ?? name.text, parent: parent?.name, blind, rows });
    this.addOutputs(state, filter, outputs);
    return { ...state, filter, blind, weightLabels };
  }

  private addOutputs(state: RegionState, filter: Node, outputs: readonly (readonly [Plot | Save, number])[]): void {
    const { context } = this;
    const home = { kind: "histograms", name: state.name } as const;
    const scope = { ...state.scope, home };
    const plots: Node[] = [];
    const saves: Node[] = [];
    context.distinct(
      "plot",
      outputs.map(([output]) => output).filter(({ kind }) => kind === "plot"),
      ({ name }) => name,
    );
    for (const [output, afterSteps] of outputs) {
      context.attempt(output.span, () => {
        if (output.kind === "save") {
          const { node, format } = checkSave(context, output, scope, afterSteps);
          saves.push(node);
          this.skims.push({ name: output.name.text, region: state.name, format });
        } else {
          const { node, histograms } = checkPlot(context, output, scope, { region: state, afterSteps });
          plots.push(node);
          this.histograms.push(...histograms);
        }
      });
    }
    this.managers.push({ kind: "manager", name: state.name, home, filter, plots, saves });
  }
}
