export type BenchCell = string | number | null;

function show(cell: BenchCell): string {
  if (typeof cell !== "number") return cell ?? "–";
  return cell.toLocaleString(
    "en-US",
    Math.abs(cell) >= 100 ? { maximumFractionDigits: 2 } : { maximumSignificantDigits: 3 },
  );
}

/** Prints a Markdown table's head, and returns the function that prints each row as it is measured. */
export function startTable(title: string, columns: readonly string[]): (...cells: BenchCell[]) => void {
  const row = (...cells: BenchCell[]) => console.log(`| ${cells.map(show).join(" | ")} |`);
  console.log(`\n### ${title}\n`);
  row(...columns);
  row(...columns.map(() => "---"));
  return row;
}
