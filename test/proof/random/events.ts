import fc from "fast-check";

/** Values lie on coarse grids, so that ties, and values on thresholds and bin edges, are common. */
const grid = (low: number, high: number, step: number) => ({
  type: "float64",
  arbitrary: fc.integer({ min: low / step, max: high / step }).map((steps) => steps * step),
});
const single = (low: number, high: number, step: number) => ({ ...grid(low, high, step), type: "float32" });
const whole = (type: string, min: number, max: number) => ({ type, arbitrary: fc.integer({ min, max }) });
const flag = { type: "bool", arbitrary: fc.boolean() };
const charge = { type: "int8", arbitrary: fc.constantFrom(-1, 1) };
const polar = { pt: grid(5, 80, 5), eta: grid(-2.5, 2.5, 1 / 32), phi: single(-3, 3, 1 / 256), mass: grid(1, 9, 0.5) };
const lepton = { ...polar, charge, iso: single(0, 2, 0.25), jetIdx: whole("int16", -1, 3) };

export const COLLECTIONS = {
  Jet: { ...polar, btag: single(0, 1, 0.125), jetId: whole("uint8", 0, 7), loose: flag },
  Muon: { ...lepton, tight: flag },
  Electron: { ...lepton, quality: whole("int32", 0, 4) },
  Track: { px: grid(1, 30, 1 / 16), py: grid(-30, 30, 1 / 16), pz: grid(-30, 30, 1 / 16), E: grid(55, 90, 1), charge },
};
export const MET = { pt: grid(5, 80, 5), phi: polar.phi };
export const SCALARS = {
  rho: grid(0, 40, 2.5),
  nPV: whole("uint16", 0, 5),
  flags: whole("int64", 0, 15),
  fires: flag,
  genWeight: single(-1, 3, 0.25),
};
const SCALE = single(0, 2, 0.25);
export const MOST_ITEMS = 4;

const mapped = (fields, convert) =>
  Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, convert(field)]));
const recordOf = (fields) => fc.record(mapped(fields, ({ arbitrary }) => arbitrary));

export const toyEvent = fc.record({
  ...mapped(SCALARS, ({ arbitrary }) => arbitrary),
  ...mapped(COLLECTIONS, (fields) =>
    fc.oneof(...[0, 2, 3].map((minLength) => fc.array(recordOf(fields), { minLength, maxLength: MOST_ITEMS }))),
  ),
  MET: recordOf(MET),
  Scale: fc.array(SCALE.arbitrary, { maxLength: 3 }),
});

/** The events as branches, under keys such as `Jet_pt:float64[nJet]`. */
export function branchesOf(events) {
  const branches = { [`Scale:${SCALE.type}[nScale]`]: events.map((event) => event.Scale) };
  for (const [name, { type }] of Object.entries(SCALARS))
    branches[`${name}:${type}`] = events.map((event) => event[name]);
  for (const [name, { type }] of Object.entries(MET))
    branches[`MET_${name}:${type}`] = events.map((event) => event.MET[name]);
  for (const [collection, fields] of Object.entries(COLLECTIONS)) {
    for (const [name, { type }] of Object.entries(fields)) {
      branches[`${collection}_${name}:${type}[n${collection}]`] = events.map((event) =>
        event[collection].map((item) => item[name]),
      );
    }
  }
  return branches;
}
