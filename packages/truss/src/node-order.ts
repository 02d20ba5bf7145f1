/**
 * The nodes in Cuthill-McKee order, which keeps the ends of every member close together and so the stiffness matrix
 * banded, whatever order the nodes were listed in. Any order gives the same forces; only the cost differs.
 */
export function bandedOrder(nodeCount: number, members: Iterable<readonly [number, number]>): number[] {
  const neighbours = Array.from({ length: nodeCount }, (): number[] => []);
  for (const [a, b] of members) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  for (const list of neighbours) list.sort((a, b) => neighbours[a].length - neighbours[b].length);

  const breadthFirst = (start: number): number[] => {
    const reached = new Set([start]);
    for (const node of reached) for (const next of neighbours[node]) reached.add(next);
    return [...reached];
  };
  const farthestFrom = (start: number): number => breadthFirst(start).at(-1) ?? start;

  const order = new Set<number>();
  for (let node = 0; node < nodeCount; node++) {
    if (order.has(node)) continue;
    for (const next of breadthFirst(farthestFrom(farthestFrom(node)))) order.add(next);
  }
  return [...order];
}
