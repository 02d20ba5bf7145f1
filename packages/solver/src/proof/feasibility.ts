// Judges a point against a model as it was given, by plain evaluation. Integers and fixed values are put in first, and
// what is left of a row is measured against itself. So neither a big M nor a small unit can excuse a violation.
import { nodeValues, type Point, valuesInOrder } from "../model/evaluate.js";
import type { Expression, Variable } from "../model/expression.js";
import { decompose, postOrder, totalAt, variablesOf } from "../model/graph.js";
import { Magnitudes } from "../model/magnitudes/magnitudes.js";
import { type Column, isSettled, type Model } from "../model/model.js";
import { spreadOf, type Values } from "./spread.js";
import { FEASIBILITY_TOLERANCE, FINEST_GRAIN, ROUNDING } from "./tolerances.js";

export interface Violation {
  /** The variable or constraint at fault, or "objective". */
  readonly name: string;
  /** Infinite where an expression is undefined. */
  readonly amount: number;
}

interface Term {
  readonly node: Expression;
  readonly weight: number;
}

/** A row's terms: those that a free continuous variable moves, and those that none does. */
interface Parts {
  readonly moving: readonly Term[];
  readonly settled: readonly Term[];
}

const isDiscrete = ({ integer, sizes }: Column) => integer || sizes !== undefined;

const excessOf = (value: number, lower: number, upper: number) =>
  Number.isFinite(value) ? Math.max(lower - value, value - upper) : Infinity;

/** Judges many points of one model, which must not change meanwhile. */
export class Judge {
  readonly #parts: Parts[] = [];
  /** All of the model's expressions, each after its children. */
  #nodes: readonly Expression[] | undefined;
  #magnitudes: Magnitudes | undefined;

  constructor(readonly model: Model) {}

  /** What the point breaks. Integers and standard sizes must be exact. */
  violations(point: Point, tolerance = FEASIBILITY_TOLERANCE): Violation[] {
    return [...this.#faults(point, tolerance)];
  }

  accepts(point: Point, tolerance = FEASIBILITY_TOLERANCE): boolean {
    return this.#faults(point, tolerance).next().done === true;
  }

  /** Whether the rows hold, whatever the columns that they do not use. */
  acceptsRows(point: Point, tolerance = FEASIBILITY_TOLERANCE): boolean {
    const { constraints } = this.model;
    const values = nodeValues(
      constraints.map(({ body }) => body),
      point,
    );
    return constraints.every((_, i) => this.#rowFault(i, values, tolerance) === 0);
  }

  *#faults(point: Point, tolerance: number): Generator<Violation> {
    const { columns, constraints, objective } = this.model;
    for (const column of columns) {
      const amount = this.#columnFault(column, point[column.variable.index], tolerance);
      if (amount > 0) yield { name: column.variable.name, amount };
    }
    this.#nodes ??= postOrder([...constraints.map(({ body }) => body), objective.expression]);
    const values = valuesInOrder(this.#nodes, point);
    for (let i = 0; i < constraints.length; i++) {
      const amount = this.#rowFault(i, values, tolerance);
      if (amount > 0) yield { name: constraints[i].name, amount };
    }
    if (Number.isNaN(values.get(objective.expression))) yield { name: "objective", amount: Infinity };
  }

  /** Worked out only if some value is too near 0 to be judged by its own size. */
  get #sizes(): Magnitudes {
    this.#magnitudes ??= Magnitudes.of(this.model);
    return this.#magnitudes;
  }

  /** The size of a variable that is near 0: the smallest that the model gives it, and never more than 1. */
  #grain({ index }: Variable, value: number): number {
    const { least, most } = this.#sizes;
    return Math.max(2 ** Math.min(least[index], 0), value === 0 ? FINEST_GRAIN * 2 ** Math.min(most[index], 0) : 0);
  }

