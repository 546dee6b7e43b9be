/** Every number that a run gives, under a path such as `nominal cutflow signal muon.id events`. Absent means zero. */
export class Sums extends Map<string, number> {
  add(path: unknown[], amounts: Record<string, number>) {
    for (const [name, amount] of Object.entries(amounts)) {
      const key = [...path, name].join(" ");
      if (amount !== 0) this.set(key, (this.get(key) ?? 0) + amount);
    }
  }

  containing(part: string) {
    return new Sums([...this].filter(([key]) => key.includes(part)));
  }

  except(prefix: string) {
    return new Sums([...this].filter(([key]) => !key.startsWith(`${prefix} `)));
  }

  /** Those whose path starts with `prefix`, without it. */
  under(prefix: string) {
    return new Sums(
      [...this]
        .filter(([key]) => key.startsWith(`${prefix} `))
        .map(([key, sum]) => [key.slice(prefix.length + 1), sum]),
    );
  }
}

export function differences(actual: Sums, expected: Sums) {
  return [...new Set([...expected.keys(), ...actual.keys()])].flatMap((key) => {
    const [a, b] = [actual.get(key) ?? 0, expected.get(key) ?? 0];
    return Math.abs(a - b) <= 1e-6 * (1 + Math.abs(b)) ? [] : [`${key}: ${a}, expected ${b}`];
  });
}
