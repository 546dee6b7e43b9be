import { describe, expect, it } from "vitest";
import { readTree } from "../support/jsroot.js";
import { projectFolders } from "../support/project.js";
import {
  between,
  efficiencyOf,
  examplePath,
  lastRow,
  meanOf,
  nominalOf,
  peakOf,
  runSel,
  sum,
  total,
  toyFile,
  valuesOf,
} from "./support.js";

const folder = projectFolders();
const drellYan = await toyFile(folder(), "drellYan", 12_000);
const data = await toyFile(folder(), "data", 12_000);
const topPair = await toyFile(folder(), "topPair", 3000);
const example = (name: string, file: string, options = {}) => nominalOf(examplePath(`${name}.sel`), file, options);

it("mutau finds tau pairs of opposite charge, below the Z mass", async () => {
  const results = await example("mutau", drellYan);
  expect(lastRow(results, "opposite").events).toBeGreaterThan(8);
  expect(lastRow(results, "opposite").events).toBeGreaterThan(3 * lastRow(results, "same").events);
  expect(Math.abs(meanOf(results.histograms["opposite/visibleMass"]) - 70)).toBeLessThan(12);
});

it("zjets keeps its signal and rejects Z + jets, and each N-1 plot holds the N-1 events", async () => {
  const signal = await example("zjets", await toyFile(folder(), "gluinoPair", 600), { study: true });
  expect(lastRow(signal, "search").events / 600).toBeGreaterThan(0.15);
  expect(lastRow(await example("zjets", drellYan), "search").events).toBeLessThan(3);
  const plots = {
    onZ: "mass",
    twoJets: "jets",
    noBJet: "bJets",
    apart: "angle",
    highHt: "hadronic",
    highMet: "missing",
  };
  for (const [label, plot] of Object.entries(plots)) {
    const { nMinusOne } = signal.cutflows.search.find((row) => row.label === label);
    expect(signal.histograms[`search/${plot}`].metadata.entries, label).toBe(nMinusOne);
  }
});

it("heep accepts a resonance's electrons, rejects those in jets, and tells which cuts fail", async () => {
  const signal = await example("heep", await toyFile(folder(), "signal", 1000));
  const jets = await example("heep", await toyFile(folder(), "qcd", 1500));
  const accepted = ({ histograms }) => between(histograms.failedCuts, 0, 1) / total(histograms.failedCuts);
  expect(accepted(signal)).toBeGreaterThan(0.75);
  expect(accepted(jets)).toBeLessThan(0.03);
  expect(peakOf(signal.histograms["dielectron/mass"])).toBeOneOf([390, 410]);
  const masks = valuesOf(signal.histograms.failedCuts).slice(1);
  expect(valuesOf(signal.histograms.onlyFailure).slice(1, -1)).toEqual(
    [0, 1, 2, 3, 4, 5, 6, 7].map((k) => masks[2 ** k]),
  );
});

it("trigger-efficiency measures the toy trigger's turn-on and its plateaus", async () => {
  const { histograms } = await example("trigger-efficiency", drellYan);
  expect(efficiencyOf(histograms["probes/turnOn"], 1, 3)).toBeLessThan(0.05);
  expect(Math.abs(efficiencyOf(histograms["probes/byEta"], 3, 7) - 0.94)).toBeLessThan(0.025);
  expect(Math.abs(efficiencyOf(histograms["probes/byEta"], 7, 9) - 0.86)).toBeLessThan(0.05);
});

it("multiplicities counts every jet once, and sees the pileup of each run", async () => {
  const { histograms } = await example("multiplicities", data, { isData: true });
  expect(histograms.events.axes[0].categories).toEqual([300001, 300002, 300005, 300009]);
  const jets = ["barrel", "endcap", "forward"].map((part) => 3000 * sum(valuesOf(histograms[`${part}ByRun`])));
  const { Jet_eta } = await readTree(data, "Events", ["Jet_eta"]);
  expect(sum(jets)).toBeCloseTo(Jet_eta.flat().filter((eta) => Math.abs(eta) < 5.2).length, 5);
  for (const [index, pileup] of [30, 34, 33, 31].entries()) {
    expect(Math.abs(valuesOf(histograms.verticesByRun)[index] - (1 + 0.75 * pileup))).toBeLessThan(0.6);
  }
});

