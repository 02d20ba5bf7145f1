/** The model, or an option, is not something that the solver can take. The message says what to change. */
export class ModelError extends Error {
  override name = "ModelError";
}

/** A reformulation or relaxation needs a finite bound that the model neither gives nor implies. */
export class MissingBoundError extends ModelError {
  override name = "MissingBoundError";

  constructor(
    readonly variable: string,
    readonly side: "lower" | "upper",
    neededFor: string,
  ) {
    super(`Variable "${variable}" needs a finite ${side} bound for ${neededFor}.`);
  }
}
