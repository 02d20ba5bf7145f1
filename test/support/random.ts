import { seededRandom } from "../../packages/solver/dist/index.js";

/** A seeded stream of numbers, and the choices that tests make from it. */
export function randomSource(seed) {
  const next = seededRandom(seed);
  const whole = (least, most) => least + Math.floor(next() * (most - least + 1));
  return {
    next,
    whole,
    between: (least, most) => least + next() * (most - least),
    pick: (items) => items[whole(0, items.length - 1)],
    chance: (share) => next() < share,
  };
}

export const times = (length, make) => Array.from({ length }, (_, k) => make(k));

/** 1 to count. TRIALS=20 in the environment runs twenty times as many. */
export const seeds = (count) => times(count * Number(process.env.TRIALS ?? 1), (k) => k + 1);

/** Every way to take one item from each list. */
export const combinations = (lists) =>
  lists.reduce((heads, list) => heads.flatMap((head) => list.map((item) => [...head, item])), [[]]);
