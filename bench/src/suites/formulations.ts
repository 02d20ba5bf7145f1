// Each linearisation under each search, on the cases of Grossmann, Voudouris and Ghattas.
import * as batchPlant from "@discreta/batch-plant";
import type { DiscreteDomainOptions } from "@discreta/command";
import * as multipurpose from "@discreta/multipurpose-batch";
import { type DesignResult, LINEARISATIONS, type Model, ModelError, relaxationBound } from "@discreta/solver";
import * as truss from "@discreta/truss";
import { startTable } from "../table.js";

const SEARCHES = ["highs", "sos1", "three-step"] as const;

interface Package<Problem> {
  read(name: string): Promise<Problem>;
  formulate(problem: Problem, options: DiscreteDomainOptions): Model;
  solve(problem: Problem, options: DiscreteDomainOptions): Promise<DesignResult<unknown, unknown>>;
}

export async function run(): Promise<void> {
  const row = startTable("Formulation and search: nodes, and seconds", [
    "Case",
    "Linearisation",
    "Rows",
    "LP bound",
    ...SEARCHES,
  ]);
  const measure = async <Problem>({ read, formulate, solve }: Package<Problem>, name: string) => {
    const problem = await read(name);
    for (const linearisation of LINEARISATIONS) {
      try {
        const model = formulate(problem, { linearisation });
        const bound = await relaxationBound(model);
        const cells = [];
        for (const search of SEARCHES) {
          const { status, stats } = await solve(problem, { linearisation, search });
          cells.push(`${stats.nodes}, ${stats.seconds.toFixed(2)}${status === "optimal" ? "" : ` (${status})`}`);
        }
        row(name, linearisation, model.constraints.length, bound, ...cells);
      } catch (error) {
        // Torres does not apply to equalities.
        if (!(error instanceof ModelError && linearisation === "torres")) throw error;
      }
    }
  };
  await measure(batchPlant, "five-products");
  await measure(truss, "five-bar-fan");
  await measure(truss, "ten-bar-topology");
  await measure(multipurpose, "four-products");
}
