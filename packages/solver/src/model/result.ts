/** `optimal` and `infeasible` are proofs. Any other design is `feasible`; no design and no proof is `unknown`. */
export type Status = "optimal" | "feasible" | "infeasible" | "unbounded" | "unknown";

export type Stopped = "finished" | "time-limit" | "interrupted" | "numerical-trouble";

export interface Stats {
  readonly seconds: number;
  readonly nodes: number;
  /** Further counts that the method keeps, such as `rows` or `nlps`. */
  readonly [count: string]: number;
}

/** One limit of a problem and how much of it a design uses. */
export interface Check {
  readonly name: string;
  readonly value: number;
  readonly limit: number;
  /** 1 at the limit and more beyond it. */
  readonly utilisation: number;
}

interface Summary {
  readonly stopped: Stopped;
  /** A valid bound on the optimum. */
  readonly bound: number | null;
  readonly method: string;
  readonly stats: Stats;
  /** Sentences for the user: why there is no design, or why there is no proof. */
  readonly explanation?: readonly string[];
}

export interface Found extends Summary {
  readonly status: "optimal" | "feasible";
  readonly objective: number;
  readonly gap: number | null;
}

export interface NotFound extends Summary {
  readonly status: "infeasible" | "unbounded" | "unknown";
  readonly objective: null;
  readonly gap: null;
}

export interface Alternative<Row> {
  readonly objective: number;
  readonly design: readonly Row[];
}

/** What a domain's evaluator says of a design. */
export interface Evaluation<Details> {
  readonly feasible: boolean;
  readonly objective: number;
  readonly checks: readonly Check[];
  /** One sentence for each reason that the design fails. */
  readonly failures: readonly string[];
  readonly details: Details;
}

export interface FoundDesign<Row, Details> extends Found {
  readonly design: readonly Row[];
  readonly checks: readonly Check[];
  /** Best first, the optimum included; empty unless asked for. */
  readonly alternatives: readonly Alternative<Row>[];
  readonly details: Details;
}

export interface NoDesign extends NotFound {
  readonly design: readonly [];
  readonly checks: readonly [];
  readonly alternatives: readonly [];
}

/** What every domain's `solve` returns, and `--json` prints. */
export type DesignResult<Row, Details> = FoundDesign<Row, Details> | NoDesign;

/** Differences below this are rounding, whatever gap was asked for. */
const ROUNDING = 1e-9;

/** |objective − bound| over |objective|. An objective near 0 has no scale, so it counts as 1e-3. */
export function relativeGap(objective: number | null, bound: number | null): number | null {
  if (objective === null || bound === null || !Number.isFinite(bound)) return null;
  return Math.abs(objective - bound) / Math.max(Math.abs(objective), 1e-3);
}

/** Whether a lower bound proves an objective that is being minimised. */
export function closesGap(objective: number, bound: number, gap: number): boolean {
  if (bound >= objective) return true;
  return Number.isFinite(objective) && (relativeGap(objective, bound) ?? Infinity) <= Math.max(gap, ROUNDING);
}

export interface Findings extends Omit<Summary, "bound"> {
  /** Default: minimize. */
  readonly sense?: "minimize" | "maximize";
  /** A valid bound, or null. Infinite on the worse side (+∞ when minimising) if no solution can exist. */
  readonly bound: number | null;
  /** The gap that was asked for. */
  readonly gap: number;
  /** The method promises no proof, so its answer is not called optimal even if it meets the bound. */
  readonly heuristic?: boolean;
}

/** The one place where a checked objective and a bound become a claim. */
export function conclude(objective: number, findings: Findings): Found;
export function conclude(objective: null, findings: Findings): NotFound;
export function conclude(objective: number | null, findings: Findings): Found | NotFound {
  const { sense, stopped, method, stats, explanation } = findings;
  const sign = sense === "maximize" ? -1 : 1;
  const lower = sign * (findings.bound ?? -sign * Infinity);
  const rest = { method, stats, ...(explanation?.length ? { explanation } : {}) };
  if (objective === null) {
    const bound = Number.isFinite(lower) ? findings.bound : null;
    if (lower === Infinity) return { status: "infeasible", stopped: "finished", objective, bound, gap: null, ...rest };
    return { status: "unknown", stopped, objective, bound, gap: null, ...rest };
  }
  const value = sign * objective;
  // A bound well past a checked design is wrong, and so proves nothing.
  if (lower > value && (relativeGap(value, lower) ?? Infinity) > Math.max(findings.gap, 1e-5)) {
    return { status: "feasible", stopped: "numerical-trouble", objective, bound: null, gap: null, ...rest };
  }
  const bound = Number.isFinite(lower) ? sign * Math.min(lower, value) : null;
  const gap = relativeGap(objective, bound);
  if (!findings.heuristic && closesGap(value, lower, findings.gap)) {
    return { status: "optimal", stopped: "finished", objective, bound, gap, ...rest };
  }
  return { status: "feasible", stopped, objective, bound, gap, ...rest };
}

/** A domain's result, from its evaluator's verdict on the best design, if there is one. */
export function designResult<Row, Details>(
  best: { readonly design: readonly Row[]; readonly evaluation: Evaluation<Details> } | null,
  findings: Findings,
  alternatives: readonly Alternative<Row>[] = [],
): DesignResult<Row, Details> {
  if (!best) return { ...conclude(null, findings), design: [], checks: [], alternatives: [] };
  const { feasible, objective, checks, failures, details } = best.evaluation;
  if (!feasible) throw new Error(`A design that fails its check was about to be reported: ${failures.join(" ")}`);
  return { ...conclude(objective, findings), design: best.design, checks, alternatives, details };
}
