// Approximate minimum degree (Amestoy, Davis and Duff, 1996). An eliminated node becomes an element: the clique of its
// neighbours, held as one list, so no node's own list ever grows. All lists lie in two flat arrays.
import { Bytes, bytes, copy, fill, Integers, integers, larger } from "../arrays";
import { Stack } from "../stack";
import { DegreeQueue } from "./degree-queue";

/** A node with more neighbours than this, and than this many times √size, would slow every update. It goes last. */
const DENSE: f64 = 16;
const DENSE_FACTOR: f64 = 10;

class QuotientGraph {
  readonly order: Stack = new Stack();
  /** Each node's neighbours: its elements, written ~e, and the nodes that no element joins it to. */
  private readonly start: Integers;
  private readonly length: Integers;
  private readonly neighbours: Integers;
  /** Each element's members; a count of −1 once a later element has absorbed it. */
  private readonly memberStart: Integers;
  private readonly memberCount: Integers;
  private readonly members: Stack = new Stack();
  private readonly gone: Bytes;
  private readonly degree: Integers;
  /** The last pivot that a node was in the clique of, or that an element's `outside` was counted for. */
  private readonly seenBy: Integers;
  /** How many of an element's members are not in the pivot's clique. */
  private readonly outside: Integers;
  private readonly queue: DegreeQueue;

  constructor(
    readonly size: i32,
    rows: Integers,
    columns: Integers,
  ) {
    const start = integers(size + 1);
    for (let k = 0; k < rows.length; k++) {
      if (rows[k] === columns[k]) continue;
      start[rows[k] + 1]++;
      start[columns[k] + 1]++;
    }
    for (let i = 0; i < size; i++) start[i + 1] += start[i];
    const length = integers(size);
    const neighbours = integers(start[size]);
    for (let k = 0; k < rows.length; k++) {
      if (rows[k] === columns[k]) continue;
      neighbours[start[rows[k]] + length[rows[k]]++] = columns[k];
      neighbours[start[columns[k]] + length[columns[k]]++] = rows[k];
    }
    this.start = start;
    this.length = length;
    this.neighbours = neighbours;
    this.memberStart = integers(size);
    this.memberCount = integers(size);
    this.gone = bytes(size);
    this.degree = integers(size);
    this.seenBy = integers(size);
    this.outside = integers(size);
    this.queue = new DegreeQueue(size);
    copy(length, this.degree, size);
    fill(this.seenBy, -1, 0, size);
  }

  eliminateAll(): void {
    const queue = this.queue;
    const dense = new Stack();
    const most = i32(larger(DENSE, DENSE_FACTOR * Math.sqrt(this.size)));
    for (let i = 0; i < this.size; i++) {
      if (this.length[i] <= most) queue.set(i, this.degree[i]);
      else dense.push(i);
    }
    for (let k = 0; k < dense.count; k++) this.gone[dense.items[k]] = 1;
    while (queue.count > 0) {
      const pivot = queue.pop();
      if (!this.gone[pivot]) this.eliminate(pivot);
    }
    for (let k = 0; k < dense.count; k++) this.order.push(dense.items[k]);
  }

  private eliminate(pivot: i32): void {
    const first = this.members.count;
    this.retire(pivot);
    this.gatherClique(pivot);
    const members = this.members.items;
    for (let k = first; k < this.members.count; k++) this.countOutside(members[k], pivot);
    let end = first;
    for (let k = first; k < this.members.count; k++) {
      if (this.prune(members[k], pivot)) members[end++] = members[k];
      else this.retire(members[k]);
    }
    this.members.count = end;
    this.memberStart[pivot] = first;
    this.memberCount[pivot] = end - first;
    for (let k = first; k < end; k++) {
      this.degree[members[k]] += end - first - 1;
      this.queue.set(members[k], this.degree[members[k]]);
    }
  }

  private retire(i: i32): void {
    this.gone[i] = 1;
    this.order.push(i);
  }

  /** Appends the pivot's neighbours to the members, and absorbs its elements. */
  private gatherClique(pivot: i32): void {
    for (let p = this.start[pivot], end = p + this.length[pivot]; p < end; p++) {
      const neighbour = this.neighbours[p];
      if (neighbour >= 0) {
        this.join(neighbour, pivot);
        continue;
      }
      const first = this.memberStart[~neighbour];
      for (let k = 0; k < this.memberCount[~neighbour]; k++) this.join(this.members.items[first + k], pivot);
      this.memberCount[~neighbour] = -1;
    }
  }

  private join(i: i32, pivot: i32): void {
    if (this.gone[i] || this.seenBy[i] === pivot) return;
    this.seenBy[i] = pivot;
    this.members.push(i);
  }

  private countOutside(i: i32, pivot: i32): void {
    for (let p = this.start[i], end = p + this.length[i]; p < end; p++) {
      const element = ~this.neighbours[p];
      if (element < 0) continue;
      if (this.seenBy[element] !== pivot) this.outside[element] = this.memberCount[element];
      this.seenBy[element] = pivot;
      this.outside[element]--;
    }
  }

  /**
   * Puts the pivot's element in place of the neighbours that it covers, and sets the degree outside it. False if there
   * are no others, so that the node can follow the pivot at once.
   */
  private prune(i: i32, pivot: i32): bool {
    const neighbours = this.neighbours;
    const first = this.start[i];
    let next = first;
    let degree = 0;
    for (let p = first, end = first + this.length[i]; p < end; p++) {
      const j = neighbours[p];
      const beyond = j < 0 ? this.outside[~j] : this.gone[j] || this.seenBy[j] === pivot ? 0 : 1;
      if (beyond <= 0) continue;
      neighbours[next++] = j;
      degree += beyond;
    }
    neighbours[next] = ~pivot;
    this.length[i] = next + 1 - first;
    this.degree[i] = degree;
    return next > first;
  }
}

/** A fill-reducing order for the symmetric matrix with these off-diagonal entries. */
export function minimumDegreeOrder(size: i32, rows: Integers, columns: Integers): Integers {
  const graph = new QuotientGraph(size, rows, columns);
  graph.eliminateAll();
  return graph.order.items;
}
