export type { ConvexOptions } from "./convex/approximation.js";
export { firstMasterBounds } from "./convex/first-bounds.js";
