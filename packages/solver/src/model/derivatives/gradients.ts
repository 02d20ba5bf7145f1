// The sparse gradient of every node, by the chain rule from its children's: ∇v = Σ (∂v/∂child)·∇child.
import { Op, type Tape } from "./tape.js";

export interface Gradients {
  /** Node k has the entries start[k] ≤ p < start[k + 1], in ascending order of variable. */
  readonly start: Int32Array;
  readonly variable: Int32Array;
  readonly value: Float64Array;
  /** For each entry of each child of each nonlinear node in turn, the entry of the node that it adds to. */
  readonly target: Int32Array;
  /** One more than the largest variable index. */
  readonly width: number;
}

function gradientPattern(tape: Tape, width: number): [start: Int32Array, variable: Int32Array] {
  const { size, op, parameter, edgeStart, child } = tape;
  const start = new Int32Array(size + 1);
  const variable: number[] = [];
  const seenBy = new Int32Array(width).fill(-1);
  const found = new Int32Array(width);
  for (let k = 0; k < size; k++) {
    let count = 0;
    if (op[k] === Op.variable) found[count++] = parameter[k];
    for (let e = edgeStart[k]; e < edgeStart[k + 1]; e++) {
      for (let p = start[child[e]]; p < start[child[e] + 1]; p++) {
        if (seenBy[variable[p]] !== k) found[count++] = variable[p];
        seenBy[variable[p]] = k;
      }
    }
    if (edgeStart[k + 1] - edgeStart[k] > 1) found.subarray(0, count).sort();
    for (let i = 0; i < count; i++) variable.push(found[i]);
    start[k + 1] = variable.length;
  }
  return [start, new Int32Array(variable)];
}

/** Lays the gradients out, and fills in those of the affine nodes, which never change. */
export function createGradients(tape: Tape): Gradients {
  const { size, op, parameter, edgeStart, child, coefficient, affine } = tape;
  let width = 0;
  for (let k = 0; k < size; k++) if (op[k] === Op.variable) width = Math.max(width, parameter[k] + 1);
  const [start, variable] = gradientPattern(tape, width);
  const value = new Float64Array(variable.length);
  const target: number[] = [];
  const entryOf = new Int32Array(width);
  for (let k = 0; k < size; k++) {
    if (op[k] === Op.variable) value[start[k]] = 1;
    for (let p = start[k]; p < start[k + 1]; p++) entryOf[variable[p]] = p;
    for (let e = edgeStart[k]; e < edgeStart[k + 1]; e++) {
      for (let p = start[child[e]]; p < start[child[e] + 1]; p++) {
        if (affine[k]) value[entryOf[variable[p]]] += coefficient[e] * value[p];
        else target.push(entryOf[variable[p]]);
      }
    }
  }
  return { start, variable, value, target: new Int32Array(target), width };
}

export function computeGradients(tape: Tape, partial: Float64Array, gradients: Gradients): void {
  const { size, edgeStart, child, affine } = tape;
  const { start, value, target } = gradients;
  let next = 0;
  for (let k = 0; k < size; k++) {
    if (affine[k]) continue;
    for (let p = start[k]; p < start[k + 1]; p++) value[p] = 0;
    for (let e = edgeStart[k]; e < edgeStart[k + 1]; e++) {
      const slope = partial[e];
      const end = start[child[e] + 1];
      for (let p = start[child[e]]; p < end; p++) value[target[next++]] += slope * value[p];
    }
  }
}
