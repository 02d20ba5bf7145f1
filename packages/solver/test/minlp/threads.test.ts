// The nonlinear searches on several threads, with rounds so short that the threads start at once.
import { expect, test } from "vitest";
import { combinations, randomSource, times } from "../../../../test/support/random.js";
import { Budget, exp, Model, sum, weightedSum } from "../../dist/index.js";
import { searchLpTree } from "../../dist/milp/tree/lp-tree.js";
import { Approximation } from "../../dist/minlp/convex/approximation.js";
import { convexForm } from "../../dist/minlp/convex/form.js";
import { lpNlpOptions } from "../../dist/minlp/convex/lp-nlp.js";
import { liftForSearch } from "../../dist/minlp/global/lifting.js";
import { rootBox } from "../../dist/minlp/global/root-box.js";
import { GlobalSearch } from "../../dist/minlp/global/search.js";
import { Incumbent } from "../../dist/minlp/incumbent.js";
import { fromPortable, toPortable } from "../../dist/model/portable.js";
import { randomExpression } from "../global/random-expression.js";
import { isFeasible, valueAt } from "./oracle.js";

const COUNT = 13;

/** Sums of binaries are to come near their targets, which the relaxation meets exactly until deep in the tree. */
function fitting(seed, convex) {
  const random = randomSource(seed);
  const model = new Model();
  const y = times(COUNT, (k) => model.binary(`y${k}`));
  const misses = times(3, () => {
    const weights = times(COUNT, () => random.between(1, 9));
    return weightedSum(weights, y, -weights.reduce((a, b) => a + b) / 2);
  });
  model.chooseOne(y.slice(0, 3));
  const bent = convex ? exp(y[4].plus(y[5])) : misses[0].times(y[4]).plus(misses[1].times(y[5]));
  model.minimize(
    sum(misses.map((miss) => miss.pow(2)))
      .plus(bent.over(10))
      .plus(5),
  );
  return model;
}

function leastOf(model, allows = () => true) {
  const points = combinations(times(COUNT, () => [0, 1])).filter((point) => isFeasible(model, point) && allows(point));
  return Math.min(...points.map((point) => valueAt(model.objective.expression, point)));
}

async function prepared(method, incumbent, budget) {
  if (method === "global") {
    const form = liftForSearch(incumbent.model);
    const search = new GlobalSearch(incumbent, form, rootBox(form.lifted, incumbent.box, Infinity), budget);
    return { program: search.program, options: search.treeOptions() };
  }
  const approximation = await Approximation.create(convexForm(incumbent.model), incumbent, budget, {});
  await approximation.start();
  return { program: approximation.program, options: lpNlpOptions(approximation) };
}

/** `allows` is the caller's own test of a point, which only the first thread has. */
async function search(method, model, threads, allows = () => true) {
  const budget = new Budget({ threads });
  const heard = { rounds: 0, refusals: 0 };
  const incumbent = new Incumbent(model, (point) => isFeasible(model, point) && allows(point));
  const { program, options } = await prepared(method, incumbent, budget);
  const hear = (point, tree) => {
    const passes = options.team.hear(point, tree);
    heard.rounds++;
    heard.refusals += Number(!passes);
    return passes;
  };
  const team = { ...options.team, effortARound: 1e4, hear };
  const { bound, nodes } = await searchLpTree(program, budget, { ...options, team });
  return { point: [...incumbent.point], objective: incumbent.objective, bound, nodes, ...heard };
}

test.each(["lp-nlp", "global"])(
  "%s on threads proves what enumeration finds, the same way each time",
  async (method) => {
    const model = fitting(1, method === "lp-nlp");
    const least = leastOf(model);
    const runs = [await search(method, model, 2), await search(method, model, 2), await search(method, model, 3)];
    for (const { objective, bound, rounds } of runs) {
      expect(rounds).toBeGreaterThan(0);
      expect(objective).toBeCloseTo(least, 9);
      expect(bound).toBeCloseTo(least, 4);
      expect(bound).toBeLessThanOrEqual(objective);
    }
    expect(runs[1]).toEqual(runs[0]);
    expect((await search(method, model, 1)).rounds).toBe(0);
  },
);

test.each(["lp-nlp", "global"])(
  "%s: a point that the caller turns down hides no other, and raises no bound",
  async (method) => {
    const model = fitting(2, method === "lp-nlp");
    const least = leastOf(model);
    const allows = (point) => valueAt(model.objective.expression, point) > least + 1;
    const { objective, bound, refusals } = await search(method, model, 2, allows);
    expect(refusals).toBeGreaterThan(0);
    expect(objective).toBeCloseTo(leastOf(model, allows), 9);
    expect(bound).toBeLessThanOrEqual(least + 1e-9);
  },
);

test("a model crosses to a thread node for node", () => {
  const random = randomSource(1);
  const model = new Model();
  const x = [model.continuous("a", { lower: -1, start: 2 }), model.integer("b", { upper: 3 })];
  const size = model.standardSize("size", [1, 4]);
  const shared = randomExpression(random, x, 3);
  model.chooseOne([model.binary("c"), model.binary("d")], "either");
  for (let k = 0; k < 20; k++) model.require(randomExpression(random, x, 3).times(shared).between(-k, k));
  model.maximize(shared.plus(model.perSize(size, (value) => 7 * value)));
  const copy = fromPortable(structuredClone(toPortable(model)));
  const plain = ({ columns, constraints, choices, objective }) =>
    JSON.stringify([columns, constraints, choices, objective], (key, value) => (key === "mark" ? undefined : value));
  expect(JSON.parse(plain(copy))).toEqual(JSON.parse(plain(model)));
  expect(toPortable(copy)).toEqual(toPortable(model));
});
