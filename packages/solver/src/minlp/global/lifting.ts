// The lifted model that the global search works on: the factorable form, products of its linear equalities with
// variables where those add no new term (Sherali and Adams, 1990; Liberti and Pantelides, 2006), and its convex parts.
import { Curvatures, sumOf, unaryOf } from "../../model/curvature/curvature.js";
import { affineForm, type Term } from "../../model/curvature/quadratic.js";
import { type Expression, Variable, weightedSum } from "../../model/expression.js";
import { decompose } from "../../model/graph.js";
import { boxOf } from "../../model/interval/range.js";
import type { Model } from "../../model/model.js";
import { ColumnTable, lift, liftExpressions, productOf } from "../../presolve/propagation/lift.js";
import {
  type Affine,
  columnForm,
  combine,
  type LiftedModel,
  type LiftedRow,
  rowOf,
  sumRow,
} from "../../presolve/propagation/lifted.js";
import { withCones } from "../convex/cones.js";
import type { Atom } from "../convex/form.js";
import { withCollectedLogarithms } from "./entropies.js";
import { withExponentialMonomials } from "./monomials.js";

const MOST_PRODUCT_ROWS = 2000;

/** y·(a·x − b) keeps the sign of a·x − b wherever y keeps its own, and is 0 for an equality. */
function productRows({ columns, rows }: LiftedModel, table: ColumnTable): LiftedRow[] {
  const partners = new Map<number, number[]>();
  for (const { definition } of columns) {
    if (definition?.kind !== "product") continue;
    for (const [a, b] of [
      [definition.x, definition.y],
      [definition.y, definition.x],
    ])
      if (!partners.get(a)?.push(b)) partners.set(a, [b]);
  }
  const sums = columns.flatMap(({ definition }, j) => (definition?.kind === "sum" ? [sumRow(j, definition.form)] : []));
  return [...rows, ...sums]
    .flatMap(({ indices, values, lower, upper }) =>
      [...new Set(indices.slice(0, 2).flatMap((j) => partners.get(j) ?? []))].flatMap((y) => {
        const products = indices.map((j) => table.find(productOf(j, y)));
        if (indices.length < 2 || products.includes(undefined)) return [];
        const times = (limit: number) =>
          combine([...products.map((w, k) => [columnForm(w as number), values[k]] as const), [columnForm(y), -limit]]);
        if (lower === upper) return [rowOf("", times(lower), 0, 0)];
        if (!(columns[y].lower >= 0)) return [];
        return [
          ...(lower > -Infinity ? [rowOf("", times(lower), 0, Infinity)] : []),
          ...(upper < Infinity ? [rowOf("", times(upper), -Infinity, 0)] : []),
        ];
      }),
    )
    .slice(0, MOST_PRODUCT_ROWS);
}

/** The convex parts that the operations' own envelopes would miss, such as norms and quadratic forms. */
function convexParts(model: Model): Expression[] {
  const curvatures = new Curvatures(boxOf(model));
  const isSimple = ([term]: Term) =>
    affineForm(unaryOf(term)?.argument ?? term) !== undefined || (term.kind === "product" && term.left === term.right);
  return [...model.constraints, model.objective.expression.le(0)].flatMap(({ body, lower, upper }) => {
    const terms = [...decompose(body).nonlinear];
    return [...(upper < Infinity ? [1] : []), ...(lower > -Infinity ? [-1] : [])].flatMap((side) => {
      const { parts } = curvatures.split(terms.map(([term, weight]) => [term, side * weight]));
      return parts.filter(({ written }) => !written.every(isSimple)).map(({ written }) => sumOf(written));
    });
  });
}

export interface SearchForm {
  readonly lifted: LiftedModel;
  /** Rows that follow from the others, and tighten the relaxation. */
  readonly implied: readonly LiftedRow[];
  readonly atoms: readonly Atom[];
}

export function liftForSearch(given: Model): SearchForm {
  const model = withCones(withExponentialMonomials(withCollectedLogarithms(given)));
  const plain = lift(model);
  const table = new ColumnTable(plain.columns);
  const parts = convexParts(model);
  const forms = liftExpressions(table, parts);
  const atoms = parts.map((below) => {
    const { offset, indices, values } = forms.get(below) as Affine;
    return {
      below,
      above: weightedSum(
        values,
        indices.map((j) => new Variable(j, "")),
        offset,
      ),
    };
  });
  const { rows } = plain;
  return {
    lifted: { variableCount: plain.variableCount, columns: table.columns, rows, objective: plain.objective },
    implied: productRows(plain, table),
    atoms,
  };
}
