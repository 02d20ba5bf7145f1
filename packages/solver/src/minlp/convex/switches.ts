import type { Budget } from "../../model/budget.js";
import { boxOf } from "../../model/interval/range.js";
import type { Model } from "../../model/model.js";
import { Propagator } from "../../presolve/propagation/tighten.js";

/** For each column, the binaries that fix it when they are 0, and the value that they fix it at. */
export type Switches = ReadonlyMap<number, ReadonlyMap<number, number>>;

/** Binaries times the size of the model: more is not probed. */
const MOST_WORK = 2e6;

/** Finds the switches by setting each binary to 0 and propagating. */
export function switchesOf(model: Model, budget: Budget): Switches {
  const switches = new Map<number, Map<number, number>>();
  const binaries = model.columns.flatMap(({ integer, lower, upper }, j) =>
    integer && lower === 0 && upper === 1 ? j : [],
  );
  if (binaries.length === 0) return switches;
  const propagator = new Propagator(model, { effort: 3 });
  const [root, box] = [boxOf(model), boxOf(model)];
  for (const y of binaries.slice(0, MOST_WORK / (model.columns.length + model.constraints.length))) {
    box.lower.set(root.lower);
    box.upper.set(root.upper);
    box.upper[y] = 0;
    if (budget.stopped() || !propagator.tighten(box)) continue;
    for (let j = 0; j < root.lower.length; j++) {
      if (box.upper[j] - box.lower[j] > 1e-13 * Math.max(1, Math.abs(box.lower[j])) || box.lower[j] === -Infinity)
        continue;
      switches.set(j, (switches.get(j) ?? new Map()).set(y, box.lower[j]));
    }
  }
  return switches;
}
