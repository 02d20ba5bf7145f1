// Each continuous form against enumerating the feed trays of the distillation column.
import { runDiscreta } from "../measure.js";
import { startTable } from "../table.js";

export async function run(): Promise<void> {
  const { rows } = runDiscreta<{ rows: { case: string; computed: number; seconds?: number }[] }>([
    "reproduce",
    "stein",
  ]).result;
  const timed = rows.flatMap(({ seconds, ...rest }) => (seconds === undefined ? [] : { seconds, ...rest }));
  const row = startTable("The column's feed tray", ["Method", "Tray", "Seconds", "Share of enumeration's time"]);
  for (const one of timed)
    row(one.case.replace(/^column, |: feed tray$/g, ""), one.computed, one.seconds, one.seconds / timed[0].seconds);
}
