import type { Budget } from "../model/budget.js";
import { seededRandom } from "../model/random.js";
import { inside, largestMagnitude } from "./barrier.js";
import { type Ending, interiorPoint } from "./interior-point.js";
import { presolve, restoreMultipliers } from "./presolve.js";
import type { NlpOptions, NlpProblem, NlpResult } from "./problem.js";
import { ReducedProblem } from "./reduced.js";
import { violationsOf } from "./restoration.js";

const [COLD, WARM] = [
  { mu: 0.1, push: 1e-2 },
  { mu: 1e-4, push: 1e-4 },
];

/** A variable that ends this near its start has felt no slope. */
const STAYED = 1e-6;

/** The wanted point moved inside the bounds or, if a function is undefined there, a random point where none is. */
function definedStart(problem: NlpProblem, wanted: Float64Array, push: number): Float64Array {
  const { lower, upper } = problem;
  const random = seededRandom(1);
  const rows = new Float64Array(problem.rowLower.length);
  const first = wanted.map((value, j) => inside(value, lower[j], upper[j], push));
  for (let attempt = 0, x = first; attempt < 200; attempt++) {
    if (Math.abs(problem.evaluate(x, rows)) + largestMagnitude(rows) < 1e50) return x;
    const [reach, lean] = [10 ** ((attempt % 20) / 4 - 2), attempt < 20 ? 0 : 1];
    x = first.map((value, j) => {
      const from = Math.max(lower[j], value - (value + reach < upper[j] ? lean : 1) * reach);
      return inside(from + random() * (Math.min(upper[j], value + reach) - from), lower[j], upper[j], push);
    });
  }
  return first;
}

/** A local optimum. */
export async function solveNlp(problem: NlpProblem, budget: Budget, options: NlpOptions = {}): Promise<NlpResult> {
  const { warm, tolerance = 1e-8, maxIterations = 1000 } = options;
  const { jacobianPattern, lower, upper } = problem;
  const given = warm?.point ?? options.start;
  const wanted = Float64Array.from(lower, (least, j) => Math.min(Math.max(given?.[j] || 0, least), upper[j]));
  const [rows, gradient] = [new Float64Array(problem.rowLower.length), wanted.slice()];
  const jacobian = new Float64Array(jacobianPattern.columns.length);
  problem.evaluate(wanted, rows);
  problem.differentiate(wanted, gradient, jacobian);
  const presolved = presolve(problem, wanted, rows, jacobian);
  const reduced = new ReducedProblem(problem, presolved);
  const { free, keptRows, rowScales } = reduced;

  const x = definedStart(
    reduced,
    Float64Array.from(free, (j) => wanted[j]),
    (warm ? WARM : COLD).push,
  );
  reduced.scaleAt(x);
  const { objectiveScale } = reduced;
  const hints = warm && {
    multipliers: rowScales.map((scale, i) => (warm.multipliers[keptRows[i]] * objectiveScale) / scale),
    boundMultipliers: x.map((_, k) => warm.boundMultipliers[free[k]] * objectiveScale * reduced.columnScales[k]),
  };
  const run = { budget, tolerance, objectiveFloor: 1e-3 * objectiveScale, iterationsLeft: maxIterations };
  const end: Omit<Ending, "boundMultipliers"> =
    free.length > 0
      ? await interiorPoint(reduced, { x, ...(warm ? WARM : COLD), ...hints }, run)
      : { status: "locally-optimal", x, multipliers: x };

  const point = reduced.expand(end.x).slice();
  const objective = problem.evaluate(point, rows);
  problem.differentiate(point, gradient, jacobian);
  const weighsObjective = end.status !== "locally-infeasible";
  const multipliers = new Float64Array(rows.length);
  const boundMultipliers = gradient.map((slope) => (weighsObjective ? -slope : 0));
  for (const [k, i] of keptRows.entries()) {
    multipliers[i] = (end.multipliers[k] * rowScales[k]) / (weighsObjective ? objectiveScale : 1);
    for (let p = jacobianPattern.rowStart[i]; p < jacobianPattern.rowStart[i + 1]; p++) {
      boundMultipliers[jacobianPattern.columns[p]] -= multipliers[i] * jacobian[p];
    }
  }
  restoreMultipliers(problem, presolved.removals, jacobian, multipliers, boundMultipliers);

  const violations = violationsOf(problem, rows);
  const kept = new Set(keptRows);
  const broken = violations.some((amount, i) => !kept.has(i) && !(amount <= 1e-7 * Math.max(1, Math.abs(rows[i]))));
  const crossed = wanted.some((value, j) => value < lower[j]);
  const status =
    end.status !== "locally-optimal"
      ? end.status
      : broken || crossed
        ? "locally-infeasible"
        : Number.isNaN(objective)
          ? "failed"
          : end.status;
  const iterations = maxIterations - run.iterationsLeft;
  const stayed = (j: number) =>
    Math.abs(point[j] - wanted[j]) <= STAYED && lower[j] < wanted[j] && wanted[j] < upper[j];
  return {
    status,
    mayBeSaddle: status === "locally-optimal" && (end.curvedDown || free.some(stayed)),
    point,
    objective,
    rows,
    violation: largestMagnitude(violations),
    multipliers,
    boundMultipliers,
    iterations,
  };
}
