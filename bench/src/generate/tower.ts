import { seededRandom } from "@discreta/solver";
import type { TrussProblem } from "@discreta/truss";

const CORNERS = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];
const STEEL = { modulus: 210_000, density: 7.85e-6, maxTension: 235, maxCompression: 160 };

/** A made-up square lattice tower in millimetres and newtons, with 16 members a storey and its nodes in random order. */
export function tower(storeys: number, bands = 10): TrussProblem {
  const height = 1000 * storeys;
  const name = (level: number, corner: number) => `N${level}-${corner % 4}`;
  const levels = Array.from({ length: storeys + 1 }, (_, level) => level);
  const random = seededRandom(storeys);
  const nodes = levels.flatMap((level) =>
    CORNERS.map(([x, y], corner) => {
      const half = (height / 25) * (1 - (0.7 * level) / storeys);
      const limits = level === 0 ? { fixed: ["x", "y", "z"] as const } : { maxDisplacement: height / 300 };
      return {
        node: { name: name(level, corner), x: x * half, y: y * half, z: 1000 * level, ...limits },
        order: random(),
      };
    }),
  );
  const members = levels.slice(1).flatMap((level) =>
    [0, 1, 2, 3].flatMap((corner) =>
      Object.entries({
        leg: [name(level - 1, corner), name(level, corner)],
        ring: [name(level, corner), name(level, corner + 1)],
        up: [name(level - 1, corner), name(level, corner + 1)],
        down: [name(level - 1, corner + 1), name(level, corner)],
      }).map(([kind, [from, to]]) => ({
        name: `${kind}${level}-${corner}`,
        from,
        to,
        group: `${kind}${Math.ceil((level * bands) / storeys)}`,
        ...STEEL,
      })),
    ),
  );
  const loads = levels.slice(1).flatMap((level) =>
    [0, 1, 2, 3].flatMap((corner) => [
      { case: "wind", node: name(level, corner), fx: 400, fz: -1500 },
      { case: "diagonal wind", node: name(level, corner), fx: 300, fy: 300, fz: -1500 },
    ]),
  );
  const sections = Array.from({ length: 30 }, (_, s) => Math.round(150 * 1.22 ** s)).map((area) => ({
    name: `A${area}`,
    area,
  }));
  return { nodes: nodes.sort((a, b) => a.order - b.order).map(({ node }) => node), members, sections, loads };
}
