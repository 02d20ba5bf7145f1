export { CompiledFunctions, type CompileOptions } from "./compiled-functions.js";
export type { Pattern } from "./pattern.js";
