import { bundledDatasets, jsonFlag, print, printJson, textTable } from "@discreta/command";
import type { Command } from "commander";

export function addDatasets(program: Command): void {
  program
    .command("datasets")
    .description("list the bundled datasets")
    .addOption(jsonFlag())
    .action(({ json }: { json?: boolean }) => {
      const datasets = bundledDatasets();
      const columns = [{ name: "command" }, { name: "dataset" }, { name: "about" }];
      if (json) printJson({ datasets });
      else
        print(
          textTable({
            name: "datasets",
            title: "Bundled datasets",
            columns,
            rows: datasets.map(({ domain, name, about }) => [domain, name, about]),
          }),
        );
    });
}
