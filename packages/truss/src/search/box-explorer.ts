// What a tree does at a box of designs: bound it, try to round it, and split it. A root may be shaved first.
import type { Relaxation, Snapshot } from "../bounds/relaxation.js";
import { cheapestChoice } from "../heuristics/cheapest.js";
import { repair } from "../heuristics/repair.js";
import { likeliest, roundedUp } from "../heuristics/rounding.js";
import type { Screen } from "../heuristics/screen.js";
import { Branching, type Split } from "./branching.js";
import type { CappedTarget } from "./ceiling.js";
import { type Pass, RootShaving } from "./root-shaving.js";

export interface BoxNode {
  readonly bound: number;
  /** Both children share it. */
  readonly parent: Snapshot;
  /** Asks for passes of shaving. Only a node that holds every design of the truss may. */
  readonly shaves?: boolean;
  readonly split?: Split;
  readonly heavier?: boolean;
  /** A root in a pass of shaving. With a group, the node is just the task of shaving that, and stands for no design. */
  readonly pass?: Pass;
  readonly group?: number;
}

/** A rounded design is repaired at a tree's first nodes and then now and again, since that takes many analyses. */
const REPAIRS = { first: 10, every: 50 };
/** The heavier child comes first if it holds this share of the mixture. Below a half, since it is likelier feasible. */
const HEAVIER_FIRST = 0.4;
/** The tree takes the least bound first, so each task of a pass gets one that is this share below the next. */
const TASK_LEAD = 1e-12;

export class BoxExplorer {
  readonly rootShaving: RootShaving;
  #nodes = 0;
  readonly #relaxation: Relaxation;
  readonly #screen: Screen;
  readonly #target: CappedTarget;
  readonly #branching: Branching;

  constructor(relaxation: Relaxation, screen: Screen, target: CappedTarget) {
    this.#relaxation = relaxation;
    this.#screen = screen;
    this.#target = target;
    this.#branching = new Branching(relaxation);
    this.rootShaving = new RootShaving(relaxation);
  }

  async explore(node: BoxNode): Promise<BoxNode[] | null> {
    const { shaves, pass, group } = node;
    if (pass && group !== undefined) {
      await this.rootShaving.shave(pass, group);
      return null;
    }
    // Another thread may still hold tasks. Waiting would idle, and ending the pass early would make it look fruitless.
    const unshaved = pass ? this.rootShaving.lastUnshaved(pass) : -1;
    if (pass && unshaved >= 0) {
      await this.rootShaving.shave(pass, unshaved);
      return [node];
    }
    const open = await (pass ? this.rootShaving.finish(pass) : this.#bound(node));
    if (!open) return null;
    const { box } = this.#relaxation.region;
    if (box.settled) {
      this.#screen.offer(box.options.slice(0, box.groups));
      return null;
    }
    const goesOn = (shaves || pass) && this.#relaxation.elastic.warm;
    const next = goesOn ? this.rootShaving.passAfter(pass, this.#target.ceiling) : undefined;
    await this.#round();
    return next ? this.#nodesOf(next) : this.#children();
  }

  async #bound({ bound, parent, shaves, split, heavier }: BoxNode): Promise<boolean> {
    const relaxation = this.#relaxation;
    const { region } = relaxation;
    relaxation.load(parent, bound);
    if (shaves) this.#strikeByFloors();
    if (!split) return relaxation.tighten("root");
    region.box.strikeWhere(split.group, (o) => o > split.last !== heavier);
    const open = await relaxation.tighten(heavier ? "child" : "lighterChild");
    this.#branching.learn(split, (open ? region.bound : this.#target.cutoff) - bound);
    return open;
  }

  #strikeByFloors(): void {
    const { box } = this.#relaxation.region;
    const { floors } = this.rootShaving.shaved;
    for (let g = 0; g < box.groups; g++) box.strikeWhere(g, (o) => this.#target.excludes(floors[o]));
  }

  /** A task for each group, in their order, and then the end of the pass. */
  #nodesOf(pass: Pass): BoxNode[] {
    const { box } = this.#relaxation.region;
    const end = { bound: pass.bound, parent: pass.snapshot, pass };
    const tasks: BoxNode[] = [];
    for (let group = 0; group < box.groups; group++) {
      const bound = pass.bound * (1 - TASK_LEAD * (box.groups - group));
      tasks.push({ ...end, bound, group });
    }
    return [...tasks, end];
  }

  #children(): BoxNode[] {
    const { box, mixture, bound } = this.#relaxation.region;
    const split = this.#branching.choose();
    let above = 0;
    for (let column = box.start[split.group]; column < box.start[split.group + 1]; column++) {
      if (box.options[column] > split.last) above += mixture.share[box.options[column]];
    }
    const parent = this.#relaxation.save();
    const heavier = above > HEAVIER_FIRST;
    return [
      { bound, parent, split, heavier },
      { bound, parent, split, heavier: !heavier },
    ];
  }

  async #round(): Promise<void> {
    const screen = this.#screen;
    const { region, variety } = this.#relaxation;
    const rounded = roundedUp(region);
    screen.offer(likeliest(region));
    screen.offer(rounded);
    if (++this.#nodes >= REPAIRS.first && this.#nodes % REPAIRS.every !== 0) return;
    if (variety) screen.offer(cheapestChoice(screen.catalogue, region.prices()));
    await repair(screen, rounded, region.setting.budget);
  }
}
