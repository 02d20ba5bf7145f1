// Approximate minimum degree (Amestoy, Davis and Duff, 1996). An eliminated node becomes an element: the clique of its
// neighbours, held as one list, so the graph never grows.
import FlatQueue from "flatqueue";

/** A fill-reducing order for the symmetric matrix with these off-diagonal entries. */
export function minimumDegreeOrder(size: number, rows: Int32Array, columns: Int32Array): Int32Array {
  const adjacent = Array.from({ length: size }, (): number[] => []);
  for (let k = 0; k < rows.length; k++) {
    if (rows[k] === columns[k]) continue;
    adjacent[rows[k]].push(columns[k]);
    adjacent[columns[k]].push(rows[k]);
  }
  const gone = Uint8Array.from(adjacent, (list) => Number(list.length > Math.max(16, 10 * Math.sqrt(size))));
  // Dense nodes would slow every update, and belong at the end anyway.
  const dense = [...gone.keys()].filter((i) => gone[i]);
  const elementsOf = adjacent.map((): number[] => []);
  const members: (number[] | null)[] = new Array(size).fill(null);
  const degree = Int32Array.from(adjacent, (list) => list.length);
  const [inClique, seen, outside] = [0, 1, 2].map(() => new Int32Array(size).fill(-1));
  const queue = new FlatQueue<number>();
  const enqueue = (i: number) => queue.push(i, degree[i] + i / size);
  for (let i = 0; i < size; i++) if (!gone[i]) enqueue(i);

  const order: number[] = [];
  while (queue.length > 0) {
    const queued = Math.floor(queue.peekValue() as number);
    const pivot = queue.pop() as number;
    if (gone[pivot] || queued !== degree[pivot]) continue;
    gone[pivot] = 1;
    order.push(pivot);
    const clique: number[] = [];
    for (const list of [adjacent[pivot], ...elementsOf[pivot].map((e) => members[e] ?? [])]) {
      for (const i of list) {
        if (gone[i] || inClique[i] === pivot) continue;
        inClique[i] = pivot;
        clique.push(i);
      }
    }
    for (const e of elementsOf[pivot]) members[e] = null;
    for (const i of clique) {
      for (const e of elementsOf[i]) {
        if (seen[e] !== pivot) [seen[e], outside[e]] = [pivot, members[e]?.length ?? 0];
        outside[e]--;
      }
    }
    const kept: number[] = [];
    for (const i of clique) {
      adjacent[i] = adjacent[i].filter((j) => !gone[j] && inClique[j] !== pivot);
      elementsOf[i] = elementsOf[i].filter((e) => members[e] !== null && outside[e] > 0);
      if (adjacent[i].length + elementsOf[i].length > 0) kept.push(i);
      else gone[i] = Number(order.push(i) > 0);
    }
    for (const i of kept) {
      degree[i] = elementsOf[i].reduce((total, e) => total + outside[e], adjacent[i].length + kept.length - 1);
      elementsOf[i].push(pivot);
      enqueue(i);
    }
    members[pivot] = kept;
  }
  return Int32Array.from([...order, ...dense]);
}
