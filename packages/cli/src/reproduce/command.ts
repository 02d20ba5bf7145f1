import {
  checkOutputs,
  EXIT,
  html,
  interruptible,
  jsonFlag,
  print,
  printJson,
  type ResultTable,
  renderReport,
  showStatus,
  tableSection,
  tell,
  textTable,
  writeWhole,
} from "@discreta/command";
import { Argument, type Command } from "commander";
import { agarwal } from "./agarwal.js";
import { amarger } from "./amarger.js";
import { grossmann } from "./grossmann.js";
import { quesada } from "./quesada.js";
import type { Paper, Row } from "./rows.js";
import { stein } from "./stein.js";

const PAPERS: Readonly<Record<string, readonly [title: string, rows: Paper]>> = {
  grossmann: ["Grossmann, Voudouris and Ghattas (1991): standard sizes", grossmann],
  agarwal: ["Agarwal (2015): True-False and if/else", agarwal],
  amarger: ["Amarger, Biegler and Grossmann (1990): automatic reformulation", amarger],
  stein: ["Stein, Oldenburg and Marquardt (2004): continuous reformulations", stein],
  quesada: ["Quesada and Grossmann (1991): LP/NLP branch and bound", quesada],
};

interface Flags {
  readonly json?: boolean;
  readonly report?: string;
  readonly minlplib?: string;
}

type PaperRow = Row & { readonly paper: string };

function tableOf(paper: string, rows: readonly PaperRow[]): { table: ResultTable; notes: string[] } {
  const own = rows.filter((row) => row.paper === paper);
  const notes = [...new Set(own.flatMap(({ note }) => note ?? []))];
  const verdictOf = ({ verdict, note }: Row) => (note ? `${verdict} [${notes.indexOf(note) + 1}]` : verdict);
  const columns = ["case", "published", "computed", "verdict"].map((name) => ({ name }));
  const table = {
    name: paper,
    title: PAPERS[paper][0],
    columns,
    rows: own.map((row) => [row.case, row.published, row.computed, verdictOf(row)]),
  };
  return { table, notes: notes.map((note, k) => `[${k + 1}] ${note}`) };
}

async function reproduce(asked: readonly string[], { json, report, minlplib }: Flags): Promise<void> {
  checkOutputs([report], []);
  const papers = asked.length > 0 ? [...new Set(asked)] : Object.keys(PAPERS);
  const rows: PaperRow[] = [];
  const interrupted = await interruptible(async (signal) => {
    for (const paper of papers) {
      if (!process.stderr.isTTY) tell(`Reproducing ${PAPERS[paper][0]}`);
      for await (const row of PAPERS[paper][1]({ signal, minlplib })) {
        if (signal.aborted) return true;
        rows.push({ paper, ...row });
        showStatus(`${paper}: ${rows.length} rows; ${row.case}`);
      }
    }
    return false;
  });
  const count = (verdict: Row["verdict"]) => rows.filter((row) => row.verdict === verdict).length;
  const failed = rows.filter((row) => row.unexpected).length;
  const headline = `${count("matches")} rows match, ${count("differs")} differ, and ${count("data not available")} have no data.`;
  const lines = [
    ...(failed > 0 ? [`${failed} that should match do not.`] : []),
    ...(interrupted ? ["Interrupted before the end."] : []),
  ];
  process.exitCode = failed > 0 ? EXIT.fault : interrupted ? EXIT.unknown : EXIT.ok;

  const tables = papers.map((paper) => tableOf(paper, rows));
  if (json) printJson({ rows });
  else
    print(
      [
        ...tables.map(({ table, notes }) => [textTable(table), ...notes.map((note) => `  ${note}`)].join("\n")),
        [headline, ...lines].join("\n"),
      ].join("\n\n"),
    );
  if (report === undefined) return;
  const sections = tables.map(({ table, notes }) => {
    const { title, body } = tableSection(table);
    return { title, body: html`${body}${notes.map((note) => html`<p class="note">${note}</p>`)}` };
  });
  writeWhole(
    report,
    renderReport({
      kind: "reproduction",
      title: "The papers' results, recomputed",
      verdict: { tone: lines.length > 0 ? "bad" : "good", headline, lines },
      sections,
    }),
  );
}

export function addReproduce(program: Command): void {
  program
    .command("reproduce")
    .description("recompute the papers' results beside the published ones")
    .addArgument(new Argument("[papers...]", "default: all").choices(Object.keys(PAPERS)))
    .addOption(jsonFlag())
    .option("--report <file.html>", "write a report that stands alone")
    .option("--minlplib <folder>", "where MINLPLib's ex4.gms is, which is not bundled")
    .action(reproduce);
}
