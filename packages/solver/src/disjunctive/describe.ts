import { relationText } from "../model/text.js";
import type { DisjunctiveModel } from "./model.js";
import type { Proposition } from "./propositions.js";

function propositionText(part: Proposition): string {
  if (!("kind" in part)) return relationText(part);
  if (part.kind === "variable") return part.name;
  const inner = (one: Proposition) =>
    "kind" in one && one.kind !== "at-least" ? propositionText(one) : `(${propositionText(one)})`;
  if (part.kind === "not") return `not ${inner(part.part)}`;
  const { count, parts } = part;
  const [first] = parts;
  if (count === 1 && parts.length === 2 && "kind" in first && first.kind === "not")
    return `${inner(first.part)} implies ${inner(parts[1])}`;
  if (count === 1 || count === parts.length) return parts.map(inner).join(count === 1 ? " or " : " and ");
  return `at least ${count} of ${parts.map(inner).join(", ")}`;
}

/** The constraints, disjunctions and logic of a model, for people. */
export function describeDisjunctions({ model, disjunctions, rules }: DisjunctiveModel): string {
  const always = ["Always:", ...model.constraints.map((row) => `  ${relationText(row)}`)];
  const choices = disjunctions.map(({ name, terms, within }) => [
    `Disjunction ${name}${within ? `, within ${within.name}` : ""}:`,
    ...terms.flatMap(({ indicator, relations }, k) => [
      `  ${k === 0 ? "either" : "or"} ${indicator.name}`,
      ...relations.map((relation) => `    ${relationText(relation)}`),
    ]),
  ]);
  const logic =
    rules.length > 0 ? [["Logic:", ...rules.map(({ proposition }) => `  ${propositionText(proposition)}`)]] : [];
  return [always, ...choices, ...logic].map((lines) => lines.join("\n")).join("\n\n");
}
