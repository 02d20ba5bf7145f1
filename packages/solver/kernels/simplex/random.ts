const GOLDEN_STEP: u32 = 0x9e3779b9;
const RANGE: f64 = 4294967296;

/** A repeatable stream of numbers from 0 to below 1: a Weyl sequence through MurmurHash3's final mix. */
export class Random {
  private state: u32 = 0x2545f491;

  next(): f64 {
    this.state += GOLDEN_STEP;
    let mixed = (this.state ^ (this.state >>> 16)) * 0x85ebca6b;
    mixed = (mixed ^ (mixed >>> 13)) * 0xc2b2ae35;
    return f64(mixed ^ (mixed >>> 16)) / RANGE;
  }
}
