import type { RegionOutline } from "../runtime/outline.js";
import type { CutflowRow, Results } from "./format.js";
import { isBlinded, type Process, processesOf, sumCutflows } from "./processes.js";
import type { Column } from "./text-table.js";

/** One region's nominal cutflow, ready for any text format. */
export interface CutflowTable {
  readonly caption: string;
  readonly region: RegionOutline;
  readonly columns: readonly Column[];
}

type Source = Pick<Process, "title" | "datasets">;

const BLINDED = "blinded";

/** The weighted share of `reference` that `row` keeps. */
export function efficiency(row: CutflowRow, reference: CutflowRow): number | undefined {
  return reference.sumw === 0 ? undefined : row.sumw / reference.sumw;
}

/** For each region, the processes side by side if there are several, and then, if `detailed`, each in full. */
export function cutflowTables(results: Results, detailed: boolean): CutflowTable[] {
  const processes = processesOf(results);
  return results.outline.regions.flatMap((region) => {
    const several = processes.length > 1;
    const details = several && !detailed ? [] : processes.map((process) => detailTable(results, region, process));
    return several ? [overviewTable(results, region, processes), ...details] : details;
  });
}

function overviewTable(results: Results, region: RegionOutline, processes: readonly Process[]): CutflowTable {
  const ofKind = (kind: Process["kind"]): Process[] => processes.filter((process) => process.kind === kind);
  const backgrounds = ofKind("background");
  const total = { title: "All backgrounds", datasets: backgrounds.flatMap((process) => process.datasets) };
  const sources = [...backgrounds, ...(backgrounds.length > 1 ? [total] : []), ...ofKind("signal"), ...ofKind("data")];
  const columns = sources.flatMap((source) => {
    const rows = visibleRows(results, region, source);
    if (rows === undefined) return [blindedColumn(source.title, region)];
    const yields = rows.map((row) => (isWeighted(rows) ? formatYield(row.sumw) : String(row.events)));
    return [numbers(source.title, yields), numbers("Eff.", stepEfficiencies(rows))];
  });
  return { caption: regionCaption(region), region, columns };
}

function detailTable(results: Results, region: RegionOutline, process: Process): CutflowTable {
  const scales = new Set(process.datasets.map((dataset) => results.datasets[dataset].scale));
  const [scale] = scales;
  const scaling = scales.size === 1 && scale !== 1 ? `, scaled by ${Number(scale.toPrecision(4))}` : "";
  const caption = `${regionCaption(region)}: ${process.title}${scaling}`;
  const rows = visibleRows(results, region, process);
  if (rows === undefined) return { caption, region, columns: [blindedColumn("Events", region)] };
  const column = (heading: string, cell: (row: CutflowRow) => string): Column => numbers(heading, rows.map(cell));
  const weighted = [
    column("Yield", (row) => formatYield(row.sumw)),
    column("Error", (row) => formatYield(Math.sqrt(row.sumw2))),
  ];
  const study = [
    column("Individual", (row) => String(row.individual ?? "")),
    column("N-1", (row) => String(row.nMinusOne ?? "")),
  ];
  const columns = [
    column("Events", (row) => String(row.events)),
    ...(isWeighted(rows) ? weighted : []),
    numbers("Eff.", stepEfficiencies(rows)),
    column("Cumulative", (row) => formatEfficiency(efficiency(row, rows[0]))),
    ...(results.study ? study : []),
  ];
  return { caption, region, columns };
}

function regionCaption({ name, title }: RegionOutline): string {
  return title === name ? `Region ${name}` : `Region ${name} (${title})`;
}

function visibleRows(results: Results, region: RegionOutline, { datasets }: Source): CutflowRow[] | undefined {
  const isHidden = datasets.some((dataset) => isBlinded(results, dataset, region.name));
  return isHidden ? undefined : sumCutflows(results, datasets, region.name);
}

function isWeighted(rows: readonly CutflowRow[]): boolean {
  return rows.some((row) => row.sumw !== row.events || row.sumw2 !== row.events);
}

function numbers(heading: string, cells: readonly string[]): Column {
  return { heading, align: "right", cells };
}

function blindedColumn(heading: string, region: RegionOutline): Column {
  return numbers(heading, new Array(region.rows.length).fill(BLINDED));
}

function stepEfficiencies(rows: readonly CutflowRow[]): string[] {
  return rows.map((row, n) => (n === 0 ? "" : formatEfficiency(efficiency(row, rows[n - 1]))));
}

function formatEfficiency(share: number | undefined): string {
  return share === undefined ? "-" : `${formatYield(100 * share)}%`;
}

/** Two decimals, and more where they would leave fewer than two digits. */
function formatYield(value: number): string {
  const size = Math.abs(value);
  if (size === 0 || (size >= 0.1 && size < 1e15)) return value.toFixed(2);
  return size >= 1e-4 && size < 1 ? value.toPrecision(2) : value.toExponential(2);
}
