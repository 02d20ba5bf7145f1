// A primal-dual interior-point method after Ipopt (Wächter and Biegler, 2006), on a problem that is already scaled.
import type { Budget } from "../model/budget.js";
import { Barrier, largestMagnitude } from "./barrier.js";
import { FilterSearch } from "./line-search.js";
import type { NlpProblem, NlpStatus } from "./problem.js";
import { elasticProblem, violationsOf } from "./restoration.js";

export interface Run {
  readonly budget: Budget;
  readonly tolerance: number;
  /** An objective smaller than this has no scale of its own. */
  readonly objectiveFloor: number;
  /** Counts down, in restoration too. */
  iterationsLeft: number;
}

export interface Start {
  readonly x: Float64Array;
  readonly mu: number;
  /** How far inside its bounds the point is moved. */
  readonly push: number;
  readonly multipliers?: Float64Array;
  readonly boundMultipliers?: Float64Array;
}

export interface Ending {
  readonly status: NlpStatus;
  readonly x: Float64Array;
  readonly multipliers: Float64Array;
  readonly boundMultipliers: Float64Array;
  /** Whether the last step met negative curvature. */
  readonly curvedDown?: boolean;
}

const LEAST_MU = 1e-14;
/** A point with this error is returned as optimal when no better one can be reached. */
const ACCEPTABLE = 1e-6;
const MOST_RESTORATIONS = 12;
/**
 * Dependent rows, as in pooling, let the multipliers drift to any size. The curvature that they then add must be damped,
 * and the steps come to nothing. After a few such steps in a row, the multipliers are estimated afresh.
 */
const HUGE_MULTIPLIER = 1e4;
const HEAVY_DAMPING = 100;
const MOST_SWOLLEN = 4;
const MOST_DEFLATIONS = 5;

function begin(barrier: Barrier, { x, mu, push, multipliers, boundMultipliers }: Start, cold: boolean): boolean {
  if (!barrier.place(x, push)) return false;
  const { n, lowerDuals, upperDuals } = barrier;
  barrier.mu = mu;
  barrier.multipliers.fill(0).set(multipliers ?? []);
  for (let k = 0; k < lowerDuals.length; k++) {
    const known = (k < n ? boundMultipliers?.[k] : multipliers?.[k - n]) ?? 0;
    lowerDuals[k] = -known;
    upperDuals[k] = known;
  }
  barrier.startDuals(cold);
  if (!multipliers) barrier.estimateMultipliers();
  return true;
}

function ending({ current, multipliers, lowerDuals, upperDuals, delta }: Barrier, status: NlpStatus): Ending {
  const boundMultipliers = current.x.map((_, j) => upperDuals[j] - lowerDuals[j]);
  return {
    status,
    x: current.x.slice(),
    multipliers: multipliers.slice(),
    boundMultipliers,
    curvedDown: delta > 0,
  };
}

/** With `isEnough`, this is a restoration: it ends as soon as that says so, and has no restoration of its own. */
export async function interiorPoint(
  problem: NlpProblem,
  start: Start,
  run: Run,
  isEnough?: (x: Float64Array) => boolean,
): Promise<Ending> {
  const barrier = new Barrier(problem);
  const end = await iterate(barrier, start, run, isEnough);
  barrier.close();
  return end;
}

