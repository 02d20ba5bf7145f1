import { randomSource, times } from "../../../test/support/random.js";
import { allDesigns, objectiveIfSound } from "./oracle.js";

/** In any units, with `sections` made in units of length. */
function inUnits({ pick }, { nodes, members, sections, loads }) {
  const [length, force] = [pick([1, 1, 1e-3, 1e3]), pick([1, 1, 1e-4, 1e5])];
  const stress = force / length ** 2;
  return {
    nodes: nodes.map((node) => ({
      ...node,
      x: node.x * length,
      y: node.y * length,
      z: node.z && node.z * length,
      maxDisplacement: node.maxDisplacement && node.maxDisplacement * length,
    })),
    members: members.map((member, i) => ({
      name: `M${i}`,
      group: `M${i}`,
      ...member,
      modulus: 1000 * stress,
      density: 1,
      maxTension: 20 * stress,
      maxCompression: 14 * stress,
    })),
    sections: sections.map(({ area, inertia, group }, s) => ({
      group,
      name: `A${s}`,
      area: area * length ** 2,
      inertia: inertia && inertia * length ** 4,
    })),
    loads: loads.map((load) => ({ ...load, fx: load.fx * force, fy: load.fy * force, fz: load.fz && load.fz * force })),
    bucklingSafety: 1,
  };
}

