export { solveInBackground } from "./background.js";
export { addDomainCommands, runDomain } from "./commands/index.js";
export { type BundledDataset, bundledDatasets, locateDataset } from "./datasets.js";
export { type Domain, type DomainFlag, type DomainOptions, type OnWarning, readProblem } from "./domain.js";
export {
  COST_COLUMNS,
  type CostLaw,
  costLawOf,
  mergeSizes,
  type PlantLabels,
  type PricedSize,
  type Product,
  plantLabelsOf,
  priceOf,
  STEP_COLUMNS,
  shortfall,
} from "./equipment.js";
export { EXIT, exitCodeOf, UsageError } from "./exit-codes.js";
export { addSearchFlags, countFlag, DISCRETE_FLAGS, jsonFlag, type SearchFlags } from "./flags.js";
export { formatNumber, formatPercent, plural } from "./format.js";
export { type Content, html, type Markup } from "./html/markup.js";
export { type Report, type ReportSection, renderReport, tableSection } from "./html/page.js";
export { colourOf } from "./html/palette.js";
export { checkedOptions, type DiscreteDomainOptions, impliedMilp } from "./options.js";
export { checkOutputs, writeWhole } from "./output.js";
export { clipped, flowsheetSection } from "./plant-figures/flowsheet.js";
export { ganttSection } from "./plant-figures/gantt.js";
export {
  locateFaults,
  numberFaults,
  type ProblemFault,
  referenceFaults,
  repeatFaults,
  throwFaults,
} from "./problem-faults.js";
export { createProgram, isUsersError, runProgram, version, warn } from "./program.js";
export { interruptible, showStatus, watched } from "./progress.js";
export { rankedResult } from "./ranked-result.js";
export type { ResultTable } from "./result-table.js";
export { type ObjectiveLabel, resultVerdict, verdictText } from "./summary.js";
export { runSweepJob, type SweepJob, type SweepOutcome } from "./sweep/job.js";
export { runSweep } from "./sweep/pool.js";
export { print, printJson, tell, textTable } from "./terminal.js";
