// What `src/milp/simplex.ts` calls. An instance holds one program. Vectors go in and out through the buffers whose
// addresses these functions return.
import { Bytes, bytes, Doubles, doubles, Integers } from "../arrays";
import { Matrix } from "./matrix";
import { columnUnits } from "./scaling";
import { Simplex } from "./simplex";
import { VectorList } from "./sparse";

/** A program's data as the caller writes it, in the caller's units. */
class Given {
  readonly rows: VectorList = new VectorList();

  constructor(
    readonly lower: Doubles,
    readonly upper: Doubles,
    readonly cost: Doubles,
    readonly integer: Bytes,
  ) {}
}

let given: Given = changetype<Given>(0);
let simplex: Simplex = changetype<Simplex>(0);

/** Forgets the last program. */
export function begin(columns: i32): void {
  heap.reset();
  given = new Given(doubles(columns), doubles(columns), doubles(columns), bytes(columns));
}

export function givenLower(): Doubles {
  return given.lower;
}

export function givenUpper(): Doubles {
  return given.upper;
}

export function givenCost(): Doubles {
  return given.cost;
}

export function givenInteger(): Bytes {
  return given.integer;
}

/** Makes room for this many rows with this many entries in all. It may move the three buffers below. */
export function reserveRows(count: i32, entries: i32): void {
  given.rows.reserveAll(count, entries);
}

export function givenStarts(): Integers {
  return given.rows.start;
}

export function givenIndices(): Integers {
  return given.rows.index;
}

export function givenValues(): Doubles {
  return given.rows.value;
}

/** Chooses the columns' units from the given rows and bounds. `setRow` then enters each row. */
export function create(rows: i32): void {
  given.rows.count = rows;
  simplex = new Simplex(new Matrix(columnUnits(given.rows, given.lower, given.upper, given.integer), given.integer));
  for (let j = 0; j < given.lower.length; j++) simplex.setBound(j, given.lower[j], given.upper[j]);
  simplex.setCost(given.cost);
  simplex.forgetBasis();
}

export function units(): Doubles {
  return simplex.matrix.units;
}

/** It moves when a row is added. */
export function states(): Bytes {
  return simplex.tableau.state;
}

export function pivots(): f64 {
  return simplex.tableau.pivots;
}

export function resolution(): f64 {
  return simplex.resolution;
}

export function setBound(j: i32, lower: f64, upper: f64): void {
  simplex.setBound(j, lower, upper);
}

export function setCost(): void {
  simplex.setCost(given.cost);
}

/** Row i becomes the given entries in this range. */
export function setRow(i: i32, from: i32, to: i32, lower: f64, upper: f64): void {
  simplex.setRow(i, given.rows, from, to, lower, upper);
}

/** Keeps the rows that the given indices list, in ascending order. */
export function keepRows(count: i32): void {
  simplex.keepRows(given.rows.index, count);
}

/** Takes the given indices as the states of the columns and then the rows. */
export function setBasis(): void {
  simplex.setBasis(given.rows.index);
}

export function forgetBasis(): void {
  simplex.forgetBasis();
}

export function setStrict(strict: bool): void {
  simplex.setStrict(strict);
}

export function solve(mostPivots: i32, cutoff: f64): i32 {
  return simplex.solve(mostPivots, cutoff);
}

export function estimate(mostPivots: i32, cutoff: f64): i32 {
  return simplex.estimate(mostPivots, cutoff);
}

export function estimatedObjective(): f64 {
  return simplex.estimatedObjective;
}

export function mark(): void {
  simplex.mark();
}

export function goBack(): void {
  simplex.goBack();
}

export function point(): Doubles {
  return simplex.point();
}

export function multipliers(): Doubles {
  return simplex.multipliers();
}

export function ray(): Doubles {
  return simplex.ray();
}

export function weightsFor(column: i32): Doubles {
  return simplex.weightsFor(column);
}
