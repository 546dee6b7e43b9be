import { approximate } from "./rounding.js";

/** `undefined` is a missing value. An array is a list or a collection. */
export type Value = undefined | number | boolean | string | Item | Value[];

export type Momentum = [px: number, py: number, pz: number, energy: number];

const POLAR = ["pt", "eta", "phi", "mass"];

export function fromPolar(pt: number, eta: number, phi: number, mass: number): Momentum {
  const pz = pt * Math.sinh(eta);
  return [
    pt * Math.cos(phi),
    pt * Math.sin(phi),
    pz,
    Math.sqrt(Math.max(0, pt * pt + pz * pz + mass * Math.abs(mass))),
  ];
}

const signedRoot = (x: number) => Math.sign(x) * Math.sqrt(Math.abs(x));

const KINEMATICS = new Map<string, (...momentum: Momentum) => number>([
  ["px", (px) => px],
  ["py", (_, py) => py],
  ["pz", (_, __, pz) => pz],
  ["energy", (_, __, ___, energy) => energy],
  ["pt", (px, py) => Math.hypot(px, py)],
  ["p", (px, py, pz) => Math.hypot(px, py, pz)],
  ["eta", (px, py, pz) => Math.asinh(pz / Math.hypot(px, py))],
  ["phi", (px, py) => Math.atan2(py, px)],
  ["mass", (px, py, pz, energy) => signedRoot(energy ** 2 - px ** 2 - py ** 2 - pz ** 2)],
  ["rapidity", (_, __, pz, energy) => Math.log((energy + pz) / (energy - pz)) / 2],
]);

export abstract class Item {
  /** The input particles it holds, such as `Jet 2`. */
  abstract readonly particles: readonly string[];
  /** Its position in the file. */
  readonly position?: number;

  abstract momentum(): Momentum | undefined;

  has(name: string) {
    return KINEMATICS.has(name);
  }

  field(name: string): Value {
    const compute = KINEMATICS.get(name);
    if (!compute) throw new Error(`no field ${name}`);
    const momentum = this.momentum();
    return momentum && approximate(compute(...momentum));
  }

  protected polarMomentum() {
    const polar = POLAR.map((name) => this.field(name));
    return polar.includes(undefined) ? undefined : fromPolar(...(polar as Momentum));
  }
}

export class Vector extends Item {
  constructor(
    private readonly components: Momentum,
    readonly particles: readonly string[] = [],
  ) {
    super();
  }

  momentum() {
    return this.components;
  }
}

/** Slightly dependent on the order, as rounding may make it: the same sum in two orders is no exact tie. */
export function addMomenta(items: Item[]) {
  const momenta = items.map((item) => item.momentum());
  if (momenta.includes(undefined)) return undefined;
  return [0, 1, 2, 3].map((c) => momenta.reduce((sum, momentum) => sum * (1 + 1e-13) + momentum[c], 0)) as Momentum;
}

/** An item of an input collection, or a record. */
export class InputItem extends Item {
  constructor(
    private readonly names: readonly string[],
    private readonly read: (name: string) => Value,
    readonly particles: readonly string[],
    override readonly position?: number,
  ) {
    super();
  }

  override has(name: string) {
    return this.names.includes(name) || super.has(name);
  }

  override field(name: string) {
    if (this.names.includes(name)) return this.read(name);
    return this.names.includes("pt") && POLAR.includes(name) ? 0 : super.field(name);
  }

  momentum() {
    return this.names.includes("pt") ? this.polarMomentum() : (["px", "py", "pz", "E"].map(this.read) as Momentum);
  }
}

export class Candidate extends Item {
  readonly particles: readonly string[];

  constructor(private readonly members: ReadonlyMap<string, Item>) {
    super();
    this.particles = [...members.values()].flatMap((member) => member.particles);
  }

  override has(name: string) {
    if (name === "charge") return [...this.members.values()].every((member) => member.has(name));
    return this.members.has(name) || super.has(name);
  }

  override field(name: string) {
    if (name !== "charge") return this.members.get(name) ?? super.field(name);
    return [...this.members.values()].reduce((sum, member) => sum + (member.field(name) as number), 0);
  }

  momentum() {
    return addMomenta([...this.members.values()]);
  }
}

/** Computes a define, given the item as that define sees it. */
export type Definition = (self: Item) => Value;

/** An item with the defines of an object on top. */
export class DefinedItem extends Item {
  readonly particles: readonly string[];
  override readonly position?: number;

  constructor(
    private readonly source: Item,
    private readonly defines: ReadonlyMap<string, Definition>,
    /** Within its own right side, a define's name means the source's field. */
    private readonly hidden: string | undefined = undefined,
  ) {
    super();
    this.particles = source.particles;
    this.position = source.position;
  }

  override has(name: string) {
    return this.defines.has(name) || this.source.has(name);
  }

  override field(name: string): Value {
    const define = name === this.hidden ? undefined : this.defines.get(name);
    if (define) return define(new DefinedItem(this.source, this.defines, name));
    const isRecomputed = this.replacesMomentum()
      ? KINEMATICS.has(name)
      : this.replacesPolar() && KINEMATICS.has(name) && !POLAR.includes(name);
    return isRecomputed ? super.field(name) : this.source.field(name);
  }

  momentum() {
    if (this.replacesMomentum()) return (this.field("p4") as Item | undefined)?.momentum();
    return this.replacesPolar() ? this.polarMomentum() : this.source.momentum();
  }

  private replacesMomentum() {
    return this.defines.has("p4") && this.hidden !== "p4";
  }

  private replacesPolar() {
    return POLAR.some((name) => this.defines.has(name));
  }
}
