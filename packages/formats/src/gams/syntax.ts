import type { GamsSymbol, SetSymbol } from "./symbols.js";

/** `at` is always a position in the text. */
export type Index =
  | { readonly at: number; readonly label: number }
  | {
      readonly at: number;
      readonly set: SetSymbol;
      /** As in arc(i, j) used as an index. */
      readonly inner?: readonly Index[];
      readonly shift?: { readonly amount: Node; readonly circular: boolean };
    };

export interface Domain {
  readonly at: number;
  readonly indices: readonly Index[];
  readonly condition?: Node;
}

export interface Reference {
  readonly kind: "reference";
  readonly at: number;
  readonly symbol: GamsSymbol;
  readonly attribute?: string;
  readonly indices: readonly Index[];
}

export type Node =
  | Reference
  | ({ readonly at: number } & (
      | { readonly kind: "number"; readonly value: number }
      /** operators[k] stands before operands[k]; in a sum the first is its sign. */
      | { readonly kind: "sum" | "chain"; readonly operators: readonly string[]; readonly operands: readonly Node[] }
      | { readonly kind: "not"; readonly operand: Node }
      | { readonly kind: "conditional"; readonly operand: Node; readonly conditions: readonly Node[] }
      | { readonly kind: "call"; readonly name: string; readonly operands: readonly Node[] }
      | { readonly kind: "iterated"; readonly name: string; readonly domain: Domain; readonly body: Node }
      | { readonly kind: "card"; readonly symbol: GamsSymbol }
      | { readonly kind: "sameas"; readonly indices: readonly Index[] }
    ));

export type Statement =
  | { readonly kind: "assignment"; readonly target: Reference; readonly condition?: Node; readonly value: Node }
  | { readonly kind: "loop"; readonly domain: Domain; readonly body: readonly Statement[] }
  | {
      readonly kind: "if";
      readonly branches: readonly { readonly condition?: Node; readonly body: readonly Statement[] }[];
    }
  | { readonly kind: "abort"; readonly at: number; readonly condition?: Node };
