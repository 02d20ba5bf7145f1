import * as plant from "@discreta/batch-plant";
import * as multipurpose from "@discreta/multipurpose-batch";
import { type Model, relaxationBound } from "@discreta/solver";
import * as truss from "@discreta/truss";
import { type Context, figure, figures, judged, proven, type Row, unavailable } from "./rows.js";

const FAN =
  "The paper's figure is lost, and two bars are assumed evenly spaced. On that fan its design passes, and a lighter one is proven.";
const COUNT =
  "The paper does not list its rows. Ours has one for each product and stage, one for each choice, and the horizon.";
const SIZING = {
  "ten-bar-42": "5490.738",
  "ten-bar-64": "5067.331",
  "twenty-five-bar": "484.854",
  "fifty-two-bar": "1902.605",
  "seventy-two-bar-32": "385.543",
  "seventy-two-bar-aisc": "389.334",
};

const binariesOf = (model: Model) => model.columns.filter(({ integer }) => integer).length;

async function* batchPlant({ signal }: Context): AsyncGenerator<Row> {
  const problem = await plant.read("five-products");
  const [continuous, rounded, best] = [
    await plant.solve(problem, { signal, method: "continuous" }),
    await plant.solve(problem, { signal, method: "round-up" }),
    await plant.solve(problem, { signal, method: "rb" }),
  ];
  const sizes = ({ design }: plant.BatchPlantResult) => design.map(({ size }) => size);
  yield figure("five-products, continuous: cost", "231489.6", continuous.objective);
  yield figures(
    "five-products, continuous: sizes",
    [6017.6, 3483.6, 3960.9, 4823.4, 4646.5, 3885.5],
    sizes(continuous),
    0.2,
  );
  yield figure("five-products, rounded up: cost", "255886.2", rounded.objective);
  yield figure("five-products, RB: cost", "238650.24", proven(best));
  yield figures("five-products, RB: sizes", [5860, 3750, 3750, 5860, 4500, 4500], sizes(best), 0);
  yield figure(
    "five-products, rounded up: per cent over RB",
    "7.2",
    100 * (Number(rounded.objective) / Number(best.objective) - 1),
  );
  const model = plant.formulate(problem);
  yield figures(
    "five-products, RB: binaries, continuous, rows",
    [30, 5, 37],
    [binariesOf(model), model.columns.length - binariesOf(model), model.constraints.length],
    0,
    COUNT,
  );
}

async function* trusses({ signal }: Context): AsyncGenerator<Row> {
  const areas = ({ design }: truss.TrussResult) => design.map(({ area }) => area);
  const fan = await truss.read("five-bar-fan");
  yield figure(
    "five-bar-fan, continuous: weight",
    "146.25",
    (await truss.solve(fan, { signal, method: "continuous" })).objective,
  );
  yield figure(
    "five-bar-fan, rounded up: weight",
    "172.97",
    (await truss.solve(fan, { signal, method: "round-up" })).objective,
  );
  const best = await truss.solve(fan, { signal, method: "rst" });
  yield figure("five-bar-fan, RST: weight", "172.18", proven(best), { excuse: FAN });
  yield figures("five-bar-fan, RST: areas", [8, 0, 0, 2, 6], areas(best), 0, FAN);
  const theirs = truss.evaluate(
    fan,
    best.design.map(({ group }, g) => ({ group, area: [8, 0, 0, 2, 6][g] })),
  );
  yield figure("five-bar-fan, the published design: weight", "172.18", theirs.feasible ? theirs.objective : null);

  const tenBar = await truss.read("ten-bar-topology");
  const topology = await truss.solve(tenBar, { signal, method: "rst" });
  yield figure("ten-bar-topology, RST: weight", "1636.4", proven(topology));
  yield figures("ten-bar-topology, RST: areas", [8, 0, 8, 4, 0, 0, 6, 6, 6, 0], areas(topology), 0);
  yield figure("ten-bar-topology, RST: binaries", "110", binariesOf(truss.formulate(tenBar)));
  const [hull, glover] = [
    await relaxationBound(truss.formulate(tenBar)),
    await relaxationBound(truss.formulate(tenBar, { linearisation: "glover" })),
  ];
  yield judged(
    "ten-bar-topology: LP bounds of R2 and of Glover's form",
    "R2 is at least as tight",
    `${hull?.toFixed(2)} and ${glover?.toFixed(2)}`,
    Number(hull) >= Number(glover) - 1e-6,
  );

  for (const [name, weight] of Object.entries(SIZING))
    yield figure(
      `${name} (sizing literature): weight`,
      weight,
      proven(await truss.solve(await truss.read(name), { signal })),
    );
  const large = await truss.solve(await truss.read("two-hundred-bar"), { signal, timeLimit: 5 });
  yield figure("two-hundred-bar (sizing literature): weight", "27190.478", large.objective, {
    excuse: "Neither design is proven. Ours is the best after 5 seconds.",
  });
}

export async function* grossmann(context: Context): AsyncGenerator<Row> {
  yield* batchPlant(context);
  yield* trusses(context);
  const madeUp = proven(
    await multipurpose.solve(await multipurpose.read("four-products"), { signal: context.signal, method: "rmb" }),
  );
  yield unavailable(
    "multi-route plant, RMB: cost",
    124500,
    `The recipes and costs of Faqir and Karimi (1990) are not available. The made-up four-products, of the same shape, costs ${madeUp?.toFixed(2)}.`,
  );
}
