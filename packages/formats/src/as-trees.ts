import { children, type Expression, fold, type Model, postOrder, withChildren } from "@discreta/solver";

const LARGEST_REPEAT = 500;
const DEEPEST = 60;

/**
 * A file spells out a shared term at each use, which can double its length at every level. So a term that is long and
 * shared, or very deep, gets a variable and an equation of its own.
 */
export function asTrees(original: Model): Model {
  const roots = [...original.constraints.map((row) => row.body), original.objective.expression];
  const uses = new Map<Expression, number>();
  for (const node of postOrder(roots)) for (const child of children(node)) uses.set(child, (uses.get(child) ?? 0) + 1);
  const model = original.copy([]);
  const trees = fold<{ tree: Expression; size: number; depth: number }>(roots, (node, of) => {
    const tree = withChildren(node, (child) => of(child).tree);
    const size = children(node).reduce((total, child) => total + of(child).size, 1);
    // Sums of sums are written flat.
    const depth =
      children(node).reduce((most, child) => Math.max(most, of(child).depth), 0) + Number(node.kind !== "sum");
    if (depth < DEEPEST && (size < LARGEST_REPEAT || (uses.get(node) ?? 0) < 2)) return { tree, size, depth };
    const term = model.continuous(model.freshName("term"));
    model.require(term.eq(tree), `value of ${term.name}`);
    return { tree: term, size: 1, depth: 1 };
  });
  model.setObjective(original.objective.sense, trees[roots.length - 1].tree);
  return model.copy([...original.constraints.map((row, i) => ({ ...row, body: trees[i].tree })), ...model.constraints]);
}
