// The rules that a truss must keep, whether it was read from files or built by a program.
import { ModelError } from "@discreta/solver";
import { axesOf, groupOf, type TrussProblem } from "./problem.js";

export interface Fault {
  readonly list: "nodes" | "members" | "sections" | "loads";
  readonly index: number;
  readonly field: string;
  readonly message: string;
  readonly cure: string;
}

type Faults = Generator<Fault>;

/** Nodes nearer than this share of the truss's extent are at one place. */
const COINCIDENT = 1e-9;

/** Faults in how the parts fit together, which no single cell shows. */
export function* layoutFaults(problem: TrussProblem): Faults {
  const { nodes, members, sections } = problem;
  const axes = axesOf(problem);
  const extent = nodes.reduce(
    (most, node) => Math.max(most, ...axes.map((axis) => Math.abs((node[axis] ?? 0) - (nodes[0][axis] ?? 0)))),
    Number.MIN_VALUE / COINCIDENT,
  );
  const occupied = new Map<string, string>();
  for (const [index, node] of nodes.entries()) {
    const place = axes.map((axis) => Math.round((node[axis] ?? 0) / extent / COINCIDENT)).join();
    const other = occupied.get(place);
    if (other === undefined) occupied.set(place, node.name);
    else {
      const message = `node "${node.name}" is at the same place as node "${other}"`;
      yield { list: "nodes", index, field: "x", message, cure: "Move one, or use one node for both." };
    }
  }

  const groups = new Set(members.map(groupOf));
  const supplied = new Set(sections.map((section) => section.group));
  for (const [index, member] of members.entries()) {
    if (member.from === member.to) {
      const message = `member "${member.name}" has zero length: both its ends are node "${member.to}"`;
      yield { list: "members", index, field: "to", message, cure: "Join two different nodes." };
    }
    const group = groupOf(member);
    if (sections.length === 0 || supplied.has(undefined) || supplied.has(group)) continue;
    supplied.add(group);
    const cure = "List one for it, or leave a section's group empty to offer it to every group.";
    yield { list: "members", index, field: "group", message: `group "${group}" has no section`, cure };
  }

  const offered = new Map<string, Set<string | undefined>>();
  for (const [index, { name, area, inertia, group }] of sections.entries()) {
    const to = offered.get(name) ?? new Set();
    if (to.has(group) || to.has(undefined) || (group === undefined && to.size > 0)) {
      const message = `section "${name}" is offered twice to the same group`;
      yield { list: "sections", index, field: "name", message, cure: "Rename or remove one." };
    }
    offered.set(name, to.add(group));
    if (area > 0 && inertia === 0) {
      const cure = "Give its least second moment of area, or none to leave buckling unchecked.";
      yield { list: "sections", index, field: "inertia", message: `section "${name}" has an inertia of 0`, cure };
    }
    if (group !== undefined && !groups.has(group)) {
      const cure = "Name a group that a member is in.";
      yield { list: "sections", index, field: "group", message: `there is no group "${group}"`, cure };
    }
  }
}

const RANGES = {
  "a finite number": (value: number) => Number.isFinite(value),
  "a number above 0": (value: number) => Number.isFinite(value) && value > 0,
  "a number, 0 or more": (value: number) => Number.isFinite(value) && value >= 0,
};

/** Faults of single values. The reader's column types find the same ones, with their place in the file. */
function* valueFaults(problem: TrussProblem): Faults {
  function* numbers<List extends Fault["list"]>(
    list: List,
    range: keyof typeof RANGES,
    required: (keyof TrussProblem[List][number] & string)[],
    optional: (keyof TrussProblem[List][number] & string)[] = [],
  ): Faults {
    const items: readonly TrussProblem[List][number][] = problem[list];
    for (const [index, item] of items.entries()) {
      for (const field of [...required, ...optional.filter((name) => item[name] !== undefined)]) {
        const value = item[field];
        if (typeof value === "number" && RANGES[range](value)) continue;
        yield { list, index, field, message: `it is ${value}`, cure: `Give ${range}.` };
      }
    }
  }
  yield* numbers("nodes", "a finite number", ["x", "y"], ["z"]);
  yield* numbers("nodes", "a number above 0", [], ["maxDisplacement"]);
  yield* numbers("members", "a number above 0", ["modulus", "density", "maxTension", "maxCompression"]);
  yield* numbers("sections", "a number, 0 or more", ["area"], ["inertia"]);
  yield* numbers("loads", "a finite number", [], ["fx", "fy", "fz"]);
}

function* nameFaults(problem: TrussProblem): Faults {
  for (const list of ["nodes", "members"] as const) {
    const seen = new Set<string>();
    for (const [index, { name }] of problem[list].entries()) {
      if (seen.has(name)) yield { list, index, field: "name", message: `"${name}" is repeated`, cure: "Rename one." };
      seen.add(name);
    }
  }
  const nodes = new Set(problem.nodes.map((node) => node.name));
  const unknown = (name: string) => ({ message: `there is no node "${name}"`, cure: "Name one of the nodes." });
  for (const [index, member] of problem.members.entries()) {
    for (const field of ["from", "to"] as const) {
      if (!nodes.has(member[field])) yield { list: "members", index, field, ...unknown(member[field]) };
    }
  }
  const flat = axesOf(problem).length === 2;
  for (const [index, { node, fz }] of problem.loads.entries()) {
    if (!nodes.has(node)) yield { list: "loads", index, field: "node", ...unknown(node) };
    if (flat && fz) yield { list: "loads", index, field: "fz", ...OUT_OF_PLANE };
  }
}

export const OUT_OF_PLANE = {
  message: "a plane truss cannot carry a load along z",
  cure: "Give the nodes a z, or remove the load.",
};

/** Throws a `ModelError` that lists everything wrong with a problem. */
export function validate(problem: TrussProblem): void {
  const empty = (["nodes", "members", "sections", "loads"] as const).find((list) => !problem[list]?.length);
  if (empty) throw new ModelError(`The truss has no ${empty}.`);
  if (!RANGES["a number above 0"](problem.bucklingSafety ?? 1)) throw new ModelError("bucklingSafety must be above 0.");

  const basic = [...valueFaults(problem), ...nameFaults(problem)];
  const faults = basic.length > 0 ? basic : [...layoutFaults(problem)];
  const lines = faults.map(
    ({ list, index, field, message, cure }) => `${list}[${index}].${field}: ${message}. ${cure}`,
  );
  if (lines.length > 0) throw new ModelError(lines.join("\n"));
}
