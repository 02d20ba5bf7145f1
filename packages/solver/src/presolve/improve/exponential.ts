// With x = exp(X), a posynomial is convex and a monomial's logarithm is linear (Duffin, Peterson and Zener, 1967). A
// signomial row with one term of its own sign divides by it into "posynomial ≤ 1". Positive variables that rows tie
// together are transformed together, and only if that leaves every one of those rows with a convex side.
import { Curvatures, sumOf } from "../../model/curvature/curvature.js";
import { type Expression, exp, log, type Relation, sum, type Variable } from "../../model/expression.js";
import { variablesOf } from "../../model/graph.js";
import { boxOf } from "../../model/interval/range.js";
import type { Model } from "../../model/model.js";
import { type PowerTerm, product, signomialOf } from "./signomials.js";
import { difficulty, type Step } from "./step.js";

type IsPositive = (variable: Variable) => boolean;

const logOf = ({ coefficient, powers }: PowerTerm) => sumOf(powers, Math.log(Math.abs(coefficient)));

function written(term: PowerTerm, isPositive: IsPositive): Expression {
  const own = [...term.powers].filter(([x]) => isPositive(x));
  const curved =
    own.length > 0
      ? exp(logOf({ ...term, powers: new Map(own) })).times(Math.sign(term.coefficient))
      : sum([term.coefficient]);
  return [...term.powers].filter(([x]) => !isPositive(x)).reduce((all, [x, power]) => all.times(x.pow(power)), curved);
}

function transformed(
  row: Relation,
  curvatures: Curvatures,
  isPositive: IsPositive,
  divides: boolean,
): Relation | undefined {
  const { body, lower, upper } = row;
  if (lower !== upper && lower > -Infinity === upper < Infinity) return undefined;
  const sign = upper < Infinity ? 1 : -1;
  const terms = signomialOf(body.minus(sign > 0 ? upper : lower).times(sign), curvatures.range)?.filter(
    ({ coefficient }) => coefficient !== 0,
  );
  if (!terms) return undefined;
  const limited = (left: Expression, limit: number) => (lower === upper ? left.eq(limit) : left.le(limit));
  const [above, below] = [1, -1].map((side) => terms.filter(({ coefficient }) => side * coefficient > 0));
  const [many, [one, ...others]] = below.length !== 1 && lower === upper ? [below, above] : [above, below];
  if (
    divides &&
    one &&
    others.length === 0 &&
    many.length > 0 &&
    terms.every(({ powers }) => [...powers.keys()].every(isPositive))
  ) {
    const exponents = many.map((term) => logOf(product(term, one, -1)));
    return exponents.length === 1 ? limited(exponents[0], 0) : limited(sum(exponents.map(exp)), 1);
  }
  return limited(sum(terms.map((term) => written(term, isPositive))), 0);
}

/** The sets of rows that share positive variables, with those variables. */
function components(rows: readonly Relation[], isPositive: IsPositive): { rows: number[]; variables: Variable[] }[] {
  const variables = rows.map(({ body }) => variablesOf(body).filter(isPositive));
  const users = new Map<Variable, number[]>();
  for (const [i, own] of variables.entries()) for (const x of own) if (!users.get(x)?.push(i)) users.set(x, [i]);
  return [...users.keys()].flatMap((first) => {
    if (!users.has(first)) return [];
    const [reached, found] = [new Set([first]), new Set<number>()];
    for (const x of reached) {
      for (const i of users.get(x) ?? [])
        if (found.size < found.add(i).size) for (const other of variables[i]) reached.add(other);
      users.delete(x);
    }
    return { rows: [...found], variables: [...reached] };
  });
}

export function transformExponentially(given: Model): Step {
  const { sense, expression } = given.objective;
  const isPositive = (x: Variable) => x !== expression && !given.column(x).integer && given.column(x).lower > 0;
  const sign = sense === "minimize" ? 1 : -1;
  const goal = expression.times(sign).le(0);
  const rows: Relation[] = [...given.constraints, goal];
  const box = boxOf(given);
  const logBox = { lower: box.lower.slice(), upper: box.upper.slice() };
  for (const { variable: x, lower, upper } of given.columns)
    if (isPositive(x)) [logBox.lower[x.index], logBox.upper[x.index]] = [Math.log(lower), Math.log(upper)];
  const [before, after] = [new Curvatures(box), new Curvatures(logBox)];

  const moved: Variable[] = [];
  const changes: string[] = [];
  for (const component of components(rows, isPositive)) {
    if (component.rows.every((i) => difficulty(rows[i], before) < 3)) continue;
    const results = component.rows.map((i) => transformed(rows[i], before, isPositive, i < given.constraints.length));
    if (!results.every((row) => row !== undefined && difficulty(row, after) < 3)) continue;
    for (const [k, i] of component.rows.entries()) rows[i] = results[k] as Relation;
    for (const x of component.variables) moved.push(x);
    changes.push(
      `${component.variables.map(({ name }) => name).join(", ")} became exponentials of their logarithms, which gives each of their ${component.rows.length} rows a convex side.`,
    );
  }
  const model = given.copy(given.constraints.map(({ name }, i) => ({ ...rows[i], name })));
  if (rows[rows.length - 1] !== goal) model.setObjective(sense, rows[rows.length - 1].body.times(sign));
  for (const x of moved) {
    const { start = 0 } = given.column(x);
    model.update(x, {
      lower: logBox.lower[x.index],
      upper: logBox.upper[x.index],
      start: start > 0 ? Math.log(start) : undefined,
    });
  }
  return { model, changes, recast: moved.map((x) => ({ variable: x, forward: log(x), back: exp(x), prefix: "log_" })) };
}
