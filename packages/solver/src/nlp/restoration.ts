import { patternOfLists } from "../model/derivatives/pattern.js";
import type { NlpProblem } from "./problem.js";

export function violationsOf({ rowLower, rowUpper }: NlpProblem, rows: Float64Array): Float64Array {
  return rows.map((value, i) => Math.max(0, rowLower[i] - value, value - rowUpper[i]));
}

/**
 * Least total violation near a point:  min Σ (p + q) + ζ/2·Σ ((x − x⁰)/max(1, |x⁰|))²  with  g(x) − p + q  within its limits.
 * The start holds x⁰, and then values of p and q that make it feasible.
 */
export function elasticProblem(problem: NlpProblem, centre: Float64Array, rows: Float64Array, zeta: number) {
  const [n, m] = [centre.length, rows.length];
  const { jacobianPattern: jacobian, hessianPattern: hessian, rowLower, rowUpper } = problem;
  const lists = ({ rowStart, columns }: typeof jacobian, i: number) =>
    i + 1 < rowStart.length ? [...columns.subarray(rowStart[i], rowStart[i + 1])] : [];
  const weights = centre.map((value) => zeta / Math.max(1, Math.abs(value)) ** 2);
  const [ownJacobian, ownHessian] = [jacobian, hessian].map(({ columns }) => new Float64Array(columns.length));
  const extended = (first: ArrayLike<number>, rest: (k: number) => number) =>
    Float64Array.from({ length: n + 2 * m }, (_, j) => (j < n ? first[j] : rest(j - n)));
  const elastic: NlpProblem = {
    lower: extended(problem.lower, () => 0),
    upper: extended(problem.upper, () => Infinity),
    rowLower,
    rowUpper,
    jacobianPattern: patternOfLists(Array.from(rows, (_, i) => [...lists(jacobian, i), n + i, n + m + i])),
    hessianPattern: patternOfLists(Array.from(centre, (_, j) => [...lists(hessian, j), j])),
    evaluate(x, out) {
      // The objective plays no part, but must stay defined.
      let total = 0 * problem.evaluate(x.subarray(0, n), out);
      for (let j = 0; j < x.length; j++) total += j < n ? (weights[j] * (x[j] - centre[j]) ** 2) / 2 : x[j];
      for (let i = 0; i < m; i++) out[i] += x[n + m + i] - x[n + i];
      return total;
    },
    differentiate(x, gradient, out) {
      problem.differentiate(x.subarray(0, n), gradient.subarray(0, n), ownJacobian);
      for (let j = 0; j < x.length; j++) gradient[j] = j < n ? weights[j] * (x[j] - centre[j]) : 1;
      for (let i = 0, next = 0; i < m; i++) {
        for (let p = jacobian.rowStart[i]; p < jacobian.rowStart[i + 1]; p++) out[next++] = ownJacobian[p];
        out[next++] = -1;
        out[next++] = 1;
      }
    },
    hessian(x, objectiveWeight, multipliers, out) {
      problem.hessian(x.subarray(0, n), 0, multipliers, ownHessian);
      for (let j = 0, next = 0; j < n; j++) {
        for (let p = hessian.rowStart[j]; p < hessian.rowStart[j + 1]; p++) out[next++] = ownHessian[p];
        out[next++] = objectiveWeight * weights[j];
      }
    },
  };
  return {
    elastic,
    start: extended(centre, (k) => Math.max(0, k < m ? rows[k] - rowUpper[k] : rowLower[k - m] - rows[k - m])),
  };
}
