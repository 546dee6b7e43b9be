/** How the toy experiment runs. The corrections in examples/ describe where its data and simulation differ. */
export interface Conditions {
  readonly run: number;
  readonly luminosityBlock: number;
  /** Of the trigger `HLT_Mu17`. */
  readonly prescale: number;
  readonly meanPileup: number;
  /** Relative to simulation, below and above |η| = 1.2. */
  readonly muonEfficiency: readonly [barrel: number, endcap: number];
  /** Relative to simulation, below and above |η| = 2.5. */
  readonly jetResolution: readonly [central: number, forward: number];
}

export const simulationConditions: Conditions = {
  run: 1,
  luminosityBlock: 1,
  prescale: 1,
  meanPileup: 30,
  muonEfficiency: [1, 1],
  jetResolution: [1, 1],
};

const blocksPerRun = 50;

/** Prescales are halved in the second half of a run. */
const runs = [
  { run: 300001, prescale: 8, meanPileup: 30 },
  { run: 300002, prescale: 10, meanPileup: 34 },
  { run: 300005, prescale: 6, meanPileup: 33 },
  { run: 300009, prescale: 4, meanPileup: 31 },
];

/** `progress` goes from 0 towards 1 over a sample, so that all luminosity blocks hold equal shares. */
export function dataConditions(progress: number): Conditions {
  const block = Math.floor(progress * runs.length * blocksPerRun);
  const { run, prescale, meanPileup } = runs[Math.floor(block / blocksPerRun)];
  const luminosityBlock = 1 + (block % blocksPerRun);
  return {
    run,
    luminosityBlock,
    prescale: luminosityBlock > blocksPerRun / 2 ? prescale / 2 : prescale,
    meanPileup,
    muonEfficiency: [0.98, 0.95],
    jetResolution: [1.1, 1.2],
  };
}
