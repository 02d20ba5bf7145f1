// The binary column of Stein, Oldenburg and Marquardt (2004), section 6.2: choose the feed tray, the boil-up V and the
// reflux R that keep both products nearest their set points after the feed gets richer. Stage 0 is the reboiler and
// stage 31 the condenser. The paper's (132) is the weight of (131), its feed starts at 0.45, and (139) holds for stage 0.
import { collocate, DisjunctiveModel, type Expression, sum } from "@discreta/solver";

const TRAYS = 30;
export const FEED_TRAYS = Array.from({ length: 20 }, (_, k) => k + 11);
const [HOLDUP, VOLATILITY, START, STEP, END] = [0.175, 2.5, 0.45, 400, 800];
const [BOTTOM, TOP] = [0.02, 0.98];
/** Minutes: short where the column starts up and where the feed changes. */
const MESH = [
  0,
  5,
  20,
  80,
  250,
  340,
  375,
  390,
  396,
  398.5,
  399.7,
  399.99,
  400,
  400.7,
  402,
  406,
  413,
  425,
  450,
  500,
  570,
  640,
  700,
  750,
  END,
];

const smoothStep = (time: number) => Math.atan(time) / Math.PI + 0.5;
const feedAt = (time: number) => START + 0.09 * smoothStep(time - STEP);
const weightAt = (time: number) => 100 * smoothStep(1e3 * (time - STEP));

export function columnModel() {
  const gdp = new DisjunctiveModel();
  const { model } = gdp;
  const boilUp = model.continuous("V", { lower: 0.5, upper: 5, start: 1.5 });
  const reflux = model.continuous("R", { lower: 0.1, upper: 5, start: 1 });
  const feeds = FEED_TRAYS.map((k) => model.continuous(`F${k}`, { lower: 0, upper: 1, start: 1 / FEED_TRAYS.length }));
  model.require(sum(feeds).eq(1), "feed");
  const feedOn = (k: number) => feeds[k - FEED_TRAYS[0]] ?? sum([]);
  // The liquid that leaves each stage; the reboiler's is the bottom product.
  const liquid: Expression[] = [];
  liquid[TRAYS + 1] = reflux;
  for (let k = TRAYS; k >= 0; k--) {
    if (k > 0 && k < FEED_TRAYS[0]) liquid[k] = liquid[k + 1];
    else {
      liquid[k] = model.continuous(`L${k}`, {
        lower: 0,
        start: k === 0 ? 0.5 : 1 + Math.min(1, (TRAYS + 1 - k) / FEED_TRAYS.length),
      });
      model.require(liquid[k].eq(k === 0 ? liquid[1].minus(boilUp) : liquid[k + 1].plus(feedOn(k))), `liquid${k}`);
    }
  }
  const trajectory = collocate(model, {
    mesh: MESH,
    states: Array.from({ length: TRAYS + 2 }, (_, k) => ({
      name: `x${k}`,
      initial: START,
      lower: -0.2,
      upper: 1.2,
      guess: (time) => START + (1 - Math.exp(-time / 20)) * (1 / (1 + Math.exp((TRAYS / 2 + 2 - k) / 4)) - START),
    })),
    rates: (x, time) => {
      const rising = x.map((own) =>
        own
          .times(VOLATILITY)
          .over(own.times(VOLATILITY - 1).plus(1))
          .times(boilUp),
      );
      const falling = x.map((own, k) => own.times(k > TRAYS ? boilUp : liquid[k]));
      return x.map((_, k) => {
        if (k > TRAYS) return rising[TRAYS].minus(falling[k]).over(10 * HOLDUP);
        const fromAbove = k === TRAYS ? x[k + 1].times(reflux) : falling[k + 1];
        const net = fromAbove.minus(falling[k]).minus(rising[k]);
        return k === 0
          ? net.over(10 * HOLDUP)
          : net
              .plus(rising[k - 1])
              .plus(feedOn(k).times(feedAt(time)))
              .over(HOLDUP);
      });
    },
  });
  model.require(trajectory.final[0].le(BOTTOM), "bottom");
  model.require(trajectory.final[TRAYS + 1].ge(TOP), "top");
  model.minimize(
    trajectory.integral((x, time) =>
      x[0]
        .minus(BOTTOM)
        .pow(2)
        .plus(x[TRAYS + 1].minus(TOP).pow(2))
        .times(weightAt(time)),
    ),
  );
  const relaxed = model.copy();
  gdp.either(
    feeds.map((feed) => [feed.ge(1)]),
    { name: "tray" },
  );
  return { gdp, relaxed, feeds, boilUp, reflux };
}

/** The integral squared error by the classical Runge-Kutta method in small steps. It shares no code with the model. */
export function simulateColumn(tray: number, V: number, R: number): number {
  const vapour = (x: number) => (V * VOLATILITY * x) / (1 + (VOLATILITY - 1) * x);
  const L = (k: number) => (k <= tray ? R + 1 : R);
  const slopes = (time: number, x: readonly number[]) =>
    x.map((own, k) => {
      if (k === 0) return (L(1) * x[1] - vapour(own) - (L(1) - V) * own) / (10 * HOLDUP);
      if (k <= TRAYS)
        return (
          (L(k + 1) * x[k + 1] - L(k) * own + vapour(x[k - 1]) - vapour(own) + (k === tray ? feedAt(time) : 0)) / HOLDUP
        );
      return k === TRAYS + 1
        ? (vapour(x[TRAYS]) - V * own) / (10 * HOLDUP)
        : weightAt(time) * ((x[0] - BOTTOM) ** 2 + (x[TRAYS + 1] - TOP) ** 2);
    });
  const h = 0.02;
  let x = [...new Array<number>(TRAYS + 2).fill(START), 0];
  for (let step = 0; step < END / h; step++) {
    const ahead = (share: number, by: readonly number[]) =>
      slopes(
        (step + share) * h,
        x.map((own, k) => own + share * h * by[k]),
      );
    const a = slopes(step * h, x);
    const b = ahead(0.5, a);
    const c = ahead(0.5, b);
    const d = ahead(1, c);
    x = x.map((own, k) => own + (h / 6) * (a[k] + 2 * b[k] + 2 * c[k] + d[k]));
  }
  return x[TRAYS + 2];
}
