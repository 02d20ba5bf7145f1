// Orthographic views of a space truss, z up. The page turns a drawing with the same projection that first drew it.

export type Vector = readonly number[];

/** A point on the page, y down. Its source is embedded in the report, so it uses nothing from outside itself. */
export function project([x, y, z]: Vector, yaw: number, pitch: number): [number, number] {
  const across = x * Math.cos(yaw) + y * Math.sin(yaw);
  const away = y * Math.cos(yaw) - x * Math.sin(yaw);
  return [across, -z * Math.cos(pitch) - away * Math.sin(pitch)];
}

export const FIRST_VIEW = { yaw: 0.5, pitch: 0.35 };
/** Looking down z, which shows a plane truss as it is. */
export const PLAN_VIEW = { yaw: 0, pitch: Math.PI / 2 };

/** Elements carry their place in space as `data-at`, and lines their other end as `data-to`. */
export const TURN_SCRIPT = `{
const project = ${project.toString()};
for (const drawing of document.querySelectorAll("svg.turnable")) {
  let { yaw, pitch } = ${JSON.stringify(FIRST_VIEW)};
  const turn = (right, down) => {
    yaw -= right / 120;
    pitch = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, pitch + down / 120));
    const place = (text) => project(text.split(" ").map(Number), yaw, pitch);
    for (const element of drawing.querySelectorAll("[data-at]")) {
      const [x1, y1] = place(element.dataset.at);
      const [x2, y2] = element.dataset.to ? place(element.dataset.to) : [];
      const changes = element.dataset.to ? { x1, y1, x2, y2 } : { transform: "translate(" + x1 + " " + y1 + ")" };
      for (const [name, value] of Object.entries(changes)) element.setAttribute(name, value);
    }
  };
  drawing.addEventListener("pointerdown", (event) => drawing.setPointerCapture(event.pointerId));
  drawing.addEventListener("pointermove", (event) => event.buttons && turn(event.movementX, event.movementY));
  drawing.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: [-15, 0], ArrowRight: [15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] }[event.key];
    if (!step) return;
    event.preventDefault();
    turn(...step);
  });
}
}`;
