export type { ConvexOptions } from "./convex/approximation.js";
