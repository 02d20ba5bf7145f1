import { fill, Integers, integers } from "../arrays";

/** A binary heap of nodes by degree. Ties go to the lower index, which puts a KKT system's variables before its rows. */
export class DegreeQueue {
  count: i32 = 0;
  /** The degree in the high half, and the node in the low. */
  private readonly keys: StaticArray<u64>;
  /** Each node's place in the heap, or −1. */
  private readonly place: Integers;

  constructor(size: i32) {
    this.keys = new StaticArray<u64>(size);
    this.place = integers(size);
    fill(this.place, -1, 0, size);
  }

  /** Adds the node, or moves it. */
  set(node: i32, degree: i32): void {
    const from = this.place[node] < 0 ? this.count++ : this.place[node];
    this.settle(from, (u64(degree) << 32) | u64(node));
  }

  pop(): i32 {
    const first = i32(this.keys[0]);
    if (--this.count > 0) this.settle(0, this.keys[this.count]);
    this.place[first] = -1;
    return first;
  }

  private settle(from: i32, key: u64): void {
    const keys = this.keys;
    let at = from;
    while (at > 0 && keys[(at - 1) >> 1] > key) {
      this.put(at, keys[(at - 1) >> 1]);
      at = (at - 1) >> 1;
    }
    for (let child = 2 * at + 1; child < this.count; child = 2 * at + 1) {
      if (child + 1 < this.count && keys[child + 1] < keys[child]) child++;
      if (keys[child] > key) break;
      this.put(at, keys[child]);
      at = child;
    }
    this.put(at, key);
  }

  private put(at: i32, key: u64): void {
    this.keys[at] = key;
    this.place[i32(key)] = at;
  }
}
