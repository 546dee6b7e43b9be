import { describe, expect, it } from "vitest";
import { Collision, statuses } from "../../src/toy/collision.js";
import { FourVector } from "../../src/toy/four-vector.js";
import { simulatedEvent } from "../../src/toy/nano-event.js";
import { processes, type SimulatedProcess } from "../../src/toy/processes.js";
import { Random, repeat } from "../../src/toy/random.js";

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
const vectorOf = ({ pt, eta, phi, mass }) => FourVector.polar(pt, eta, phi, mass);

function events(process: SimulatedProcess, count: number) {
  const random = new Random(1, process);
  return repeat(count, (index) => simulatedEvent(random, process, index));
}

describe.each(Object.keys(processes) as SimulatedProcess[])("toy %s events", (process) => {
  it("conserve momentum in each decay, and balance in the transverse plane", () => {
    const random = new Random(1, process);
    let [largestLoss, largestImbalance] = [0, 0];
    for (let event = 0; event < 300; event++) {
      const collision = new Collision(random);
      processes[process].generate(collision);
      const { particles } = collision;
      const isFinal = ({ status }) => status === statuses.stable || status === statuses.outgoing;
      for (const { index, vector } of particles.filter((particle) => !isFinal(particle))) {
        const sum = FourVector.sum(particles.filter((p) => p.genPartIdxMother === index).map((p) => p.vector));
        largestLoss = Math.max(largestLoss, Math.abs(sum.energy - vector.energy), Math.abs(sum.px - vector.px));
      }
      largestImbalance = Math.max(largestImbalance, FourVector.sum(particles.filter(isFinal).map((p) => p.vector)).pt);
    }
    expect(largestLoss).toBeLessThan(1e-6);
    // All that may be left is the partons' own transverse momentum.
    expect(largestImbalance).toBeLessThan(35);
  });

  it("hold only finite numbers, with collections sorted by pT", () => {
    const sample = events(process, 300);
    // JSON writes a number that is not finite as null.
    expect(JSON.stringify(sample)).not.toContain("null");
    const lists = sample.flatMap(({ Muon, Electron, Tau, Jet, GenJet }) => [Muon, Electron, Tau, Jet, GenJet]);
    expect(lists.filter((list) => list.some((item, index) => index > 0 && item.pt > list[index - 1].pt))).toEqual([]);
  });
});

it.each([
  ["drellYan", 91.2],
  ["signal", 400],
] as const)("has the muon pairs of %s peak at %d GeV", (process, mass) => {
  const pairs = events(process, 2000).filter(({ Muon }) => Muon.length === 2 && Muon[1].pt > 25);
  const masses = pairs.map(({ Muon }) => FourVector.sum(Muon.map(vectorOf)).mass);
  expect(Math.abs(median(masses) / mass - 1)).toBeLessThan(0.015);
  expect(pairs.filter(({ Muon }) => Muon[0].charge === Muon[1].charge).length / pairs.length).toBeLessThan(0.02);
});

it("measures top pairs' jets, b tags and missing momentum near the truth", () => {
  const sample = events("topPair", 1500);
  const jets = sample.flatMap(({ Jet, GenJet }) =>
    Jet.filter((jet) => jet.genJetIdx >= 0 && Math.abs(jet.eta) < 2.4 && GenJet[jet.genJetIdx].pt > 40).map((jet) => ({
      ...jet,
      response: jet.pt / GenJet[jet.genJetIdx].pt,
    })),
  );
  const tagged = (flavour: number) => {
    const ofFlavour = jets.filter((jet) => jet.hadronFlavour === flavour);
    return ofFlavour.filter((jet) => jet.btagDeepFlavB > 0.2783).length / ofFlavour.length;
  };
  expect(Math.abs(median(jets.map((jet) => jet.response)) - 1)).toBeLessThan(0.01);
  expect(Math.abs(tagged(5) - 0.78)).toBeLessThan(0.04);
  expect(tagged(0)).toBeLessThan(0.03);
  const withNeutrino = sample.filter((event) => event.GenMET_pt > 80);
  expect(Math.abs(median(withNeutrino.map((event) => event.MET_pt / event.GenMET_pt)) - 1)).toBeLessThan(0.06);
});
