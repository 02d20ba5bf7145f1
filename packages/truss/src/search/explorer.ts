// One tree over designs. A ground structure starts with nodes of its own kind, which are far quicker than boxes.
import type { TreeMethod } from "@discreta/solver";
import { bytesOfSnapshot, type Relaxation } from "../bounds/relaxation.js";
import type { Screen } from "../heuristics/screen.js";
import { BoxExplorer, type BoxNode } from "./box-explorer.js";
import type { CappedTarget } from "./ceiling.js";
import type { LayoutExplorer, LayoutNode } from "./layout-explorer.js";

export type TrussNode = BoxNode | LayoutNode;

/** What all the trees of one thread share. */
export interface Tools {
  readonly screen: Screen;
  readonly relaxation: Relaxation;
  /** The relaxation's. */
  readonly target: CappedTarget;
  readonly layoutExplorer: LayoutExplorer | null;
}

/** What an open node takes beside the contents of its arrays. */
const NODE_BYTES = 500;
/**
 * The trees' `diveShare`. A box starts from its parent wherever the tree was, so diving only finds designs. The simplex
 * over layouts is quicker after a neighbouring node, and a hasty tree's layouts lie hundreds of nodes deep.
 */
const DIVE = { boxes: 0.1, layouts: 0.2, hastyLayouts: Infinity };

export class Explorer implements TreeMethod<TrussNode> {
  readonly diveShare: number;
  readonly boxes: BoxExplorer;
  /** Designs from this objective on are dropped without an account. It may rise only while no node is open. */
  ceiling = Infinity;
  readonly #tools: Tools;
  readonly #hasty: boolean;

  /** A hasty tree only looks for designs, and may close nodes that hold better ones. */
  constructor(tools: Tools, manner: "proving" | "hasty") {
    this.#tools = tools;
    this.#hasty = manner === "hasty";
    this.boxes = new BoxExplorer(tools.relaxation, tools.screen, tools.target);
    const overLayouts = this.#hasty ? DIVE.hastyLayouts : DIVE.layouts;
    this.diveShare = tools.layoutExplorer ? overLayouts : DIVE.boxes;
  }

  get best(): number {
    return this.#tools.screen.ranking.best?.objective ?? Infinity;
  }

  get cutoff(): number {
    return this.#tools.screen.ranking.cutoff;
  }

  /** The options must be ascending, with at least one for each group. */
  rootOver(options: Int32Array): TrussNode {
    const { screen, layoutExplorer } = this.#tools;
    const { area, groupOfOption } = screen.catalogue;
    const opensRemoval = (o: number, k: number) => area[o] === 0 && groupOfOption[options[k + 1]] === groupOfOption[o];
    if (!layoutExplorer || !options.some(opensRemoval)) return { bound: 0, parent: { options } };
    const spans = new Int32Array(2 * screen.structure.groups.length);
    for (const o of options.toReversed()) spans[2 * groupOfOption[o]] = o;
    for (const o of options) spans[2 * groupOfOption[o] + 1] = o;
    return { bound: 0, spans };
  }

  bytesOf(node: TrussNode): number {
    return NODE_BYTES + ("spans" in node ? node.spans.byteLength : bytesOfSnapshot(node.parent));
  }

  async explore(node: TrussNode): Promise<readonly TrussNode[] | null> {
    if (node.bound >= this.ceiling) return null;
    this.#tools.target.ceiling = this.ceiling;
    if (!("spans" in node)) return this.boxes.explore(node);
    return (this.#tools.layoutExplorer as LayoutExplorer).explore(node, this.#hasty);
  }
}
