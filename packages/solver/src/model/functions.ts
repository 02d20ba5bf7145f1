/** The functions of one argument that an expression can call. */
export const FUNCTIONS = {
  exp: Math.exp,
  log: Math.log,
  abs: Math.abs,
  sin: Math.sin,
  cos: Math.cos,
  atan: Math.atan,
} as const;

export type FunctionName = keyof typeof FUNCTIONS;
