import { describe, expect, test } from "vitest";
import type { Chart, HeatMap, Series } from "../../src/report/draw/figure.js";
import { showingSources } from "../../src/report/draw/sources.js";
import { exhibitsOf } from "../../src/report/figures/gallery.js";
import { samplesOf } from "../../src/report/figures/samples.js";
import { plainText } from "../../src/results/markup/markup.js";
import { type Cells, counts, dataset, plot, ROWS, region, regular, toyResults, variations } from "./toy-results.js";

const exhibits = (...given: Parameters<typeof toyResults>) => exhibitsOf(samplesOf(toyResults(...given)));
const chartOf = (...given: Parameters<typeof toyResults>) => exhibits(...given)[0].figure as Chart;
const seriesOf = <K extends Series["kind"]>(chart: Chart, kind: K) =>
  chart.series.filter((one) => one.kind === kind) as Extract<Series, { kind: K }>[];
const near = (values: number[], digits = 3) => values.map((value) => expect.closeTo(value, digits));

const twoBins = regular(2, 0, 10);
const datasets = [
  dataset("a1", "background", { group: { name: "a", title: "A" } }),
  dataset("a2", "background", { group: { name: "a", title: "A" } }),
  dataset("b", "background", { color: "#5790fc" }),
  dataset("s", "signal", { magnify: 10 }),
  dataset("seen", "data"),
];
const contents = new Map([
  ["a1", [1, 10, 20, 2]],
  ["a2", [0, 5, 4, 0]],
  ["b", [0, 1, 1, 0]],
  ["s", [0, 0, 3, 0]],
  ["seen", [0, 0, 4, 9]],
]);
const cells = (name: string) => counts(contents.get(name) ?? [1, 10, 20, 2]);

describe("a distribution", () => {
  test("stacks groups with the smallest at the bottom, magnifies signals and divides data by the stack", () => {
    const chart = chartOf({ datasets, histograms: [plot("h", [twoBins])] }, { cells });
    const fills = seriesOf(chart, "fill");
    expect(fills.map(({ label, values }) => [label, values])).toEqual([
      ["b", [1, 1]],
      ["A", [15, 24]],
    ]);
    expect(fills[1].color).not.toBe(fills[0].color);
    expect(seriesOf(chart, "line").at(-1)).toMatchObject({ label: "s (×10)", values: [0, 30] });
    expect(chart.ratio?.reference).toEqual([16, 25]);
  });

  test("gives data Poisson intervals, in empty bins too", () => {
    const [data] = seriesOf(chartOf({ datasets, histograms: [plot("h", [twoBins])] }, { cells }), "points");
    expect(data).toMatchObject({ values: [0, 4], low: near([0, 2.086]), high: near([1.841, 7.163]) });
  });

  test("gives weighted data the root of its squared weights", () => {
    const weighted: Cells = [
      [0, 0],
      [3, 4],
      [5, 1],
      [0, 0],
    ];
    const [data] = seriesOf(
      chartOf({ histograms: [plot("h", [twoBins])] }, { cells: () => weighted, isData: true }),
      "points",
    );
    expect(data).toMatchObject({ low: [1, 4], high: [5, 6] });
  });

  test("folds the flow bins only on request", () => {
    const values = (fold: boolean) =>
      seriesOf(chartOf({ histograms: [plot("h", [twoBins], { style: { fold } })] }, { cells }), "fill")[0].values;
    expect([values(false), values(true)]).toEqual([
      [10, 20],
      [11, 22],
    ]);
  });

  test("merges bins that are too fine to see, and says so", () => {
    const chart = chartOf(
      { histograms: [plot("h", [regular(5000, 0, 5000)])] },
      { cells: () => counts(new Array(5002).fill(1)) },
    );
    expect(seriesOf(chart, "fill")[0].values).toEqual(new Array(1250).fill(4));
    expect([chart.y.label, chart.notes]).toEqual(["Events / 4", ["Fine bins are drawn merged."]]);
  });

  test("divides uneven bins by their width", () => {
    const axis = { type: "variable", edges: [0, 2, 10], label: "pt" } as const;
    const chart = chartOf({ datasets, histograms: [plot("h", [axis], { title: "p_{T} [GeV]" })] }, { cells });
    expect(chart.y.label).toBe("Events / GeV");
    expect(seriesOf(chart, "points")[0].values).toEqual([0, 0.5]);
    expect(chart.ratio?.reference).toEqual([8, 25 / 8]);
  });

  test("draws each process at unit area when normalised", () => {
    const chart = chartOf({ datasets, histograms: [plot("h", [twoBins], { style: { normalize: true } })] }, { cells });
    expect(chart.series.map((one) => one.kind !== "band" && one.values)).toEqual([
      [15 / 39, 24 / 39],
      [0.5, 0.5],
      [0, 1],
      [Number.NaN, 1],
    ]);
  });

  test("names categories as they are", () => {
    const categories = () =>
      new Map([
        ["a_{b}", counts([3])],
        ["#mu", counts([4])],
      ]);
    const chart = chartOf(
      { histograms: [plot("h", [{ type: "category_str", label: "kind" }])] },
      { cells: categories },
    );
    expect("categories" in chart.x && chart.x.categories.map(plainText)).toEqual(["#mu", "a_{b}"]);
    expect(seriesOf(chart, "fill")[0].values).toEqual([4, 3]);
  });

  test("marks an N-1 plot's threshold, and fills in $cut", () => {
    const more = {
      title: "x without $cut",
      placement: "without",
      row: ROWS[1],
      thresholds: [{ at: { param: "least" }, keeps: "above" }],
    } as const;
    const chart = chartOf({
      params: [{ name: "least", value: 4, fixed: false }],
      regions: [region("r")],
      histograms: [plot("r/h", [twoBins], more)],
    });
    expect(chart.thresholds).toEqual([{ at: 4, keeps: "above" }]);
    expect(chart.x.label).toBe("x without HLT_IsoMu24");
  });
});

