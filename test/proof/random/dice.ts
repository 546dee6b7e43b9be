/** Choices drawn from fast-check, so that its seed reproduces them. */
export class Dice {
  private names = 0;

  constructor(private readonly draws: Iterator<number>) {}

  between(min: number, max: number) {
    return min + (this.draws.next().value % (max - min + 1));
  }

  chance(probability: number) {
    return this.between(0, 99) < 100 * probability;
  }

  pick<T>(choices: readonly T[]) {
    return choices[this.between(0, choices.length - 1)];
  }

  /** Runs one of the makers; entries that are not functions stand for choices that do not apply. */
  oneOf<T>(...makers: (false | undefined | (() => T))[]) {
    return this.pick(makers.filter((maker) => typeof maker === "function"))();
  }

  repeat<T>(min: number, max: number, make: () => T) {
    return Array.from({ length: this.between(min, max) }, make);
  }

  /** A name that is used nowhere else. */
  name(prefix: string) {
    return `${prefix}${++this.names}`;
  }
}
