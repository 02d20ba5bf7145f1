// One linear program. Whichever simplex method solves it, its bound is worked out from the multipliers.
import type { Budget } from "../model/budget.js";
import { RAY_TOLERANCE } from "../proof/tolerances.js";
import { entriesOf, type LinearProgram, objectiveAt } from "./linear-program.js";
import { runScaled } from "./scaled-run.js";
import { WarmLp } from "./warm-lp.js";

export interface LpAnswer {
  /** Not yet checked against the rows. */
  readonly point: Float64Array | null;
  /** Valid: +∞ if there is no point. */
  readonly bound: number;
}

/** With more entries, HiGHS's presolve repays the time that it takes to load. */
const LARGE = 20_000;
/** But few rows need few pivots: up to this many rows times entries, our own method ends within about a second. */
const QUICK = 5e7;

function byOwnSimplex(program: LinearProgram, budget: Budget): LpAnswer {
  const lp = new WarmLp(program);
  const solved = lp.solve(budget.remaining);
  lp.close();
  if (solved.status === "optimal") return solved;
  return { point: null, bound: solved.status === "infeasible" ? Infinity : -Infinity };
}

async function byHighs(program: LinearProgram, budget: Budget): Promise<LpAnswer> {
  const run = (presolve: boolean) => runScaled({ program, gap: budget.gap, presolve }, budget);
  const first = await run(true);
  // Only the simplex method itself gives the ray that proves infeasibility.
  const { status, point, bound } = first.status === "optimal" || first.status === "stopped" ? first : await run(false);
  return { point, bound: status === "infeasible" ? Infinity : bound };
}

/** The program must have no integers. */
export async function solveLp(program: LinearProgram, budget: Budget): Promise<LpAnswer> {
  const entries = entriesOf(program);
  const suitsHighs = entries > LARGE && entries * program.rows.length > QUICK;
  const [first, second] = suitsHighs ? [byHighs, byOwnSimplex] : [byOwnSimplex, byHighs];
  const costOf = ({ point }: LpAnswer) => (point ? objectiveAt(program, point) : Infinity);
  const one = await first(program, budget);
  if (budget.closes(costOf(one), one.bound) || budget.stopped()) return one;
  const other = await second(program, budget);
  return { point: costOf(other) < costOf(one) ? other.point : one.point, bound: Math.max(one.bound, other.bound) };
}

/** Whether some direction keeps to every row and bound for ever, and lowers the cost. Integrality is ignored. */
export async function hasDescendingRay(program: LinearProgram, budget: Budget): Promise<boolean> {
  const { cost, lower, upper } = program;
  if (!cost.some((c, j) => (c > 0 && lower[j] === -Infinity) || (c < 0 && upper[j] === Infinity))) return false;
  const homogeneous = (limit: number) => (Number.isFinite(limit) ? 0 : limit);
  const stepTowards = (bound: number) => (Number.isFinite(bound) ? 0 : Math.sign(bound));
  const cone: LinearProgram = {
    offset: 0,
    // A large cost on a bounded column would hide the others.
    cost: cost.map((c, j) => (Number.isFinite(upper[j] - lower[j]) ? 0 : c)),
    lower: lower.map(stepTowards),
    upper: upper.map(stepTowards),
    integer: new Uint8Array(cost.length),
    rows: program.rows.map((row) => ({ ...row, lower: homogeneous(row.lower), upper: homogeneous(row.upper) })),
  };
  const { point } = await solveLp(cone, budget.within());
  if (!point) return false;
  const ray = point.map((step, j) => Math.min(Math.max(step, cone.lower[j]), cone.upper[j]));
  const along = (indices: Iterable<number>, values: ArrayLike<number>) => {
    const terms = Array.from(indices, (j, k) => values[k] * ray[j]);
    const size = terms.reduce((total, term) => total + Math.abs(term), 0);
    return { slope: terms.reduce((total, term) => total + term, 0), doubt: RAY_TOLERANCE * size };
  };
  const descent = along(cost.keys(), cost);
  return (
    descent.slope < -descent.doubt &&
    cone.rows.every((row) => {
      const { slope, doubt } = along(row.indices, row.values);
      return row.lower - doubt <= slope && slope <= row.upper + doubt;
    })
  );
}
