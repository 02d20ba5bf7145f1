// A model as plain data, which can cross to another thread. The graph comes back node for node, with the same sharing
// and order, so whatever is derived from the copy has the same columns as what is derived from the original.
import {
  Call,
  Constant,
  type Expression,
  PerSize,
  Power,
  Product,
  Quotient,
  Sum,
  type Variable,
} from "./expression.js";
import { children, postOrder } from "./graph.js";
import { type Column, type Constraint, Model, type Sense } from "./model.js";
import type { FunctionName } from "./operators/index.js";

/** A node without its children. */
type Label =
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "variable"; readonly index: number }
  | { readonly kind: "sum"; readonly offset: number; readonly coefficients: readonly number[] }
  | { readonly kind: "product" | "quotient" | "power" }
  | { readonly kind: "call"; readonly name: FunctionName }
  | { readonly kind: "per-size"; readonly sizes: readonly number[]; readonly values: readonly number[] };

/** Expressions are given by their places among the nodes, each of which comes after its children. */
export interface PortableModel {
  readonly columns: readonly (Omit<Column, "variable"> & { readonly name: string })[];
  readonly nodes: readonly { readonly label: Label; readonly below: readonly number[] }[];
  readonly constraints: readonly (Omit<Constraint, "body"> & { readonly body: number })[];
  readonly choices: readonly (readonly number[])[];
  readonly sense: Sense;
  readonly objective: number;
}

function labelOf(node: Expression): Label {
  switch (node.kind) {
    case "constant":
      return { kind: node.kind, value: node.value };
    case "variable":
      return { kind: node.kind, index: node.index };
    case "sum":
      return { kind: node.kind, offset: node.offset, coefficients: node.coefficients };
    case "call":
      return { kind: node.kind, name: node.name };
    case "per-size":
      return { kind: node.kind, sizes: node.sizes, values: node.values };
    default:
      return { kind: node.kind };
  }
}

function nodeOf(label: Label, below: readonly Expression[], variables: readonly Variable[]): Expression {
  switch (label.kind) {
    case "constant":
      return new Constant(label.value);
    case "variable":
      return variables[label.index];
    case "sum":
      return new Sum(label.offset, label.coefficients, below);
    case "product":
      return new Product(below[0], below[1]);
    case "quotient":
      return new Quotient(below[0], below[1]);
    case "power":
      return new Power(below[0], below[1]);
    case "call":
      return new Call(label.name, below[0]);
    case "per-size":
      return new PerSize(below[0] as Variable, label.sizes, label.values);
  }
}

export function toPortable({ columns, constraints, choices, objective }: Model): PortableModel {
  const nodes = postOrder([...constraints.map(({ body }) => body), objective.expression]);
  const places = new Map(nodes.map((node, place) => [node, place]));
  const placeOf = (node: Expression) => places.get(node) as number;
  return {
    columns: columns.map(({ variable, ...rest }) => ({ ...rest, name: variable.name })),
    nodes: nodes.map((node) => ({ label: labelOf(node), below: children(node).map(placeOf) })),
    constraints: constraints.map(({ name, body, lower, upper }) => ({ name, body: placeOf(body), lower, upper })),
    choices: choices.map((set) => set.map(({ index }) => index)),
    sense: objective.sense,
    objective: placeOf(objective.expression),
  };
}

export function fromPortable(portable: PortableModel): Model {
  const model = new Model();
  const variables = portable.columns.map(({ name, ...rest }) => {
    const variable = model.continuous(name);
    model.update(variable, rest);
    return variable;
  });
  const nodes: Expression[] = [];
  for (const { label, below } of portable.nodes) {
    const operands = below.map((place) => nodes[place]);
    nodes.push(nodeOf(label, operands, variables));
  }
  for (const set of portable.choices) model.chooseOne(set.map((j) => variables[j]));
  model.setObjective(portable.sense, nodes[portable.objective]);
  // The rows of the choices are already among these.
  return model.copy(portable.constraints.map((row) => ({ ...row, body: nodes[row.body] })));
}
