import type { BatchPlantProblem } from "@discreta/batch-plant";
import type { MultipurposeProblem } from "@discreta/multipurpose-batch";
import { type CsvCell, csvFile, type Dataset } from "@discreta/tables";

function tableOf(rows: readonly object[], nameColumn = "name"): string {
  const header = Object.keys(rows[0]).map((key) =>
    key === "name" ? nameColumn : key.replace(/[A-Z]/g, "_$&").toLowerCase(),
  );
  return csvFile(
    header,
    rows.map((row): CsvCell[] => Object.values(row)),
  );
}

/** A generated plant as the CSV files that a user would have. */
export function plantFiles(plant: BatchPlantProblem | MultipurposeProblem): Dataset {
  const equipment: Record<string, string> =
    "stages" in plant
      ? { "stages.csv": tableOf(plant.stages, "stage") }
      : { "units.csv": tableOf(plant.units, "unit") };
  const files = {
    ...equipment,
    "products.csv": tableOf(plant.products, "product"),
    "recipes.csv": tableOf(plant.recipes),
    "sizes.csv": tableOf(plant.sizes ?? []),
    "settings.csv": tableOf([{ setting: "horizon", value: plant.horizon }]),
  };
  return { folder: "generated", files };
}
