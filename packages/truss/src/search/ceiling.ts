import type { Target } from "../bounds/region.js";

/**
 * The designs that the search wants, less those from a ceiling on. What only the ceiling excludes goes into no account,
 * so a search under a ceiling proves no more than the ceiling.
 */
export class CappedTarget implements Target {
  ceiling = Infinity;
  readonly allowMechanisms: boolean;
  readonly #whole: Target;

  constructor(whole: Target) {
    this.#whole = whole;
    this.allowMechanisms = whole.allowMechanisms;
  }

  get cutoff(): number {
    return Math.min(this.ceiling, this.#whole.cutoff);
  }

  excludes(bound: number): boolean {
    return this.#whole.excludes(bound) || bound >= this.ceiling;
  }
}
