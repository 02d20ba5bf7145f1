import { Model, sum } from "@discreta/solver";
import fc from "fast-check";

const whole = (min, max) => fc.integer({ min, max });
const sizes = fc.uniqueArray(whole(-2, 6), { minLength: 1, maxLength: 4 });

/** Σᵢ (aᵢ·xᵢ + bᵢ·xᵢ²)·v + c·v + Σᵢ dᵢ·xᵢ + e·x₀·x₁·v, in three sizes and one state. */
const form = fc.record({
  a: fc.array(fc.oneof(fc.constant(0), whole(-3, 3)), { minLength: 3, maxLength: 3 }),
  b: fc.array(fc.constantFrom(0, 0, 0, 1, -1), { minLength: 3, maxLength: 3 }),
  c: whole(-2, 2),
  d: fc.array(fc.oneof(fc.constant(0), whole(-4, 4)), { minLength: 3, maxLength: 3 }),
  e: fc.constantFrom(0, 0, 0, 0, 1, -1),
  /** Keeps only one size, which makes the row one for R1. */
  only: fc.constantFrom(-1, -1, 0, 1, 2),
});

export const randomCase = (relations) =>
  fc.record({
    sizes: fc.tuple(sizes, sizes, sizes),
    range: fc.tuple(whole(-4, 1), whole(2, 6)),
    rows: fc.array(fc.record({ form, relation: fc.constantFrom(...relations), limit: whole(-12, 12) }), {
      maxLength: 3,
    }),
    goal: form,
    sense: fc.constantFrom("minimize", "maximize"),
  });

const uses = ({ only }, i) => only < 0 || only === i;

/** `unit` is that of the state, and `rowUnit` that of the rows. */
export function build(data, unit = 1, rowUnit = 1) {
  const model = new Model();
  const x = data.sizes.map((list, i) => model.standardSize(`x${i}`, list));
  const v = model.continuous("v", { lower: data.range[0] * unit, upper: data.range[1] * unit }).over(unit);
  const expression = (f) =>
    sum([
      v.times(f.c),
      f.only < 0 ? x[0].times(x[1]).times(v).times(f.e) : 0,
      ...x.map((size, i) => {
        const factor = size.times(f.a[i]).plus(size.pow(2).times(f.b[i]));
        return uses(f, i) ? factor.times(v).plus(size.times(f.d[i])) : 0;
      }),
    ]);
  for (const { form, relation, limit } of data.rows) {
    model.require(
      expression(form)
        .times(rowUnit)
        [relation](limit * rowUnit),
    );
  }
  model.setObjective(data.sense, expression(data.goal));
  return { model, x };
}

function line(f, x) {
  const total = (term) => x.reduce((all, size, i) => all + (uses(f, i) ? term(size, i) : 0), 0);
  const slope = f.c + total((size, i) => f.a[i] * size + f.b[i] * size ** 2) + (f.only < 0 ? f.e * x[0] * x[1] : 0);
  return [slope, total((size, i) => f.d[i] * size)];
}

/** Every feasible choice of sizes with its best objective, best first. With the sizes fixed, v has an interval. */
export function exhaustive(data) {
  const sign = data.sense === "minimize" ? 1 : -1;
  const all = data.sizes.reduce((heads, list) => heads.flatMap((head) => list.map((size) => [...head, size])), [[]]);
  const found = all.flatMap((x) => {
    let [least, most] = data.range;
    for (const { form, relation, limit } of data.rows) {
      const [slope, offset] = line(form, x);
      for (const side of { le: [1], ge: [-1], eq: [1, -1] }[relation]) {
        if (slope === 0 && side * (offset - limit) > 0) return [];
        if (side * slope > 0) most = Math.min(most, (limit - offset) / slope);
        if (side * slope < 0) least = Math.max(least, (limit - offset) / slope);
      }
    }
    const [slope, offset] = line(data.goal, x);
    return least > most ? [] : [{ x, objective: offset + slope * (sign * slope > 0 ? least : most) }];
  });
  return found.sort((a, b) => sign * (a.objective - b.objective));
}