describe("protons", async () => {
  const exclusive = await toyFile(folder(), "exclusive", 2000);
  const passing = async (params) => lastRow(await example("protons", exclusive, { params }), "tagged").events;

  it("follows the arm logic and the stations", async () => {
    const [either, both, asymmetric, far] = [
      await passing({ arms: "either" }),
      await passing({}),
      await passing({ arms: "asymmetric" }),
      await passing({ arms: "far" }),
    ];
    // The arms are independent, so one arm's acceptance gives both of these.
    expect(Math.abs(either / 2000 - (1 - (1 - Math.sqrt(both / 2000)) ** 2))).toBeLessThan(0.025);
    expect([both > asymmetric, asymmetric > far, far > 100]).toEqual([true, true, true]);
    expect(await passing({ plusStations: [420], minusStations: [420] })).toBe(far);
    expect(await passing({ arms: "far", plusStations: [220] })).toBe(0);
  });

  it("accepts protons as its table says", async () => {
    const params = { plusStations: [420], minusStations: [420] };
    const { histograms } = await example("protons", exclusive, { params });
    const seen = histograms["tagged/xi/proton.seen"];
    expect(between(seen, 0.05, 0.15)).toBe(0);
    expect(between(seen, 0.005, 0.01) / between(histograms["tagged/xi/proton.forward"], 0.005, 0.01)).toBeCloseTo(
      0.9,
      1,
    );
  });
});

describe("jet-energy", async () => {
  const variationsWith = async (options) =>
    (await runSel(examplePath("jet-energy.sel"), [topPair], options)).datasets.input.variations;

  it("moves the response, widens it, and passes both on to MET", async () => {
    const { nominal, jes_up, jes_down, jer_up, jer_down } = await variationsWith({});
    const response = ({ histograms }) => meanOf(histograms["simulated/response"]);
    const spread =
      (key, centre) =>
      ({ histograms }) =>
        meanOf(histograms[key], (value) => (value - centre) ** 2);
    const rises = (measure, ...variations) => variations.map(measure).every((v, n, all) => n === 0 || v > all[n - 1]);
    expect(response(jes_up) - response(jes_down)).toBeGreaterThan(0.02);
    expect(rises((results) => lastRow(results, "leptonJets").events, jes_down, nominal, jes_up)).toBe(true);
    expect(rises(spread("simulated/response", 1), jer_down, nominal, jer_up)).toBe(true);
    expect(rises(spread("leptonJets/metShift", 0), jer_down, nominal, jer_up)).toBe(true);
    // Larger jets leave more to be balanced.
    expect(rises(({ histograms }) => meanOf(histograms["leptonJets/metShift"]), jes_down, nominal, jes_up)).toBe(true);
  });

  it("smears alike however the events are batched", async () => {
    const counts = (variations) => Object.values(variations).map(({ histograms }) => histograms["leptonJets/metShift"]);
    expect(counts(await variationsWith({ batchSize: 37 }))).toEqual(counts(await variationsWith({})));
  });

  it("leaves data alone", async () => {
    const shift = (await example("jet-energy", data, { isData: true })).histograms["leptonJets/metShift"];
    expect(between(shift, -0.5, 0.5)).toBeGreaterThan(100);
    expect(between(shift, -0.5, 0.5)).toBe(total(shift));
  });
});

it("prescales recovers the unprescaled yield", async () => {
  const { histograms } = await example("prescales", data, { isData: true });
  const plateau = (region) => between(histograms[`${region}/muonPt`], 30, 100);
  expect(plateau("recorded") / plateau("unprescaled")).toBeLessThan(0.3);
  expect(Math.abs(plateau("weighted") / plateau("unprescaled") - 1)).toBeLessThan(0.15);
  expect(Math.abs(plateau("combined") / plateau("unprescaled") - 1)).toBeLessThan(0.03);
  expect(between(histograms["combined/muonPt"], 18, 22)).toBeGreaterThan(
    3 * between(histograms["unprescaled/muonPt"], 18, 22),
  );
});