  #columnFault({ variable, lower, upper, integer, sizes }: Column, value: number, tolerance: number): number {
    const amount = excessOf(value, lower, upper);
    const excused = () =>
      integer
        ? amount <= tolerance
        : amount <= tolerance * Math.abs(value) || amount <= tolerance * this.#grain(variable, value);
    if (amount === Infinity || (amount > 0 && !excused())) return amount;
    if (sizes) return sizes.reduce((least, size) => Math.min(least, Math.abs(size - value)), Infinity);
    return integer ? Math.abs(value - Math.round(value)) : 0;
  }

  #partsOf(row: number): Parts {
    const { linear, nonlinear } = decompose(this.model.constraints[row].body);
    const { columns } = this.model;
    const moving: Term[] = [];
    const settled: Term[] = [];
    linear.forEach((weight, node) => {
      (isSettled(columns[node.index]) ? settled : moving).push({ node, weight });
    });
    nonlinear.forEach((weight, node) => {
      (variablesOf(node).every(({ index }) => isSettled(columns[index])) ? settled : moving).push({ node, weight });
    });
    return { moving, settled };
  }

  /** By how much the row is broken; 0 if that is within its tolerance. */
  #rowFault(row: number, values: Values, tolerance: number): number {
    const { body, lower, upper } = this.model.constraints[row];
    const known = (node: Expression) => values.get(node) as number;
    if (Number.isNaN(known(body))) return Infinity;
    if (body.kind === "variable" && excessOf(known(body), lower, upper) <= 0) return 0;
    this.#parts[row] ??= this.#partsOf(row);
    const parts = this.#parts[row];

    // The large terms cancel among themselves before the small ones are added, which they would otherwise swallow.
    const settled = new Map<Expression, number>();
    for (const { node } of parts.settled) settled.set(node, known(node));
    const { value: constant, rounded } = totalAt(body, settled);
    const rest = parts.moving.reduce((total, { node, weight }) => total + weight * known(node), 0);
    const amount = excessOf(rest, lower - constant, upper - constant);
    if (amount <= 0 || amount <= this.#movingAllowance(parts, values, tolerance)) return 0;
    const rounding = ROUNDING * rounded + this.#settledAllowance(parts, values, tolerance);
    if (parts.moving.length === 0 && amount > rounding) return amount;
    const size = this.#sizes.ofRow(row);
    // Even the rounding of a big M may be more than the rest of its row can bear.
    const allowed =
      Math.min(rounding, FEASIBILITY_TOLERANCE * size || rounding) +
      this.#movingAllowance(parts, values, tolerance, size);
    return amount <= allowed ? 0 : amount;
  }

  /** For rounding inside the terms. Fixed values with nothing beside them are data, to a few digits. */
  #settledAllowance({ moving, settled }: Parts, values: Values, tolerance: number): number {
    const isData = ({ index }: Variable) => moving.length === 0 && !isDiscrete(this.model.columns[index]);
    const reach = (variable: Variable) => {
      const size = Math.abs(values.get(variable) as number);
      return Math.max(ROUNDING * size, isData(variable) ? tolerance * Math.min(size, 1) : 0);
    };
    return settled.reduce((total, { node, weight }) => {
      const isExact = Number.isSafeInteger(values.get(node)) && !variablesOf(node).some(isData);
      return isExact ? total : total + Math.abs(weight) * spreadOf(node, values, reach);
    }, 0);
  }

  /**
   * A share of the largest term, but no more than its variables could move it by that share of themselves. Given the
   * row's own size, values near 0 count as their grain.
   */
  #movingAllowance({ moving }: Parts, values: Values, tolerance: number, rowSize?: number): number {
    const reach = (variable: Variable) => {
      if (isSettled(this.model.column(variable))) return 0;
      const size = Math.abs(values.get(variable) as number);
      return tolerance * (rowSize === undefined ? size : Math.max(size, this.#grain(variable, size)));
    };
    return moving.reduce((largest, { node, weight }) => {
      if (node.kind === "variable") return Math.max(largest, Math.abs(weight) * reach(node));
      const share = tolerance * Math.max(Math.abs(weight * (values.get(node) as number)), rowSize ?? 0);
      if (share <= largest) return largest;
      return Math.max(largest, Math.min(share, Math.abs(weight) * spreadOf(node, values, reach)));
    }, 0);
  }
}

/** What the point breaks. Integers and standard sizes must be exact. */
export function violations(model: Model, point: Point, tolerance = FEASIBILITY_TOLERANCE): Violation[] {
  return new Judge(model).violations(point, tolerance);
}
