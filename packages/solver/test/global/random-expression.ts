import { abs, atan, constant, cos, exp, log, sin, weightedSum } from "@discreta/solver";

const EXPONENTS = [2, 2, 3, 4, 5, -1, -2, -3, 0.5, 1.5, -0.5, 0.6];

/** An expression that may hold any operation, defined or not. */
export function randomExpression(random, variables, depth) {
  if (depth === 0) return random.pick(variables);
  const child = () => randomExpression(random, variables, random.whole(0, depth - 1));
  const weight = () => random.pick([-3, -2, -1, -0.3, 0.1, 0.5, 1, 2]);
  return random.pick([
    () => weightedSum([weight(), weight()], [child(), child()], random.whole(-2, 2)),
    () => weightedSum([weight(), weight()], [child(), child()]),
    () => child().times(child()),
    () => child().times(child()),
    () => child().over(child()),
    () => child().pow(random.pick(EXPONENTS)),
    () => child().pow(random.pick(EXPONENTS)),
    () => random.pick([child(), constant(2)]).pow(random.pick(variables)),
    () => random.pick([exp, log, abs])(child()),
    () => random.pick([sin, cos, atan])(child()),
  ])();
}

/** A value in the range, often an end or a whole number, where faults hide. */
export function sampleIn(random, lower, upper) {
  const from = Math.max(lower, Math.min(-20, upper - 1));
  const to = Math.min(upper, Math.max(20, lower + 1));
  const inside = random.between(from, to);
  return Math.min(to, Math.max(from, random.pick([from, to, Math.round(inside), inside, inside, inside])));
}