/** Seven members of their own, each removable, under one load. Its nodes are on a grid, so some members are collinear. */
export function randomGroundStructure(seed) {
  const random = randomSource(seed);
  const { next, between, chance, pick } = random;
  const shuffled = (items) =>
    items
      .map((item) => ({ item, rank: next() }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item);
  const maxDisplacement = chance(0.4) ? between(0.04, 0.3) : undefined;
  const supports = times(3, (y) => ({ name: `S${y}`, x: 0, y, fixed: ["x", "y"] }));
  const places = shuffled([1, 2].flatMap((x) => times(3, (y) => ({ x, y })))).slice(0, pick([2, 2, 3]));
  const free = places.map((place, k) => ({ name: `N${k}`, ...place, maxDisplacement }));
  const pairs = free.flatMap((to, k) =>
    [...supports, ...free.slice(0, k)].map((from) => ({ from: from.name, to: to.name })),
  );
  const buckles = chance(0.6);
  const sections = [between(0.1, 0.5), between(0.6, 2)].map((area) => ({
    area,
    inertia: buckles ? area ** 2 * between(0.002, 0.03) : undefined,
  }));
  return inUnits(random, {
    nodes: [...supports, ...free],
    members: shuffled(pairs).slice(0, 7),
    sections: [{ area: 0 }, ...sections],
    loads: [{ case: "a", node: "N0", fx: pick([0, between(-9, 9)]), fy: pick([-5, between(-9, 9)]) }],
  });
}

/** Two cross-braced storeys in five symmetric groups, under weight and wind. Sway governs in about half of them. */
export function randomBracedFrame(seed) {
  const random = randomSource(seed);
  const { between, chance, pick } = random;
  const widths = [between(1, 2), between(0.6, 1.2), between(0.5, 1)];
  const maxDisplacement = chance(0.7) ? between(0.02, 0.15) : undefined;
  const nodes = widths.flatMap((width, level) =>
    [-1, 1].map((side) => ({
      name: `${level}/${side}`,
      x: side * width,
      y: 2 * level,
      ...(level === 0 ? { fixed: ["x", "y"] } : { maxDisplacement }),
    })),
  );
  const members = [1, 2].flatMap((level) => [
    { from: `${level}/-1`, to: `${level}/1`, group: "ties" },
    ...[-1, 1].flatMap((side) => [
      { from: `${level - 1}/${side}`, to: `${level}/${side}`, group: `legs${level}` },
      { from: `${level - 1}/${side}`, to: `${level}/${-side}`, group: `braces${level}` },
    ]),
  ]);
  const sections = randomSections(random, 4);
  const loads = nodes.slice(2).map(({ name }) => ({
    case: pick(["a", "a", "a", "b"]),
    node: name,
    fx: between(-0.3, 1.5),
    fy: between(-9, -3),
  }));
  return withIdleGroups(random, { nodes, members, sections, loads }, { from: "0/-1", to: "0/1" });
}

/** Two square storeys whose single diagonals wind one way, so that a half turn is their only symmetry. */
export function randomWoundTower(seed) {
  const random = randomSource(seed);
  const { between } = random;
  const maxDisplacement = between(0.03, 0.2);
  const corners = [
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
  ];
  const nodes = [between(1, 1.5), between(0.7, 1), between(0.5, 1)].flatMap((width, level) =>
    corners.map(([x, y], k) => ({
      name: `${level}/${k}`,
      x: x * width,
      y: y * width,
      z: 2 * level,
      ...(level === 0 ? { fixed: ["x", "y", "z"] } : { maxDisplacement }),
    })),
  );
  const members = [1, 2].flatMap((level) => [
    ...[0, 1].map((k) => ({ from: `${level}/${k}`, to: `${level}/${k + 2}`, group: "ties" })),
    ...times(4, (k) => [
      { from: `${level}/${k}`, to: `${level}/${(k + 1) % 4}`, group: "ties" },
      { from: `${level - 1}/${k}`, to: `${level}/${k}`, group: `legs${level}` },
      { from: `${level - 1}/${k}`, to: `${level}/${(k + 1) % 4}`, group: "braces" },
    ]).flat(),
  ]);
  const loads = nodes.slice(4).map(({ name }) => ({
    case: "a",
    node: name,
    fx: between(0, 1.5),
    fy: between(-0.5, 0.5),
    fz: between(-7, -3),
  }));
  const sections = randomSections(random, 4);
  return withIdleGroups(random, { nodes, members, sections, loads }, { from: "0/0", to: "0/2" });
}

function randomSections({ between, chance }, count) {
  const buckles = chance(0.5);
  return times(count, (s) => {
    const area = 0.15 * 2.4 ** s * between(0.7, 1.4);
    return { area, inertia: buckles ? area ** 2 * between(0.01, 0.1) : undefined };
  });
}

/** The search shaves and splits loads only for many groups, so ties between two supports, with one section, add some. */
function withIdleGroups(random, { nodes, members, sections, loads }, ends) {
  const idle = times(16, (k) => ({ ...ends, group: `idle${k}` }));
  const groups = [...new Set(members.map(({ group }) => group))];
  const offered = [
    ...groups.flatMap((group) => sections.map((section) => ({ ...section, group }))),
    ...idle.map(({ group }) => ({ group, area: 0.01 })),
  ];
  return inUnits(random, { nodes, members: [...members, ...idle], sections: offered, loads });
}

/** The designs that the oracle passes, with their weights, from the lightest. It judges them only as they are asked for. */
export function* soundDesigns(truss) {
  const placeOf = (name) => truss.nodes.find((node) => node.name === name);
  const lengths = {};
  for (const { group, from, to } of truss.members) {
    const [a, b] = [placeOf(from), placeOf(to)];
    lengths[group] = (lengths[group] ?? 0) + Math.hypot(a.x - b.x, a.y - b.y, (a.z ?? 0) - (b.z ?? 0));
  }
  const weighed = allDesigns(truss).map((design) => ({
    design,
    weight: design.reduce((total, { group, area }) => total + area * lengths[group], 0),
  }));
  for (const { design } of weighed.sort((a, b) => a.weight - b.weight)) {
    const weight = objectiveIfSound(truss, design);
    if (weight !== null) yield { design, weight };
  }
}

export function lightestSound(truss, count) {
  const weights = [];
  for (const { weight } of soundDesigns(truss)) if (weights.push(weight) === count) break;
  return weights;
}

/**
 * The cantilevers of Shahabsafa and others, "Truss topology design optimization with guaranteed kinematic stability":
 * a grid of 1 m, with members that reach up to `reach` cells, and round aluminium bars of radius 2 to 8 cm.
 */
export function michell(width, reach) {
  const grid = times(width + 1, (x) => times(5, (y) => ({ name: `${x}-${y}`, x, y }))).flat();
  const isSupport = ({ x, y }) => x === 0 && y % 2 === 1;
  const joins = (a, b) => {
    const [dx, dy] = [Math.abs(a.x - b.x), Math.abs(a.y - b.y)];
    return Math.max(dx, dy) <= reach && (dx === 1 || dy === 1);
  };
  const material = { modulus: 69e9, density: 2700, maxTension: 172.36e6, maxCompression: 172.36e6 };
  const areas = times(13, (k) => 3.14 * (0.02 + 0.005 * k) ** 2);
  return {
    nodes: grid.map((node) => ({ ...node, maxDisplacement: 0.02 * width, fixed: isSupport(node) ? ["x", "y"] : [] })),
    members: grid.flatMap((a, k) =>
      grid
        .slice(0, k)
        .flatMap((b) => (joins(a, b) ? { name: `${a.name}/${b.name}`, from: a.name, to: b.name, ...material } : [])),
    ),
    sections: [0, ...areas].map((area, s) => ({ name: `A${s}`, area, inertia: area ** 2 / (4 * Math.PI) })),
    loads: [{ case: "tip", node: `${width}-2`, fy: -800e3 }],
  };
}