async function iterate(
  barrier: Barrier,
  start: Start,
  run: Run,
  isEnough?: (x: Float64Array) => boolean,
): Promise<Ending> {
  if (!begin(barrier, start, !start.multipliers && !isEnough)) return ending(barrier, "failed");
  const search = new FilterSearch(barrier);
  let acceptable: Ending | undefined;
  let [nearlyDone, crawling, failures, restorations, swollen, deflations] = [0, 0, 0, 0, 0, 0];

  for (; run.iterationsLeft > 0; run.iterationsLeft--) {
    if (run.budget.pauseDue) await run.budget.pause();
    if (run.budget.stopped()) return ending(barrier, "stopped");
    const { x, objective, infeasibility } = barrier.current;
    if (isEnough?.(x)) return ending(barrier, "locally-optimal");
    if (largestMagnitude(x) > 1e19 || objective < -1e19) return ending(barrier, "diverging");
    barrier.differentiate();
    const { error, duality } = barrier.error(0);
    const allowed = run.tolerance * Math.max(Math.abs(objective), run.objectiveFloor);
    if (error <= run.tolerance && duality <= allowed) return ending(barrier, "locally-optimal");
    if (error <= Math.max(ACCEPTABLE, run.tolerance)) {
      acceptable = ending(barrier, "locally-optimal");
      if (++nearlyDone > 10) break;
    }
    const leastMu = Math.max(LEAST_MU, Math.min(run.tolerance / 10, allowed / (4 * barrier.lower.length)));
    while (barrier.mu > leastMu && barrier.error(barrier.mu).error <= 10 * Math.max(barrier.mu, run.tolerance / 10)) {
      barrier.mu = Math.max(leastMu, Math.min(0.2 * barrier.mu, barrier.mu ** 1.5));
      search.reset();
    }

    const length = barrier.newton(failures > 0 ? 1e-6 * 100 ** failures : 0) ? search.advance() : 0;
    swollen =
      barrier.delta > HEAVY_DAMPING && largestMagnitude(barrier.multipliers) > HUGE_MULTIPLIER ? swollen + 1 : 0;
    if (swollen === MOST_SWOLLEN && length > 0 && deflations++ < MOST_DEFLATIONS) {
      if (!begin(barrier, { x: barrier.current.x.slice(), mu: barrier.mu, push: Math.min(barrier.mu, 1e-3) }, false))
        break;
      search.reset();
      swollen = 0;
      continue;
    }
    // Steps that the bounds keep short are the mark of rows that cannot be met.
    crawling = length < 0.05 && barrier.current.infeasibility > Math.max(1e-6, 0.95 * infeasibility) ? crawling + 1 : 0;
    if (length > 0 && (crawling < 6 + 4 * restorations || isEnough)) {
      failures = 0;
      continue;
    }
    if (acceptable) break;
    search.reset();
    if (isEnough || infeasibility < 1e-9 * (1 + barrier.multipliers.length)) {
      if (++failures > 5) break;
      continue;
    }
    if (++restorations > MOST_RESTORATIONS) break;
    const restored = await restore(barrier, run);
    if ("status" in restored) return restored;
    if (!begin(barrier, restored, false)) break;
    crawling = 0;
  }
  return acceptable ?? ending(barrier, "failed");
}

/** A start with much less violation, or the reason that there is none. */
async function restore({ problem, current, mu, n }: Barrier, run: Run): Promise<Start | Ending> {
  const rows = current.rows.slice();
  const violationAt = (x: Float64Array) => {
    problem.evaluate(x.subarray(0, n), rows);
    return violationsOf(problem, rows).reduce((total, amount) => total + amount, 0);
  };
  const before = violationAt(current.x);
  const target = Math.max(0.1 * before, 1e-9);
  let x = current.x.slice();
  // Staying near the point is tried first. Only without that pull does a stop mean that the violation cannot fall.
  for (let zeta = 1e-3 * Math.sqrt(mu); ; zeta = 0) {
    const violation = violationAt(x);
    const { elastic, start } = elasticProblem(problem, x, rows, zeta);
    const first = Math.min(Math.max(violation / (10 + rows.length), 1e-8), 10);
    for (let k = n; k < start.length; k++) start[k] += first;
    const found = await interiorPoint(
      elastic,
      { x: start, mu: first, push: Math.min(first, 1e-3) },
      {
        ...run,
        tolerance: zeta > 0 ? 1e-5 : 1e-8,
        objectiveFloor: 1,
        iterationsLeft: Math.min(run.iterationsLeft, 200),
      },
      (z) => {
        run.iterationsLeft--;
        return violationAt(z) <= target;
      },
    );
    x = found.x.slice(0, n);
    const after = violationAt(x);
    if (after <= Math.max(0.9 * before, 1e-8) && (zeta > 0 || after <= Math.max(target, 1e-8))) {
      return { x, mu: Math.min(0.1, Math.max(mu, after / rows.length)), push: Math.min(1e-3, Math.max(after, mu)) };
    }
    if (zeta > 0 && found.status !== "stopped") continue;
    const status =
      found.status === "locally-optimal" ? "locally-infeasible" : found.status === "stopped" ? "stopped" : "failed";
    return { status, x, multipliers: found.multipliers, boundMultipliers: found.boundMultipliers.slice(0, n) };
  }
}
