import type { Expression, Variable } from "../expression.js";
import { children, fold } from "../graph.js";
import { type Box, nodeRanges, type Range } from "../interval/range.js";
import { unaryOf } from "./curvature.js";
import { shapeOf } from "./shape.js";

export type Monotonicity = "constant" | "nondecreasing" | "nonincreasing" | "unknown";

/** Flags for the ways in which a value may move as the variable grows. */
const [RISES, FALLS] = [1, 2];
const EITHER = RISES | FALLS;

/** The moves of a product with a factor of the given sign, where 0 is an unknown sign. */
function times(moves: number, sign: number): number {
  if (moves === 0 || sign > 0) return moves;
  return sign === 0 || moves === EITHER ? EITHER : EITHER ^ moves;
}

/** What can be proven of how an expression moves with one variable, on a box. */
export function monotonicityOf(expression: Expression, variable: Variable, box: Box): Monotonicity {
  const ranges = nodeRanges([expression], box);
  const range = (node: Expression) => ranges.get(node) as Range;
  const sign = (node: Expression) => (range(node).lower >= 0 ? 1 : range(node).upper <= 0 ? -1 : 0);
  const [moves] = fold<number>([expression], (node, of) => {
    if (node === variable) return RISES;
    if (children(node).every((child) => of(child) === 0)) return 0;
    if (node.kind === "sum") return node.terms.reduce((all, term, i) => all | times(of(term), node.coefficients[i]), 0);
    if (node.kind === "product") return times(of(node.left), sign(node.right)) | times(of(node.right), sign(node.left));
    if (node.kind === "quotient" && sign(node.denominator) !== 0) {
      return times(of(node.numerator), sign(node.denominator)) | times(of(node.denominator), -sign(node.numerator));
    }
    const outer = unaryOf(node);
    return outer ? times(of(outer.argument), shapeOf(outer.unary, range(outer.argument)).trend) : EITHER;
  });
  return (["constant", "nondecreasing", "nonincreasing", "unknown"] as const)[moves];
}
