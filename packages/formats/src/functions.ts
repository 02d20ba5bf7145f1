// The functions of the file formats, in terms of the solver's few.
import { abs, atan, cos, type Expression, exp, log, sin, sqrt } from "@discreta/solver";

export const UNARY: Readonly<Record<string, (x: Expression) => Expression>> = {
  exp,
  log,
  abs,
  sin,
  cos,
  sqrt,
  arctan: atan,
  sqr: (x) => x.pow(2),
  log10: (x) => log(x).over(Math.LN10),
  log2: (x) => log(x).over(Math.LN2),
  tan: (x) => sin(x).over(cos(x)),
  sinh: (x) => exp(x).minus(exp(x.neg())).over(2),
  cosh: (x) => exp(x).plus(exp(x.neg())).over(2),
  tanh: (x) => exp(x.times(2)).plus(1).pow(-1).times(-2).plus(1),
  sigmoid: (x) => exp(x.neg()).plus(1).pow(-1),
};
