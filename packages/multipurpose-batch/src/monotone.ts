// A larger unit never adds hours, so the sizes can be searched with the campaign planner as the only test.
import type { MonotoneProblem } from "@discreta/solver";
import { demandOn, Planner } from "./campaigns/planner.js";
import { equalPairs, type Network } from "./network.js";
import { grouped, LIMIT_TOLERANCE, type MultipurposeProblem } from "./problem.js";

/** A group is one part of the design, unless it has more combinations of sizes than this. */
const MOST_OPTIONS = 3000;

type Option = { cost: number; values: number[] };

export function monotonePlant(problem: MultipurposeProblem, network: Network) {
  const { paths, productCount, offers } = network;
  const horizon = problem.horizon * (1 + LIMIT_TOLERANCE);
  const pairs = equalPairs(problem, network);
  const twinOf = new Map(pairs.map(([earlier, later]) => [later, earlier]));
  // The volume that each group needs if its units are always full and never idle.
  const needs = new Map<string, number>();
  for (const [{ units, loads }] of grouped(paths, ({ product }) => product).values()) {
    for (const [k, i] of units.entries())
      needs.set(problem.units[i].group, (needs.get(problem.units[i].group) ?? 0) + loads[k] / horizon);
  }

  const parts: Option[][] = [];
  const order: number[] = [];
  for (const [group, units] of grouped([...problem.units.keys()], (i) => problem.units[i].group)) {
    let [options, members]: [Option[], number[]] = [[{ cost: 0, values: [] }], []];
    for (const i of units) {
      if (members.length > 0 && options.length * offers[i].length > MOST_OPTIONS) {
        parts.push(options);
        [options, members] = [[{ cost: 0, values: [] }], []];
      }
      const twin = members.indexOf(twinOf.get(i) ?? -1);
      options = options.flatMap(({ cost, values }) =>
        offers[i]
          .filter(({ size }) => twin < 0 || size <= values[twin])
          .map((offer) => ({ cost: cost + offer.cost, values: [...values, offer.size] })),
      );
      members.push(i);
      order.push(i);
    }
    const need = members.length === units.length ? (needs.get(group) ?? 0) * (1 - 1e-12) : 0;
    parts.push(options.filter(({ values }) => values.reduce((total, size) => total + size, 0) >= need));
  }

  const places = new Map(order.map((i, k) => [i, k]));
  const sizesOf = (design: Float64Array) => design.map((_, i) => design[places.get(i) as number]);
  const planner = new Planner(paths, offers.length);
  const works = (design: Float64Array) => {
    const { time, bound } = planner.plan(demandOn(paths, productCount, sizesOf(design)), horizon);
    return time <= horizon ? true : bound > horizon ? false : undefined;
  };
  const ordered = pairs.map(([a, b]) => [places.get(a), places.get(b)] as [number, number]);
  return { parts, works, ordered, sizesOf } satisfies Omit<MonotoneProblem, "accept"> & { sizesOf: unknown };
}