describe("variations", () => {
  const shifts = new Map([
    ["jes_up", 12],
    ["jes_down", 3],
    ["pdf_0", 5],
    ["pdf_1", -24],
    ["pdf_2", 20],
  ]);
  const [{ figure, variations: varied }] = exhibits(
    {
      histograms: [plot("h", [regular(1, 0, 1)])],
      variations: [
        ...variations("jes", ["up", "down"]),
        ...variations("idle", ["up"]),
        ...variations("pdf", ["0", "1", "2"]),
      ],
    },
    { cells: (_name, _plot, variation) => counts([0, 81 + (shifts.get(variation) ?? 0), 0]) },
  );

  test("the band adds each source's envelope in quadrature, each side apart", () => {
    const [band] = seriesOf(figure as Chart, "band");
    expect(band).toMatchObject({ high: [81 + Math.hypot(9, 12, 20)], low: near([81 - Math.hypot(9, 24)], 9) });
  });

  test("their chart has the sources that move anything, the largest first, and a family as its envelope", () => {
    const lines = (source?: string) =>
      seriesOf(showingSources(varied as Chart, source), "line").map(({ label, values }) => `${label}: ${values}`);
    expect(lines()).toEqual(["pdf max. of 3: 101", "pdf min.: 57", "jes up: 93", "jes down: 84", "Nominal: 81"]);
    expect(lines("jes")).toEqual(["jes up: 93", "jes down: 84", "Nominal: 81"]);
  });
});

describe("other kinds", () => {
  test("an efficiency has Clopper-Pearson intervals, and no point without trials", () => {
    const histograms = [plot("e", [regular(3, 0, 3), { type: "boolean", label: "" }], { kind: "efficiency" })];
    const [points] = seriesOf(
      chartOf({ histograms }, { cells: () => counts([9, 9, 7, 3, 0, 10, 0, 0, 9, 9]) }),
      "points",
    );
    expect(points.values).toEqual([0.3, 1, Number.NaN]);
    expect(points.low.slice(0, 2)).toEqual(near([0.1417, 0.158655 ** 0.1]));
    expect(points.high.slice(0, 2)).toEqual(near([0.5083, 1]));
  });

  test("a profile shows the mean and its standard error", () => {
    const ofOneTwoSix = [3, 3, 9, 41];
    const histograms = [plot("p", [regular(1, 0, 1)], { kind: "profile", quantity: "y" })];
    const [points] = seriesOf(
      chartOf({ histograms }, { cells: () => [[0, 0, 0, 0], ofOneTwoSix, [0, 0, 0, 0]] }),
      "points",
    );
    expect(points).toMatchObject({ values: [3], high: near([3 + Math.sqrt(7 / 3)], 9) });
  });

  test("a map keeps x outermost and leaves empty bins blank", () => {
    const grid = [9, 9, 9, 9, 9, 1, 2, 9, 9, 0, 4, 9, 9, 9, 9, 9];
    const [{ figure }] = exhibits({ histograms: [plot("m", [twoBins, twoBins])] }, { cells: () => counts(grid) });
    expect((figure as HeatMap).panels).toEqual([{ label: "", values: [1, 2, Number.NaN, 4] }]);
  });
});

describe("annotations", () => {
  const histograms = [plot("r/h", [twoBins])];

  test("a blinded region shows no data anywhere", () => {
    const all = exhibits({ datasets, regions: [region("r", { blind: true })], histograms }, { cells });
    expect(all).toHaveLength(2);
    for (const { figure } of all) {
      expect(seriesOf(figure as Chart, "points")).toEqual([]);
      expect((figure as Chart).ratio).toBeUndefined();
      expect(figure.captions.map(plainText)).toContain("Data blinded");
    }
  });

  test("the luminosity is printed only where it applies", () => {
    const outline = { luminosity: 59830, regions: [region("r")], histograms };
    expect(chartOf({ ...outline, datasets }).luminosity).toBe("59.8 fb^{-1}");
    expect(chartOf(outline).luminosity).toBe("");
  });

  test("the heading is the user's title, and says when there is no data or only part of the input", () => {
    const outline = { title: "Mine }", regions: [region("r")], histograms };
    expect(plainText(chartOf({ ...outline, datasets }).heading)).toBe("Mine }");
    expect(plainText(chartOf({ ...outline, datasets: [datasets[0]] }, { partial: "why" }).heading)).toBe(
      "Mine } Simulation, Partial input",
    );
  });
});
