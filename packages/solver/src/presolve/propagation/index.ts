export type { Interval } from "../../model/interval/arithmetic.js";
export { type Box, boxOf, type MutableBox, type Range, rangeOf, rangesOf } from "../../model/interval/range.js";
export type { PropagationOptions } from "./lifted-propagator.js";
export { Propagator, type Tightening, type TightenOptions, tightenBounds, withBounds } from "./tighten.js";
