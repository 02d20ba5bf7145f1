/** In two sums, so that one addition need not wait for the last. */
export function dot(a: Float64Array, b: Float64Array): number {
  const last = a.length - 1;
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i < last; i += 2) {
    even += a[i] * b[i];
    odd += a[i + 1] * b[i + 1];
  }
  return i === last ? even + odd + a[i] * b[i] : even + odd;
}

export function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** target += factor·source. */
export function addScaled(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}
