// Differential equations as rows of a model, by collocation at three Radau points in each element of a mesh. This is the
// Radau IIA method: of order 5 at the ends of the elements, and stable however stiff the equations are.
import { ModelError } from "../model/errors.js";
import { type Expression, type Operand, toExpression, weightedSum } from "../model/expression.js";
import type { Model, VariableOptions } from "../model/model.js";

export interface State extends Omit<VariableOptions, "start"> {
  readonly name: string;
  /** Its value at the first time of the mesh. */
  readonly initial: Operand;
  /** A guess at its course, for the solver to start from. Default: the initial value, if that is a number. */
  readonly guess?: (time: number) => number;
}

export interface Dynamics {
  readonly states: readonly State[];
  /** The ends of the elements, ascending. Make them short where the states change fast, and end one at any jump. */
  readonly mesh: readonly number[];
  /** dx/dt. It may use any variable of the model, and `element` to pick a piecewise constant control. */
  rates(x: readonly Expression[], time: number, element: number): readonly Operand[];
}

export interface Trajectory {
  /** The states at each time of the mesh. */
  readonly atMesh: readonly (readonly Expression[])[];
  readonly final: readonly Expression[];
  /** ∫ f dt over the mesh, by the same rule. */
  integral(f: (x: readonly Expression[], time: number, element: number) => Operand): Expression;
}

const ROOT_6 = Math.sqrt(6);
const NODES = [0, (4 - ROOT_6) / 10, (4 + ROOT_6) / 10, 1];
const WEIGHTS = [(16 - ROOT_6) / 36, (16 + ROOT_6) / 36, 1 / 9];

/** SLOPES[i][j] is the slope at node i + 1 of the cubic that is 1 at node j and 0 at the others. */
const SLOPES = NODES.slice(1).map((at) =>
  NODES.map((own) => {
    const others = NODES.filter((node) => node !== own);
    const without = (skipped: number) =>
      others.reduce((product, node) => product * (node === skipped ? 1 : at - node), 1);
    return (
      others.reduce((total, node) => total + without(node), 0) /
      others.reduce((product, node) => product * (own - node), 1)
    );
  }),
);

/** Adds the states at every collocation point to the model, and the rows that tie them to their rates. */
export function collocate(model: Model, { states, mesh, rates }: Dynamics): Trajectory {
  if (mesh.length < 2 || !mesh.every((time, e) => Number.isFinite(time) && (e === 0 || time > mesh[e - 1]))) {
    throw new ModelError("The mesh must be two or more ascending times.");
  }
  const atMesh = [states.map(({ initial }) => toExpression(initial))];
  const points = mesh.slice(1).flatMap((end, element) => {
    const length = end - mesh[element];
    const times = NODES.slice(1).map((node) => mesh[element] + node * length);
    const inner = times.map((time, i) =>
      states.map(({ name, initial, lower, upper, guess }) => {
        const start = guess?.(time) ?? (typeof initial === "number" ? initial : undefined);
        return model.continuous(model.freshName(`${name}(${element + 1},${i + 1})`), { lower, upper, start });
      }),
    );
    const nodes = [atMesh[element], ...inner];
    atMesh.push(inner[2]);
    return inner.map((x, i) => {
      const slopes = rates(x, times[i], element);
      if (slopes.length !== states.length)
        throw new ModelError(`There are ${slopes.length} rates for ${states.length} states.`);
      for (const [s, rate] of slopes.entries()) {
        const slope = weightedSum(
          SLOPES[i].map((weight) => weight / length),
          nodes.map((node) => node[s]),
        );
        model.require(slope.eq(rate), `rate of ${x[s].name}`);
      }
      return { x, time: times[i], element, weight: WEIGHTS[i] * length };
    });
  });
  return {
    atMesh,
    final: atMesh[atMesh.length - 1],
    integral: (f) =>
      weightedSum(
        points.map(({ weight }) => weight),
        points.map(({ x, time, element }) => f(x, time, element)),
      ),
  };
}
