/** The extremes of every stored type, as scalars and in lists. */
export const extremes = {
  bool: [true, false, true],
  int8: [-128, 0, 127],
  uint8: [0, 1, 255],
  int16: [-32768, 0, 32767],
  uint16: [0, 1, 65535],
  int32: [-(2 ** 31), 0, 2 ** 31 - 1],
  uint32: [0, 1, 2 ** 32 - 1],
  int64: [-(2n ** 63n) + 2n ** 31n, -(2n ** 53n) - 1n, 2n ** 63n - 1n],
  uint64: [2n ** 53n + 1n, 2n ** 63n + 5n, 2n ** 64n - 1n],
  float32: [Number.NaN, Math.fround(0.1), Number.NEGATIVE_INFINITY],
  float64: [Number.MIN_VALUE, 0.1, Number.MAX_VALUE],
};

export const everyType = Object.fromEntries(
  Object.entries(extremes).flatMap(([type, values]) => [
    [`one_${type}:${type}`, values],
    [`many_${type}:${type}[nmany]`, [values.slice(0, 2), [], values]],
  ]),
);

export function jetEvents(count: number) {
  const events = Array.from({ length: count }, (_, event) => event);
  return {
    "event:int32": events,
    "label:string": events.map((event) => "x".repeat(event % 4)),
    "Jet_pt:float32[nJet]": events.map((event) => Array.from({ length: event % 5 }, (_, jet) => event + jet / 4)),
  };
}

/** The table as a reader gives it: by bare names. */
export function byName(table: Record<string, unknown>) {
  return Object.fromEntries(Object.entries(table).map(([key, values]) => [key.slice(0, key.lastIndexOf(":")), values]));
}
