// Linear elastic response by the stiffness method: K = Bᵀ diag(EA/L) B, factorised as the QR of diag(√(EA/L)) B.
import { BandedQr, dot } from "./banded-qr.js";
import type { Frame } from "./frame.js";

export interface Response {
  /** One per freedom. */
  readonly displacements: Float64Array;
  /** One per bar, positive in tension. */
  readonly forces: Float64Array;
}

const REFINEMENTS = 2;

const inner = (a: Float64Array, b: Float64Array) => a.reduce((total, value, j) => total + value * b[j], 0);

/** The vector less its components along orthonormal modes. */
function without(modes: readonly Float64Array[], vector: Float64Array): Float64Array {
  return modes.reduce((rest, mode) => {
    const component = inner(rest, mode);
    return rest.map((value, j) => value - component * mode[j]);
  }, vector);
}

/** An orthonormal basis of the motions that stretch no member. */
export function mechanismModes(geometry: BandedQr): Float64Array[] {
  const modes: Float64Array[] = [];
  for (const column of geometry.dependentColumns()) {
    const mode = without(modes, without(modes, geometry.nullVector(column)));
    const norm = Math.sqrt(inner(mode, mode));
    modes.push(mode.map((value) => value / norm));
  }
  return modes;
}

/** The motion that a load drives, or null if the members can carry it. */
export function drivenMotion(modes: readonly Float64Array[], load: Float64Array): Float64Array | null {
  const carried = without(modes, load);
  const motion = load.map((value, j) => value - carried[j]);
  return inner(motion, motion) > 1e-18 * inner(load, load) ? motion : null;
}

/**
 * The response to each load that drives no mechanism. A mechanism leaves the displacements open: `held` freedoms pin
 * it for the solve, and its motion is then taken out, which gives the least displacements.
 */
export function responses(
  frame: Frame,
  areas: readonly number[],
  loads: readonly Float64Array[],
  mechanisms: { readonly held: ReadonlySet<number>; readonly modes: readonly Float64Array[] },
): Response[] {
  const { bars } = frame;
  const stiffness = bars.map(({ member, length }, i) => (member.modulus * areas[i]) / length);
  const rows = bars.map(({ row }, i) => ({
    columns: row.columns,
    values: row.values.map((value, k) => (mechanisms.held.has(row.columns[k]) ? 0 : value * Math.sqrt(stiffness[i]))),
  }));
  const factor = new BandedQr(rows, frame.freedoms.length, 0);

  return loads.map((load) => {
    let displacements = new Float64Array(load.length);
    const forces = new Float64Array(bars.length);
    const residual = load.slice();
    for (let pass = 0; pass <= REFINEMENTS; pass++) {
      const step = factor.solveNormal(residual);
      displacements = displacements.map((value, j) => value + step[j]);
      bars.forEach(({ row }, i) => {
        const change = stiffness[i] * dot(row, step);
        forces[i] += change;
        row.columns.forEach((j, k) => {
          residual[j] -= change * row.values[k];
        });
      });
    }
    return { displacements: without(mechanisms.modes, displacements), forces };
  });
}
