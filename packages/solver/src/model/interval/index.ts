export {
  add,
  applyFunction,
  contains,
  divide,
  type Interval,
  intersect,
  interval,
  isEmpty,
  multiply,
  power,
  scale,
} from "./arithmetic.js";
export { type Box, boxOf, type MutableBox, nodeRanges, type Range, rangeOf, rangeOfNode, rangesOf } from "./range.js";
