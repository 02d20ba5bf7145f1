// Simulated annealing, for trusses whose many stress limits give them many distinct local optima. A design is charged
// for what its overstressed groups lack, so the walk can cross between load paths.
import { type Catalogue, type Choice, objectiveOf } from "../structure/catalogue.js";
import type { Screen } from "./screen.js";

const STEPS_A_GROUP = 600;
/** A walk that would analyse more members than this in all is not worth its time. */
const MOST_WORK = 2e7;
/** First temperatures, in mean costs of a usual move. A hot walk finds other load paths, and a cool one refines. */
const HEATS = [1.7, 0.6];
/** The last temperature is this share of the first. */
const COOLING = 0.08;
/** A usual move changes an area by about this share, or by one place if that is more. */
const USUAL_MOVE = 0.1;
/** The first and last charge for each unit that is lacking. It rises so that the walk ends among feasible designs. */
const [LENIENT, STRICT] = [1.5, 6.5];
/** The chance that a step changes yet another group. */
const ANOTHER = 0.4;
/** A light group is charged as if it had this share of the mean objective, since more area there draws more force. */
const LEAST_CHARGED = 0.4;
const STEPS_A_YIELD = 20;

/** Offers the feasible designs that it meets, and returns where it ends. It yields often, to be run in slices. */
export function* anneal(screen: Screen, start: Choice, walk: number, random: () => number): Generator<void, Choice> {
  const { structure, catalogue } = screen;
  const steps = STEPS_A_GROUP * start.length;
  const work = steps * structure.members.length * structure.loads.length;
  // Nearly every step would add a section to the list, or change the layout.
  if (work > MOST_WORK || catalogue.maxSections < Infinity || catalogue.removable) return start;
  let current = start;
  let charged = objectiveOf(catalogue, start);
  const mean = charged / start.length;
  const spacings = Float64Array.from(start, (_, g) => spacingOf(catalogue, g));
  const usualCost = start.reduce(
    (total, o, g) => total + catalogue.objective[o] * Math.max(spacings[g], USUAL_MOVE),
    0,
  );
  for (let step = 0; step < steps; step++) {
    if (step % STEPS_A_YIELD === 0) yield;
    const progress = step / steps;
    const temperature = ((HEATS[walk % HEATS.length] * usualCost) / start.length) * COOLING ** progress;
    const allowed = charged - temperature * Math.log(1 - random());
    const trial = moved(current, catalogue.optionStart, spacings, random);
    const objective = objectiveOf(catalogue, trial);
    if (objective > allowed || trial.every((option, g) => option === current[g])) continue;
    if (screen.analyse(trial, "rough") !== "analysed") continue;

    const lacking = lackOf(screen, trial, LEAST_CHARGED * mean);
    if (lacking === 0) screen.offer(trial);
    const charge = objective + (LENIENT + (STRICT - LENIENT) * progress) * lacking;
    if (charge > allowed) continue;
    current = trial;
    charged = charge;
  }
  return current;
}

/** The mean step in the logarithm of the area, from one of a group's options to the next. */
function spacingOf({ optionStart, area }: Catalogue, group: number): number {
  const first = optionStart[group];
  const last = optionStart[group + 1] - 1;
  return Math.log(area[last] / area[first]) / (last - first) || USUAL_MOVE;
}

/** The design with a few groups moved up or down their lists. */
function moved(choice: Choice, optionStart: Int32Array, spacings: Float64Array, random: () => number): Choice {
  const trial = choice.slice();
  do {
    const g = Math.floor(random() * trial.length);
    const places = Math.max(1, USUAL_MOVE / spacings[g]);
    const jump = Math.ceil(-places * Math.log(1 - random())) * (random() < 0.5 ? -1 : 1);
    trial[g] = Math.min(Math.max(trial[g] + jump, optionStart[g]), optionStart[g + 1] - 1);
  } while (random() < ANOTHER);
  return trial;
}

/** For the design just analysed: what it would cost to bring it within its limits if its forces stayed as they are. */
function lackOf(screen: Screen, choice: Choice, leastCharged: number): number {
  const { area, objective } = screen.catalogue;
  const sway = Math.max(1, screen.sway());
  let lacking = 0;
  for (const option of choice) {
    const use = area[option] > 0 ? Math.max(sway, screen.use(option)) : sway;
    lacking += (use - 1) * Math.max(objective[option], leastCharged);
  }
  return lacking;
}
