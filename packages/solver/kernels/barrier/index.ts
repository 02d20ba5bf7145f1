// What `src/nlp/barrier.ts` calls. An instance holds one problem, and allocates nothing after `create`, so the caller
// can keep views of the arrays whose addresses these functions return.
import { Bytes, Doubles, Integers, integers } from "../arrays";
import { Barrier, Trial } from "./barrier";
import { Kkt } from "./kkt";

let rows: Integers = changetype<Integers>(0);
let columns: Integers = changetype<Integers>(0);
let barrier: Barrier = changetype<Barrier>(0);

function trialOf(isCurrent: bool): Trial {
  return isCurrent ? barrier.current : barrier.trial;
}

/** Forgets the last problem. The caller then writes the place of each entry of the Newton system. */
export function begin(entries: i32): void {
  heap.reset();
  rows = integers(entries);
  columns = integers(entries);
}

export function entryRows(): Integers {
  return rows;
}

export function entryColumns(): Integers {
  return columns;
}

/** The first `size` entries are the diagonal. */
export function create(n: i32, size: i32, jacobianStart: i32): void {
  for (let k = 0; k < size; k++) {
    rows[k] = k;
    columns[k] = k;
  }
  barrier = new Barrier(new Kkt(n, size, rows, columns), jacobianStart);
}

export function entryValues(): Doubles {
  return barrier.kkt.values;
}

export function lower(): Doubles {
  return barrier.lower;
}

export function upper(): Doubles {
  return barrier.upper;
}

export function isEquation(): Bytes {
  return barrier.isEquation;
}

export function multipliers(): Doubles {
  return barrier.multipliers;
}

export function lowerDuals(): Doubles {
  return barrier.lowerDuals;
}

export function upperDuals(): Doubles {
  return barrier.upperDuals;
}

export function gradient(): Doubles {
  return barrier.gradient;
}

export function step(): Doubles {
  return barrier.step;
}

export function solution(): Doubles {
  return barrier.solution;
}

export function point(isCurrent: bool): Doubles {
  return trialOf(isCurrent).z;
}

export function rowValues(isCurrent: bool): Doubles {
  return trialOf(isCurrent).rows;
}

export function setMu(mu: f64): void {
  barrier.mu = mu;
}

export function delta(): f64 {
  return barrier.kkt.delta;
}

export function duality(): f64 {
  return barrier.duality;
}

export function infeasibility(isCurrent: bool): f64 {
  return barrier.infeasibility(trialOf(isCurrent));
}

export function penalty(isCurrent: bool): f64 {
  return barrier.penalty(trialOf(isCurrent));
}

export function slope(): f64 {
  return barrier.slope();
}

export function computeStationarity(): void {
  barrier.computeStationarity();
}

export function error(mu: f64): f64 {
  return barrier.error(mu);
}

export function startDuals(cold: bool): void {
  barrier.startDuals(cold);
}

export function estimateMultipliers(): void {
  barrier.estimateMultipliers();
}

export function newton(leastDelta: f64): bool {
  return barrier.newton(leastDelta);
}

export function correct(length: f64): void {
  barrier.correct(length);
}

export function longestStep(): f64 {
  return barrier.longestStep();
}

export function isStepTiny(): bool {
  return barrier.isStepTiny();
}

export function placeTrial(length: f64): void {
  barrier.placeTrial(length);
}

export function accept(length: f64): void {
  barrier.accept(length);
}
