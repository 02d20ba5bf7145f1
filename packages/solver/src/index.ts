export * from "./milp/index.js";
export * from "./model/index.js";
