// The paper has no numerical results. Its worked forms are solved on made-up numbers, against hand calculation.
import {
  compileProgram,
  DisjunctiveModel,
  type Expression,
  type Formula,
  REFORMULATIONS,
  type Statement,
  solveDisjunctive,
} from "@discreta/solver";
import { type Context, judged, proven, type Row, unavailable } from "./rows.js";

const named =
  (name: string): Formula =>
  (read) =>
    read(name);
const test = (name: string, is: "<=" | ">=", limit: number) => ({ left: named(name), is, right: () => limit });
const setP = (to: Formula): Statement[] => [{ set: "p", to }];
const x = (read: (name: string) => Expression) => read("x");

/** Each minimises p for x in [0, 10]; the least value is by hand. */
const FORMS: readonly (readonly [name: string, least: number, program: Statement[]])[] = [
  [
    "power cost, a ladder (3.1)",
    // E = 2x − 4 is least, −4, at x = 0, where p = 20 − 3·(2 + 4).
    2,
    [
      { set: "E", to: (read) => x(read).times(2).minus(4) },
      {
        branches: [
          {
            when: test("E", ">=", 8),
            run: setP((read) => x(read).pow(2).minus(x(read).times(7)).plus(read("E")).plus(12)),
          },
          { when: test("E", "<=", 2), run: setP((read) => read("E").minus(2).times(3).plus(20)) },
        ],
        otherwise: setP(() => 20),
      },
    ],
  ],
  // Up to x = 4, p = x + (x − 3)² is least at x = 2.5.
  [
    "a missing else (3.2.1)",
    2.75,
    [
      ...setP(x),
      { branches: [{ when: test("p", "<=", 4), run: setP((read) => read("p").plus(x(read).minus(3).pow(2))) }] },
    ],
  ],
  [
    "a sequence (3.2.1)",
    -3,
    [
      {
        branches: [{ when: test("x", "<=", 5), run: setP((read) => x(read).pow(2)) }],
        otherwise: setP((read) => x(read).neg()),
      },
      { branches: [{ when: test("p", ">=", 9), run: setP(() => 9) }] },
      { branches: [{ when: test("p", "<=", -3), run: setP(() => -3) }] },
    ],
  ],
  [
    "several conditions (3.2.2)",
    1,
    [
      {
        branches: [
          {
            when: { or: [{ and: [test("x", ">=", 2), test("x", "<=", 4)] }, test("x", ">=", 9)] },
            run: setP((read) => x(read).minus(5).pow(2)),
          },
        ],
        otherwise: setP(() => 3),
      },
    ],
  ],
  [
    "nesting (3.2.3)",
    -7,
    [
      {
        branches: [
          {
            when: test("x", ">=", 3),
            run: [{ branches: [{ when: test("x", "<=", 7), run: setP((read) => x(read).neg()) }], otherwise: setP(x) }],
          },
        ],
        otherwise: setP(() => 0),
      },
    ],
  ],
];

export async function* agarwal({ signal }: Context): AsyncGenerator<Row> {
  for (const [name, least, program] of FORMS) {
    const gdp = new DisjunctiveModel();
    const input = gdp.model.continuous("x", { lower: 0, upper: 10 });
    gdp.model.minimize(compileProgram(gdp, [{ set: "x", to: () => input }, ...program]).values.get("p") as Expression);
    const found: (number | null)[] = [];
    for (const reformulation of REFORMULATIONS)
      found.push(proven(await solveDisjunctive(gdp, { signal, reformulation })));
    const agrees = found.every((value) => value !== null && Math.abs(value - least) < 1e-5);
    yield judged(
      `${name}: True-False, big-M and hull, on made-up numbers`,
      `exact (${least} by hand)`,
      found.map((value) => value && Number(value.toFixed(5))).join(", "),
      agrees,
    );
  }
  yield unavailable(
    "the product of section 4",
    null,
    "The paper gives neither data nor results. The made-up dataset coating has the same chain of rules.",
  );
}
