// Expressions and relations as people write them.
import type { Expression, Relation } from "./expression.js";
import { decompose, fold } from "./graph.js";

const number = (value: number) => String(Number(value.toPrecision(10)));
/** Shared parts are written at each use, so the text is cut here. */
const LONGEST = 2000;

/** Text, and how tightly it binds: 0 a sum, 1 a product, 2 a power, 3 a name or a call. */
type Text = readonly [text: string, binding: number];

function sumText(terms: readonly (readonly [Text, number])[], offset: number): Text {
  const parts = terms.map(([[text, binding], weight]) => {
    const size = Math.abs(weight) === 1 ? "" : `${number(Math.abs(weight))}*`;
    return `${weight < 0 ? "-" : "+"} ${size}${binding < 1 && weight !== 1 ? `(${text})` : text}`;
  });
  if (offset !== 0 || parts.length === 0) parts.push(`${offset < 0 ? "-" : "+"} ${number(Math.abs(offset))}`);
  return [parts.join(" ").replace(/^\+ /, "").replace(/^- /, "-"), 0];
}

function textOf(root: Expression): Text {
  return fold<Text>([root], (node, of) => {
    const at = (child: Expression, least: number) => (of(child)[1] < least ? `(${of(child)[0]})` : of(child)[0]);
    const cut = ([text, binding]: Text): Text => [text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text, binding];
    switch (node.kind) {
      case "constant":
        return [number(node.value), node.value < 0 ? 0 : 3];
      case "variable":
        return [node.name, 3];
      case "sum":
        return cut(
          sumText(
            node.terms.map((term, i) => [of(term), node.coefficients[i]]),
            node.offset,
          ),
        );
      case "product":
        return cut([`${at(node.left, 1)}*${at(node.right, 1)}`, 1]);
      case "quotient":
        return cut([`${at(node.numerator, 1)}/${at(node.denominator, 2)}`, 1]);
      case "power":
        return cut([`${at(node.base, 3)}^${at(node.exponent, 3)}`, 2]);
      case "call":
        return cut([`${node.name}(${at(node.argument, 0)})`, 3]);
      default:
        return [`table(${node.variable.name})`, 3];
    }
  })[0];
}

export const expressionText = (expression: Expression): string => textOf(expression)[0];

/** The first term stands alone on the left, where the relation has one limit. */
export function relationText({ body, lower, upper }: Relation): string {
  if (lower !== upper && lower > -Infinity === upper < Infinity)
    return `${number(lower)} <= ${expressionText(body)} <= ${number(upper)}`;
  const { offset, linear, nonlinear } = decompose(body);
  const [first, ...rest] = [...linear, ...nonlinear].map(([term, weight]) => [textOf(term), weight] as const);
  const sign = first && first[1] < 0 ? -1 : 1;
  const right = sumText(
    rest.map(([text, weight]) => [text, -sign * weight]),
    sign * ((upper < Infinity ? upper : lower) - offset),
  );
  const is = lower === upper ? "=" : upper < Infinity === sign > 0 ? "<=" : ">=";
  return `${sumText(first ? [[first[0], sign * first[1]]] : [], 0)[0]} ${is} ${right[0]}`;
}
