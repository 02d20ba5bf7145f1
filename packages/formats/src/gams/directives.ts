// Comments and dollar control. Every line keeps its number, and nothing here runs a command or opens a file.
import { FormatError } from "../errors.js";

/** These change only GAMS's listing, or allow what this reader allows anyway. */
const HARMLESS =
  /^(s?title|hidden|remark|eject|lines|double|single|stars|log|(on|off)(listing|symxref|symlist|uellist|uelxref|upper|dollar|include|digit|empty|eps|warning|order|log))$/;
const RUNS_COMMANDS =
  /^(call|callasync|calltool|hiddencall|execute|on(embedded|echo|put)\w*|echon?|funclibin|save|terminate)/;
const LONGEST_VALUE = 1000;

class Preprocessor {
  readonly #file: string;
  readonly #values = new Map<string, string>();
  #line = 0;
  /** The directive at which reading starts again; "" for never. */
  #skipTo: string | null = null;
  #skipFrom = 0;
  #endOfLine = { mark: "!!", on: false };
  #inline = { open: "/*", close: "*/", on: false, inside: false };

  constructor(file: string) {
    this.#file = file;
  }

  run(source: string): string {
    const lines = source.split("\n").map((line, i) => {
      this.#line = i + 1;
      return this.#process(line);
    });
    if (this.#skipTo) throw new FormatError(this.#file, this.#skipFrom, 1, `There is no $${this.#skipTo} after this.`);
    return lines.join("\n");
  }

  #fail(reason: string): never {
    throw new FormatError(this.#file, this.#line, 1, reason);
  }

  #skip(to: string): void {
    [this.#skipTo, this.#skipFrom] = [to, this.#line];
  }

  #process(line: string): string {
    const directive = /^(?:\$|\s*\$\$)\s*(.*)/.exec(line)?.[1];
    if (this.#skipTo !== null) {
      const words = directive?.trim().toLowerCase().split(/\s+/, this.#skipTo.split(" ").length).join(" ");
      if (this.#skipTo && words === this.#skipTo) this.#skipTo = null;
      return "";
    }
    if (line.startsWith("*") && !this.#inline.inside) return "";
    if (directive === undefined || this.#inline.inside) return this.#withoutComments(this.#substitute(line));
    return this.#directive(this.#substitute(directive), 0);
  }

  /** An unset name stays as it is written. GAMS's own parameters are all empty here. */
  #substitute(text: string): string {
    if (!text.includes("%")) return text;
    const value = (whole: string, name: string) =>
      this.#values.get(name.toLowerCase()) ?? (/^gams\./i.test(name) ? "" : whole);
    return text.replace(/%([\w.]{1,63})%/g, value);
  }

  #directive(text: string, depth: number): string {
    const [, word = "", rest = ""] = /^(\w*)\s*(.*)/.exec(text.trim()) ?? [];
    const name = word.toLowerCase();
    const [first = "", second = ""] = rest.split(/\s+/);
    if (name === "if" || name === "ifi") return this.#conditional(rest, name === "ifi", depth);
    if (name === "ontext") this.#skip("offtext");
    else if (name === "goto") this.#skip(`label ${first.toLowerCase()}`);
    else if (name === "exit" || name === "stop") this.#skip("");
    else if (/^set(global|local)?$/.test(name)) {
      const value = rest
        .slice(first.length)
        .trim()
        .replace(/^(["'])(.*)\1$/, "$2");
      if (value.length > LONGEST_VALUE) this.#fail(`A $set value has at most ${LONGEST_VALUE} characters.`);
      this.#values.set(first.toLowerCase(), value);
    } else if (name === "eolcom" && first) this.#endOfLine = { mark: first, on: true };
    else if (name === "inlinecom" && second) this.#inline = { open: first, close: second, on: true, inside: false };
    else if (/^(on|off)eolcom$/.test(name)) this.#endOfLine.on = name === "oneolcom";
    else if (/^(on|off)inline$/.test(name)) this.#inline.on = name === "oninline";
    else if (RUNS_COMMANDS.test(name))
      this.#fail(`$${word} is refused: a model file may not run commands or write files.`);
    else if (/include|gdx|load/.test(name))
      this.#fail(`$${word} is not supported. Put that text or data in this file.`);
    else if (!HARMLESS.test(name) && name !== "label") this.#fail(`The directive $${word} is not supported.`);
    // Switches may share a line.
    if (/^(on|off)/.test(name) && /^\$?(on|off)\w/i.test(rest) && name !== "ontext" && depth < 20) {
      return this.#directive(rest.replace(/^\$/, ""), depth + 1);
    }
    return "";
  }

  #conditional(text: string, anyCase: boolean, depth: number): string {
    const side = `("[^"]*"|'[^']*'|[^\\s=]+)`;
    const match = new RegExp(
      `^(not\\s+)?(?:set(?:global|local)?\\s+(\\S+)|${side}\\s*==\\s*${side})\\s+(.+)`,
      "i",
    ).exec(text);
    if (!match || depth > 20)
      this.#fail(
        'This form of $if is not supported. Use "$if [not] set NAME" or "$if [not] a == b", with its statement on the same line.',
      );
    const [, not, name, left, right, statement] = match;
    const bare = (value: string) => (anyCase ? value.toLowerCase() : value).replace(/^(["'])(.*)\1$/, "$2");
    const holds = name ? this.#values.has(name.toLowerCase()) : bare(left) === bare(right);
    if (holds === Boolean(not)) return "";
    return statement.startsWith("$")
      ? this.#directive(statement.slice(1), depth + 1)
      : this.#withoutComments(statement);
  }

  #withoutComments(line: string): string {
    const [inline, { mark, on }] = [this.#inline, this.#endOfLine];
    if (!on && !inline.on) return line;
    let kept = "";
    for (let i = 0; i < line.length; ) {
      const bracket = inline.inside ? inline.close : inline.open;
      const quoteEnd = !inline.inside && /["']/.test(line[i]) ? line.indexOf(line[i], i + 1) : -1;
      if (inline.on && line.startsWith(bracket, i)) {
        inline.inside = !inline.inside;
        kept += " ".repeat(bracket.length);
      } else if (inline.inside) kept += line[i] === "\t" ? "\t" : " ";
      else if (on && line.startsWith(mark, i)) break;
      else kept += line.slice(i, Math.max(i, quoteEnd) + 1);
      i = kept.length;
    }
    return kept;
  }
}

export function preprocess(source: string, file: string): string {
  return new Preprocessor(file).run(source.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n"));
}
