import type { Expression } from "../../model/expression.js";
import { children, postOrder } from "../../model/graph.js";
import type { Model } from "../../model/model.js";
import {
  type Affine,
  argumentsOf,
  columnForm,
  combine,
  constantForm,
  type Definition,
  type LiftedColumn,
  type LiftedModel,
  rowOf,
} from "./lifted.js";

/** The same for equal definitions, and for no others. */
function keyOf(definition: Definition): string {
  if (definition.kind === "product") return `${definition.x}*${definition.y}`;
  return definition.kind === "power" ? `${definition.x}^${definition.exponent}` : JSON.stringify(definition);
}

/** A growing list of columns in which no definition occurs twice. */
export class ColumnTable {
  readonly columns: LiftedColumn[];
  readonly #byDefinition = new Map<string, number>();

  constructor(columns: readonly LiftedColumn[]) {
    this.columns = [...columns];
    columns.forEach(({ definition }, j) => {
      if (definition) this.#byDefinition.set(keyOf(definition), j);
    });
  }

  find(definition: Definition): number | undefined {
    return this.#byDefinition.get(keyOf(definition));
  }

  define(definition: Definition): number {
    const key = keyOf(definition);
    const known = this.#byDefinition.get(key);
    if (known !== undefined) return known;
    const integer = keepsWhole(definition) && argumentsOf(definition).every((j) => this.columns[j].integer);
    this.#byDefinition.set(key, this.columns.length);
    return this.columns.push({ lower: -Infinity, upper: Infinity, integer, definition }) - 1;
  }

  /** A column equal to the form. */
  columnOf(form: Affine): number {
    const plain = form.indices.length === 1 && form.values[0] === 1 && form.offset === 0;
    return plain ? form.indices[0] : this.define({ kind: "sum", form });
  }

  /** The form as factor·column, so that 2x, −x and x share the products that they enter. */
  factored(form: Affine): [factor: number, column: number] {
    if (form.indices.length === 1 && form.offset === 0) return [form.values[0], form.indices[0]];
    return form.values[0] < 0 ? [-1, this.columnOf(combine([[form, -1]]))] : [1, this.columnOf(form)];
  }
}

function keepsWhole(definition: Definition): boolean {
  if (definition.kind === "sum") return [definition.form.offset, ...definition.form.values].every(Number.isInteger);
  if (definition.kind === "power") return Number.isInteger(definition.exponent) && definition.exponent > 0;
  return definition.kind === "product" || (definition.kind === "call" && definition.name === "abs");
}

export function productOf(x: number, y: number): Definition {
  return x === y ? { kind: "power", x, exponent: 2 } : { kind: "product", x: Math.min(x, y), y: Math.max(x, y) };
}

/** The column as base^exponent. */
function asPower(table: ColumnTable, column: number): [base: number, exponent: number] {
  const { definition } = table.columns[column];
  return definition?.kind === "power" ? [definition.x, definition.exponent] : [column, 1];
}

/** k, if the form's variable part is k times the other's, up to the rounding of one product. */
function ratioOf(form: Affine, other: Affine): number | undefined {
  const k = form.values[0] / other.values[0];
  const matches = (j: number, at: number) =>
    j === other.indices[at] &&
    Math.abs(form.values[at] - k * other.values[at]) <= Number.EPSILON * Math.abs(form.values[at]);
  return form.indices.length === other.indices.length && form.indices.every(matches) ? k : undefined;
}

/** (k·u + c)·log u = k·(u·log u) + c·log u. Nothing if the product is not of that kind. */
function liftEntropy(table: ColumnTable, factor: Affine, logarithm: Affine): Affine | undefined {
  const { definition } = table.columns[logarithm.indices[0]];
  if (logarithm.indices.length > 1 || definition?.kind !== "call" || definition.name !== "log") return undefined;
  const inner = table.columns[definition.x].definition;
  const argument = inner?.kind === "sum" ? inner.form : columnForm(definition.x);
  const k = ratioOf(factor, argument);
  if (k === undefined) return undefined;
  const weight = logarithm.values[0];
  return combine([
    [columnForm(table.define({ ...definition, name: "entropy" })), k * weight],
    [columnForm(logarithm.indices[0]), (factor.offset - k * argument.offset) * weight],
    [factor, logarithm.offset],
  ]);
}

/** u^(k·u) = exp(k·u·log u) for u ≥ 0, which also holds at 0. Nothing if the power is not of that kind. */
function liftSelfPower(table: ColumnTable, base: Affine, exponent: Affine): Affine | undefined {
  const k = ratioOf(exponent, base);
  const leastTerm = (j: number, at: number) =>
    base.values[at] * table.columns[j][base.values[at] > 0 ? "lower" : "upper"];
  const least = base.indices.reduce((total, j, at) => total + leastTerm(j, at), base.offset);
  if (k === undefined || exponent.offset !== k * base.offset || !(least >= 0)) return undefined;
  const entropy = table.define({ kind: "call", x: table.columnOf(base), name: "entropy" });
  return columnForm(table.define({ kind: "call", x: table.columnOf(columnForm(entropy, k)), name: "exp" }));
}

