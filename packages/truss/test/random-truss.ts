import { combinations, randomSource, times } from "../../../test/support/random.js";

/** Supports and one to three free nodes, in two or three dimensions, in any units. */
export function randomTruss(seed) {
  const { whole, between, pick, chance } = randomSource(seed);
  const axes = chance(0.25) ? ["x", "y", "z"] : ["x", "y"];
  const [length, force] = [pick([1, 1, 1e-3, 1e3]), pick([1, 1, 1e-4, 1e5])];
  const stress = force / length ** 2;
  const place = (x, y) => ({ x: x * length, y: y * length, z: axes[2] && length * between(-2, 2) });
  const supports = times(axes.length + whole(0, 1), (k) => ({ name: `S${k}`, ...place(0, 2 * k), fixed: axes }));
  const limited = chance(0.6);
  const free = times(whole(1, 3), (k) => ({
    name: `N${k}`,
    ...place(2 + k + between(0, 0.8), pick([0, 2, between(-1, 4)]) + 0.1 * k),
    maxDisplacement: limited && chance(0.8) ? length * between(0.05, 0.6) : undefined,
  }));
  const nodes = [...supports, ...free];
  const groups = times(whole(2, 5), (g) => `G${g}`);
  const members = free
    .flatMap((node, k) =>
      nodes
        .slice(0, supports.length + k)
        .flatMap((other, n) => (n < axes.length || chance(0.7) ? [[other, node]] : [])),
    )
    .map(([from, to], i) => ({
      name: `M${i}`,
      from: from.name,
      to: to.name,
      group: groups[i] ?? pick(groups),
      modulus: stress * pick([1000, 1000, 400]),
      density: pick([1, 1, 2.5]),
      maxTension: stress * pick([20, 20, 12]),
      maxCompression: stress * pick([20, 9]),
    }));
  const [buckles, removable] = [chance(0.4), chance(0.4)];
  const sections = times(whole(2, 4), (s) => ({
    name: `A${s}`,
    area: length ** 2 * (0.4 + 1.5 * s + between(0, 1.4)),
    inertia: buckles ? length ** 4 * between(0.005, 0.1) : undefined,
    group: s === 3 ? "G0" : undefined,
  }));
  const loads = times(whole(1, 3), () => ({
    case: pick(["a", "b"]),
    node: pick(free).name,
    ...Object.fromEntries(axes.map((axis) => [`f${axis}`, force * between(-9, 9)])),
  }));
  return {
    nodes,
    members,
    loads,
    sections: [...sections, ...(removable ? [{ name: "none", area: 0 }] : [])],
    bucklingSafety: 1.5,
  };
}

/** Gauss-Jordan on a positive semidefinite matrix; null if it is singular. */
function solved(matrix, loads) {
  const rows = matrix.map((row, i) => [...row, ...loads.map((load) => load[i])]);
  const scale = Math.max(...matrix.map((row, i) => row[i]));
  for (const [i, pivot] of rows.entries()) {
    if (!(pivot[i] > 1e-11 * scale)) return null;
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[i] / pivot[i];
      for (const j of row.keys()) row[j] -= factor * pivot[j];
    }
  }
  return loads.map((_, c) => rows.map((row, i) => row[matrix.length + c] / row[i]));
}

/** The direct stiffness method, with none of the package's code. Null if the design fails. */
export function weightIfSound({ nodes, members, loads, bucklingSafety }, design) {
  const axes = nodes[0].z === undefined ? ["x", "y"] : ["x", "y", "z"];
  const sectionOf = (member) => design.find(({ group }) => group === member.group);
  const kept = members.filter((member) => sectionOf(member).area > 0);
  const present = ({ name }) =>
    kept.some(({ from, to }) => from === name || to === name) || loads.some(({ node }) => node === name);
  const freedoms = nodes
    .filter((node) => !node.fixed && present(node))
    .flatMap((node) => axes.map((axis) => ({ node, axis })));
  const bars = kept.map((member) => {
    const [from, to] = [member.from, member.to].map((end) => nodes.find(({ name }) => name === end));
    const length = Math.hypot(...axes.map((axis) => to[axis] - from[axis]));
    const cosines = freedoms.map(
      ({ node, axis }) => ((Number(node === to) - Number(node === from)) * (to[axis] - from[axis])) / length,
    );
    return { ...member, ...sectionOf(member), length, cosines };
  });
  const total = (items, term) => items.reduce((all, item, k) => all + term(item, k), 0);
  const stiffness = freedoms.map((_, i) =>
    freedoms.map((_, j) =>
      total(bars, (bar) => (bar.modulus * bar.area * bar.cosines[i] * bar.cosines[j]) / bar.length),
    ),
  );
  const forces = ["a", "b"].map((name) =>
    freedoms.map(({ node, axis }) =>
      total(loads, (load) => (load.case === name && load.node === node.name ? load[`f${axis}`] : 0)),
    ),
  );
  const holds = (u) =>
    freedoms.every(({ node }, i) => Math.abs(u[i]) <= (node.maxDisplacement ?? Infinity)) &&
    bars.every(({ modulus, length, cosines, area, inertia = Infinity, maxTension, maxCompression }) => {
      const stress = (modulus * total(cosines, (cosine, i) => cosine * u[i])) / length;
      const euler = (Math.PI ** 2 * modulus * inertia) / length ** 2 / bucklingSafety / area;
      return stress <= maxTension && -stress <= Math.min(maxCompression, euler);
    });
  return solved(stiffness, forces)?.every(holds) ? total(bars, (bar) => bar.density * bar.area * bar.length) : null;
}

export function weightsOfAllDesigns(truss, weigh = weightIfSound) {
  const options = [...new Set(truss.members.map(({ group }) => group))].map((group) =>
    truss.sections
      .filter((section) => (section.group ?? group) === group)
      .map(({ name, area, inertia }) => ({ group, section: name, area, inertia })),
  );
  return combinations(options)
    .flatMap((design) => weigh(truss, design) ?? [])
    .sort((a, b) => a - b);
}
