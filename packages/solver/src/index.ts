export * from "./discrete/index.js";
export * from "./disjunctive/index.js";
export * from "./milp/index.js";
export * from "./minlp/index.js";
export * from "./model/index.js";
export * from "./nlp/index.js";
export * from "./presolve/propagation/index.js";
export * from "./solve.js";
