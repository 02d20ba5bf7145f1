import type { LiftedModel } from "../../presolve/propagation/lifted.js";

/** column = x·y. In a square the two factors are the same. */
export interface Product {
  readonly column: number;
  readonly x: number;
  readonly y: number;
}

export function productsIn({ columns }: LiftedModel): Product[] {
  return columns.flatMap(({ definition }, column) => {
    if (definition?.kind === "product") return { column, x: definition.x, y: definition.y };
    return definition?.kind === "power" && definition.exponent === 2
      ? { column, x: definition.x, y: definition.x }
      : [];
  });
}
