// Made-up models of any length.
import type { ProductProblem } from "@discreta/product-design";
import { exp, Model, sum } from "@discreta/solver";

/** Each rule adjusts a property that the one before it set. */
export function ruleChain(rules: number): ProductProblem {
  const lines = Array.from(
    { length: rules },
    (_, k) => `if a >= ${(k + 1) / (rules + 2)} and p <= ${k + 5} then\n  p = p + b\nelse\n  p = p - 0.5 * c\nend`,
  );
  return {
    ingredients: ["a", "b", "c"].map((name, i) => ({ name, cost: 3 - i })),
    targets: [{ property: "p", min: 1 }],
    model: `p = a\n${lines.join("\n")}\n`,
  };
}

/** A nonlinear tracking problem, with a state and a bounded control at each step. */
export function controlProblem(variables: number): Model {
  const model = new Model("control");
  const steps = variables / 2;
  const x = Array.from({ length: steps }, (_, k) => model.continuous(`x${k}`, { lower: -2, upper: 2 }));
  const u = x.map((_, k) => model.continuous(`u${k}`, { lower: -1, upper: 1 }));
  model.require(x[0].eq(1));
  for (let k = 1; k < steps; k++) model.require(x[k].eq(x[k - 1].plus(u[k].minus(x[k - 1].pow(3)).times(0.1))));
  model.minimize(
    sum(
      x.map((state, k) =>
        state
          .minus(1.2 * Math.sin(k / 25))
          .pow(2)
          .plus(exp(u[k]).times(0.01)),
      ),
    ),
  );
  return model;
}

/** Scalar GAMS with a ratio, a big-M and a product in turn. */
export function gamsChain(equations: number): string {
  const each = (text: (k: number) => string) => Array.from({ length: equations }, (_, k) => text(k));
  const row = (k: number) => [`x${k}/x${k + 1} =l= 2`, `x${k} =l= 2 + 1000*y${k}`, `x${k}*x${k + 1} =g= 3`][k % 3];
  const binaries = each((k) => `y${k}`).filter((_, k) => k % 3 === 1);
  return `Variables z, x${equations}, ${each((k) => `x${k}`).join(",\n")};
Binary Variables ${binaries.join(",\n")};
Equations cost, ${each((k) => `e${k}`).join(",\n")};
cost.. z =e= ${each((k) => `x${k}`).join("\n+ ")};
${each((k) => `e${k}.. ${row(k)}; x${k + 1}.lo = 1; x${k + 1}.up = 9;`).join("\n")}
Model m /all/; Solve m using minlp minimizing z;`;
}
