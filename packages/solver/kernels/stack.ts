import { Integers, integers, withRoom } from "./arrays";

/** Whole numbers, last in and first out. */
export class Stack {
  count: i32 = 0;
  items: Integers = integers(16);

  push(item: i32): void {
    if (this.count === this.items.length) this.items = withRoom(this.items, this.count + 1);
    this.items[this.count++] = item;
  }

  pop(): i32 {
    return this.items[--this.count];
  }
}
