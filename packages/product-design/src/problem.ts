export interface Ingredient {
  readonly name: string;
  /** For one unit of it. */
  readonly cost: number;
  /** Its least and greatest fraction. Defaults: 0 and 1. */
  readonly min?: number;
  readonly max?: number;
  /** Its fraction is 0 or at least this. */
  readonly minIfUsed?: number;
  /** The further numbers that `mix` can weigh. */
  readonly columns?: Readonly<Record<string, number | undefined>>;
}

export interface Target {
  readonly property: string;
  readonly min?: number;
  readonly max?: number;
}

export interface ProductProblem {
  readonly ingredients: readonly Ingredient[];
  readonly targets: readonly Target[];
  /** The text of the property model. */
  readonly model: string;
  readonly maxIngredients?: number;
  /** A property. With neither, the cost is minimised. */
  readonly minimize?: string;
  readonly maximize?: string;
  readonly currency?: string;
}

export interface DesignRow {
  readonly ingredient: string;
  readonly fraction: number;
}

/** Targets and limits hold to this, relative to the larger of 1 and the limit. */
export const LIMIT_TOLERANCE = 1e-9;
/** Typed fractions such as 0.333333 may miss a total of 1 by this. */
export const TOTAL_TOLERANCE = 2e-6;

export function columnOf(
  { cost, min = 0, max = 1, minIfUsed = 0, columns = {} }: Ingredient,
  column: string,
): number | undefined {
  return Object.hasOwn(columns, column)
    ? columns[column]
    : new Map(Object.entries({ cost, min, max, min_if_used: minIfUsed })).get(column);
}
