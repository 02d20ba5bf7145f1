// Sums of products of affine forms. Terms that share no variable are judged apart, by the eigenvalues of their matrix.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { type Expression, type Variable, weightedSum } from "../expression.js";
import { type Decomposition, decompose } from "../graph.js";

export type Term = readonly [expression: Expression, weight: number];

/** Larger dense blocks are not examined. */
const LARGEST_BLOCK = 500;
/** An eigenvalue within this share of the largest is 0, once the diagonal is scaled to 1. */
const ROUNDING = 1e-12;

export function affineForm(expression: Expression): Decomposition | undefined {
  const form = decompose(expression);
  return form.nonlinear.size === 0 ? form : undefined;
}

export function isSquare(term: Expression): term is Extract<Expression, { kind: "power" }> {
  return term.kind === "power" && term.exponent.kind === "constant" && term.exponent.value === 2;
}

/** The two affine factors of a quadratic term. */
export function factorsOf(term: Expression): readonly [Decomposition, Decomposition] | undefined {
  const [left, right] = isSquare(term)
    ? [term.base, term.base]
    : term.kind === "product"
      ? [term.left, term.right]
      : [];
  const first = left && affineForm(left);
  const second = first && right && affineForm(right);
  return first && second ? [first, second] : undefined;
}

/** The quadratic terms in blocks that share no variable. */
export function blocksOf(terms: readonly Term[]): Term[][] {
  const variables = terms.map(([term]) => (factorsOf(term) ?? []).flatMap((form) => [...form.linear.keys()]));
  const users = new Map<Variable, number[]>();
  for (const [t, list] of variables.entries()) for (const v of list) if (!users.get(v)?.push(t)) users.set(v, [t]);
  const seen = new Set<number>();
  return terms.flatMap((_, first) => {
    if (seen.has(first)) return [];
    const block = new Set([first]);
    for (const t of block) {
      seen.add(t);
      for (const variable of variables[t]) {
        for (const other of users.get(variable) ?? []) block.add(other);
        users.delete(variable);
      }
    }
    return [[...block].map((t) => terms[t])];
  });
}

/** A convex block as an affine part and squares with positive weights; nothing if it is not convex. */
export function asSquares(block: readonly Term[]): { affine: Expression; squares: Term[] } | undefined {
  if (block.every(([term, weight]) => weight > 0 && isSquare(term)))
    return { affine: weightedSum([], []), squares: [...block] };
  const pairs = block.map(([term]) => factorsOf(term) as readonly [Decomposition, Decomposition]);
  const variables = [...new Set(pairs.flat().flatMap((form) => [...form.linear.keys()]))];
  const n = variables.length;
  if (n > LARGEST_BLOCK) return undefined;
  const place = new Map(variables.map((variable, k) => [variable, k]));
  const q = variables.map(() => new Float64Array(n));
  const slopes = new Float64Array(n);
  let offset = 0;
  for (const [t, [left, right]] of pairs.entries()) {
    const weight = block[t][1];
    offset += weight * left.offset * right.offset;
    for (const [y, b] of right.linear) slopes[place.get(y) as number] += weight * b * left.offset;
    for (const [x, a] of left.linear) {
      const i = place.get(x) as number;
      slopes[i] += weight * a * right.offset;
      for (const [y, b] of right.linear) {
        const j = place.get(y) as number;
        q[i][j] += (weight * a * b) / 2;
        q[j][i] += (weight * a * b) / 2;
      }
    }
  }
  const affine = weightedSum(slopes, variables, offset);
  if (q.some((row, i) => row[i] < 0 || (row[i] === 0 && row.some((value) => value !== 0)))) return undefined;
  if (n === 0) return { affine, squares: [] };
  const roots = q.map((row, i) => Math.sqrt(row[i]));
  const unit = new Matrix(q.map((row, i) => Array.from(row, (value, j) => value / (roots[i] * roots[j] || 1))));
  const { realEigenvalues: values, eigenvectorMatrix: vectors } = new EigenvalueDecomposition(unit, {
    assumeSymmetric: true,
  });
  const noise = ROUNDING * Math.max(...values);
  if (values.some((value) => !(value >= -noise))) return undefined;
  const squares = values.flatMap((value, k): Term[] => {
    const direction = vectors.getColumn(k).map((entry, i) => entry * roots[i]);
    const size = Math.max(...direction.map(Math.abs));
    if (value <= noise || size === 0) return [];
    return [
      [
        weightedSum(
          direction.map((entry) => entry / size),
          variables,
        ).pow(2),
        value * size * size,
      ],
    ];
  });
  return { affine, squares };
}