function liftProduct(table: ColumnTable, left: Affine, right: Affine): Affine {
  if (left.indices.length === 0) return combine([[right, left.offset]]);
  if (right.indices.length === 0) return combine([[left, right.offset]]);
  const entropy = liftEntropy(table, left, right) ?? liftEntropy(table, right, left);
  if (entropy) return entropy;
  const [[a, x], [b, y]] = [table.factored(left), table.factored(right)];
  const [[xBase, p], [yBase, q]] = [asPower(table, x), asPower(table, y)];
  // The factors keep their own columns, and with them their domains.
  if (xBase === yBase) return combine([[liftPower(table, columnForm(xBase), p + q), a * b]]);
  return columnForm(table.define(productOf(x, y)), a * b);
}

function liftQuotient(table: ColumnTable, numerator: Affine, denominator: Affine): Affine {
  if (numerator.indices.length === 0) return combine([[liftPower(table, denominator, -1), numerator.offset]]);
  const [[a, x], [b, y]] = [table.factored(numerator), table.factored(denominator)];
  const column = table.define({ kind: "quotient", x, y });
  // The column of x/x is still needed, for its domain.
  return x === y ? constantForm(a / b) : columnForm(column, a / b);
}

function liftPower(table: ColumnTable, base: Affine, exponent: number): Affine {
  if (exponent === 0) return constantForm(1);
  if (exponent === 1) return base;
  const [factor, x] = Number.isInteger(exponent) ? table.factored(base) : [1, table.columnOf(base)];
  return columnForm(table.define({ kind: "power", x, exponent }), factor ** exponent);
}

function liftNode(table: ColumnTable, node: Expression, of: (child: Expression) => Affine): Affine {
  switch (node.kind) {
    case "product":
      return liftProduct(table, of(node.left), of(node.right));
    case "quotient":
      return liftQuotient(table, of(node.numerator), of(node.denominator));
    case "power": {
      const [base, exponent] = [of(node.base), of(node.exponent)];
      if (exponent.indices.length === 0) return liftPower(table, base, exponent.offset);
      if (base.indices.length === 0 && base.offset > 0) {
        const x = table.columnOf(combine([[exponent, Math.log(base.offset)]]));
        return columnForm(table.define({ kind: "call", x, name: "exp" }));
      }
      return (
        liftSelfPower(table, base, exponent) ??
        columnForm(table.define({ kind: "variable-power", x: table.columnOf(base), y: table.columnOf(exponent) }))
      );
    }
    case "call":
      return columnForm(table.define({ kind: "call", x: table.columnOf(of(node.argument)), name: node.name }));
    case "per-size":
      return columnForm(
        table.define({ kind: "table", x: node.variable.index, sizes: node.sizes, values: node.values }),
      );
    case "constant":
      return constantForm(node.value);
    case "variable":
      return columnForm(node.index);
    case "sum":
      return combine(
        node.terms.map((term, i) => [of(term), node.coefficients[i]]),
        node.offset,
      );
  }
}

/** Longer shared sums get a column instead of being written out at each use, which keeps the size linear. */
const LONGEST_REPEATED_SUM = 32;

/** Lifts the roots, and returns the form of each root and of each node that is not merely part of one longer sum. */
export function liftExpressions(table: ColumnTable, roots: readonly Expression[]): Map<Expression, Affine> {
  const order = postOrder(roots);
  const inner = innerSums(roots, order);
  const forms = new Map<Expression, Affine>();
  const of = (child: Expression) => forms.get(child) as Affine;
  const ofTerm = (term: Expression) =>
    of(term).indices.length > LONGEST_REPEATED_SUM ? columnForm(table.columnOf(of(term))) : of(term);
  for (const node of order) {
    if (inner.has(node)) continue;
    forms.set(node, node.kind === "sum" ? flatten(node, inner, ofTerm) : liftNode(table, node, of));
  }
  return forms;
}

/** The sums whose only use is as a term of another sum. */
function innerSums(roots: readonly Expression[], order: readonly Expression[]): Set<Expression> {
  const inner = new Set<Expression>();
  const seen = new Set(roots);
  for (const parent of order) {
    for (const child of children(parent)) {
      if (child.kind !== "sum") continue;
      if (parent.kind === "sum" && !seen.has(child)) inner.add(child);
      else inner.delete(child);
      seen.add(child);
    }
  }
  return inner;
}

function flatten(root: Expression, inner: ReadonlySet<Expression>, of: (term: Expression) => Affine): Affine {
  const parts: [Affine, number][] = [];
  const pending: [Expression, number][] = [[root, 1]];
  for (const [node, weight] of pending) {
    if (node.kind === "sum" && (node === root || inner.has(node))) {
      parts.push([constantForm(node.offset), weight]);
      for (let i = 0; i < node.terms.length; i++) pending.push([node.terms[i], weight * node.coefficients[i]]);
    } else parts.push([of(node), weight]);
  }
  return combine(parts);
}

/** The lifted model, and the form over its columns of the model's expressions; see `liftExpressions`. */
export function lift(model: Model): LiftedModel & { readonly forms: ReadonlyMap<Expression, Affine> } {
  const { constraints, objective } = model;
  const table = new ColumnTable(
    model.columns.map(({ lower, upper, integer, sizes }) => ({ lower, upper, integer, sizes })),
  );
  const forms = liftExpressions(table, [...constraints.map((row) => row.body), objective.expression]);
  const of = (root: Expression) => forms.get(root) as Affine;
  return {
    variableCount: model.columns.length,
    columns: table.columns,
    rows: constraints.map(({ name, body, lower, upper }) => rowOf(name, of(body), lower, upper)),
    objective: combine([[of(objective.expression), objective.sense === "maximize" ? -1 : 1]]),
    forms,
  };
}
