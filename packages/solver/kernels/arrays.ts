// The kernels' arrays. An index is not checked, and nothing is freed until the whole memory is reset. So an array that
// grows does so by doubling, and no loop allocates.

export type Doubles = StaticArray<f64>;
export type Integers = StaticArray<i32>;
export type Bytes = StaticArray<i8>;

export function doubles(length: i32): Doubles {
  return new StaticArray<f64>(length);
}

export function integers(length: i32): Integers {
  return new StaticArray<i32>(length);
}

export function bytes(length: i32): Bytes {
  return new StaticArray<i8>(length);
}

export function copy<T>(from: StaticArray<T>, to: StaticArray<T>, length: i32): void {
  memory.copy(changetype<usize>(to), changetype<usize>(from), usize(length) * sizeof<T>());
}

export function clear<T>(array: StaticArray<T>, length: i32): void {
  memory.fill(changetype<usize>(array), 0, usize(length) * sizeof<T>());
}

export function fill<T>(array: StaticArray<T>, value: T, from: i32, to: i32): void {
  for (let k = from; k < to; k++) array[k] = value;
}

/** The array itself if it has room for `length` entries, or else a longer copy. */
export function withRoom<T>(array: StaticArray<T>, length: i32): StaticArray<T> {
  if (length <= array.length) return array;
  const longer = new StaticArray<T>(2 * length);
  copy(array, longer, array.length);
  return longer;
}

/** The larger of two numbers, or the first if either is NaN. It is quicker than `Math.max`, which must pass NaN on. */
export function larger(a: f64, b: f64): f64 {
  return b > a ? b : a;
}

export function smaller(a: f64, b: f64): f64 {
  return b < a ? b : a;
}

/** The value, or else 0, without a branch. */
export function keptIf(value: f64, keep: bool): f64 {
  return reinterpret<f64>(reinterpret<i64>(value) & -i64(keep));
}
