// Made-up nonlinear models, each of a kind that is common in MINLPLib.
import { type Expression, Model, seededRandom, sqrt, sum, type Variable, weightedSum } from "@discreta/solver";

const times = <T>(length: number, make: (k: number) => T): T[] => Array.from({ length }, (_, k) => make(k));

class Maker {
  readonly model = new Model();
  readonly #random: () => number;

  constructor(seed: number) {
    this.#random = seededRandom(seed);
  }

  between(least: number, most: number): number {
    return least + this.#random() * (most - least);
  }

  whole(least: number, most: number): number {
    return Math.floor(this.between(least, most + 1));
  }

  /** A sum with whole weights from this range. */
  weighted(terms: readonly Expression[], least: number, most: number): Expression {
    return weightedSum(
      terms.map(() => this.whole(least, most)),
      terms,
    );
  }

  integers(count: number, upper = 1): Variable[] {
    return times(count, () => this.model.integer(this.model.freshName("i"), { lower: 0, upper }));
  }

  reals(count: number, lower = 0, upper = Infinity): Variable[] {
    return times(count, () => this.model.continuous(this.model.freshName("x"), { lower, upper }));
  }

  /** A share of the products of two of the variables. */
  products(x: readonly Variable[], share: number): Expression[] {
    return x.flatMap((one, i) => x.slice(0, i).flatMap((other) => (this.#random() < share ? one.times(other) : [])));
  }
}

/** The ground state of a spin glass on a torus. */
function maxCut(make: Maker): void {
  const side = 9;
  const x = times(side, () => make.integers(side));
  const differs = (a: Variable, b: Variable) => a.plus(b).minus(a.times(b).times(2));
  const edges = x.flatMap((row, i) =>
    row.flatMap((one, j) => [differs(one, row[(j + 1) % side]), differs(one, x[(i + 1) % side][j])]),
  );
  make.model.maximize(make.weighted(edges, -100, 100));
}

function boxQp(make: Maker): void {
  const x = make.reals(30, 0, 1);
  make.model.minimize(make.weighted([...make.products(x, 0.6), ...x.map((one) => one.pow(2)), ...x], -50, 50));
}

function constrainedQp(make: Maker): void {
  const x = make.reals(22, 0, 1);
  for (let i = 0; i < 6; i++) make.model.require(make.weighted(x, 0, 9).le(make.whole(20, 35)));
  make.model.minimize(make.weighted([...make.products(x, 0.8), ...x], -50, 40));
}

function quadraticKnapsack(make: Maker): void {
  const x = make.integers(36);
  for (let i = 0; i < 2; i++) make.model.require(make.weighted(x, 1, 50).le(350));
  make.model.maximize(make.weighted([...make.products(x, 0.5), ...x], 1, 100));
}

/** Three colours for the nodes of a sparse graph. */
function graphPartition(make: Maker): void {
  const x = times(30, () => make.integers(3));
  for (const colours of x) make.model.require(sum(colours).eq(1));
  const agree = (i: number, j: number) => sum(x[i].map((one, c) => one.times(x[j][c])));
  const edges = x.flatMap((_, i) => [1, 3, 9].map((step) => agree(i, (i + step) % x.length)));
  make.model.minimize(make.weighted(edges, -100, 100));
}

function multilinear(make: Maker): void {
  const x = make.reals(14, 0, 1);
  const triple = () => {
    const [i, j, k] = [make.whole(0, 4), make.whole(5, 9), make.whole(10, 13)];
    return x[i].times(x[j]).times(x[k]);
  };
  make.model.minimize(make.weighted([...times(110, triple), ...x], -20, 20));
}

/** A few assets, under a limit on risk that is written as a cone. */
function portfolio(make: Maker, written: "squared" | "norm"): void {
  const { model } = make;
  const x = make.reals(40, 0, 1);
  const held = make.integers(x.length);
  const exposures = make.reals(x.length, -Infinity);
  const [risk] = make.reals(1);
  for (const [k, one] of exposures.entries())
    model.require(one.eq(make.weighted(x, -3, 4).plus(x[k].times(6)).over(40)));
  for (const [k, one] of x.entries()) model.require(one.le(held[k]));
  model.require(sum(x).eq(1));
  model.require(sum(held).le(4));
  const variance = sum(exposures.map((one) => one.pow(2)));
  model.require(written === "squared" ? variance.le(risk.pow(2)) : sqrt(variance).le(risk));
  model.maximize(make.weighted(x, 90, 130).over(100).minus(risk));
}

/** Facility location with quadratic costs, in its perspective form: x² ≤ cost·open. */
function rotatedCones(make: Maker): void {
  const { model } = make;
  const open = make.integers(10);
  const costs = times(25, () => {
    const [x, cost] = [make.reals(open.length), make.reals(open.length)];
    model.require(sum(x).eq(1));
    for (const [i, one] of x.entries()) {
      model.require(one.le(open[i]));
      model.require(one.pow(2).le(cost[i].times(open[i])));
    }
    return make.weighted(cost, 5, 50);
  });
  model.minimize(sum(costs).plus(make.weighted(open, 20, 100)));
}

function signomial(make: Maker): void {
  const x = make.reals(8, 0.2, 8);
  const factor = (j: number) => x[j].pow([-2, -1, -0.5, 0.7, 1, 1.5][make.whole(0, 5)]);
  const monomial = () =>
    factor(make.whole(0, 2))
      .times(factor(make.whole(3, 5)))
      .times(factor(make.whole(6, 7)));
  for (let i = 0; i < 5; i++) {
    make.model.require(make.weighted(times(3, monomial), 1, 5).minus(monomial()).le(make.whole(8, 14)));
  }
  make.model.minimize(make.weighted(times(6, monomial), 1, 9).plus(sum(x)));
}

/** Cutting patterns, and how often each is used. */
function trimLoss(make: Maker): void {
  const { model } = make;
  const widths = times(5, () => make.whole(280, 520));
  const uses = make.integers(widths.length, 15);
  const used = make.integers(widths.length);
  const pieces = uses.map(() => make.integers(widths.length, 5));
  for (const [p, pattern] of pieces.entries()) {
    model.require(weightedSum(widths, pattern).between(1700, 1900));
    model.require(sum(pattern).le(5));
    model.require(uses[p].le(used[p].times(15)));
    if (p > 0) model.require(uses[p].le(uses[p - 1]));
  }
  for (const i of widths.keys())
    model.require(sum(uses.map((use, p) => use.times(pieces[p][i]))).ge(make.whole(6, 16)));
  model.minimize(sum(uses).plus(sum(used).over(10)));
}

/** Jobs go to machines of limited capacity, whose costs grow with the square of their loads. */
function assignment(make: Maker): void {
  const { model } = make;
  const jobs = times(30, () => make.integers(5));
  for (const machines of jobs) model.require(sum(machines).eq(1));
  const costs = times(5, (m) => {
    const own = jobs.map((machines) => machines[m]);
    const sizes = own.map(() => make.whole(5, 25));
    const load = weightedSum(sizes, own);
    model.require(load.le(70));
    return load
      .pow(2)
      .over(200)
      .plus(make.weighted(own, 10, 50));
  });
  model.minimize(sum(costs));
}

const KINDS: Record<string, (make: Maker) => void> = {
  "max-cut": maxCut,
  "box-qp": boxQp,
  "constrained-qp": constrainedQp,
  "quadratic-knapsack": quadraticKnapsack,
  "graph-partition": graphPartition,
  multilinear,
  "squared-cone": (make) => portfolio(make, "squared"),
  norm: (make) => portfolio(make, "norm"),
  "rotated-cones": rotatedCones,
  signomial,
  "trim-loss": trimLoss,
  assignment,
};

export const KIND_NAMES = Object.keys(KINDS);

export function modelOfKind(kind: string, seed: number): Model {
  const make = new Maker(seed);
  KINDS[kind](make);
  return make.model;
}
