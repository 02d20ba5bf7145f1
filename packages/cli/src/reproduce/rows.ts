export type Value = number | string | null;

export interface Row {
  readonly case: string;
  readonly published: Value;
  readonly computed: Value;
  readonly verdict: "matches" | "differs" | "data not available";
  /** Why it differs, or what is missing. */
  readonly note?: string;
  /** It should have matched. */
  readonly unexpected?: boolean;
  readonly seconds?: number;
}

export interface Context {
  readonly signal: AbortSignal;
  /** A folder of MINLPLib's .gms files. */
  readonly minlplib?: string;
}

export type Paper = (context: Context) => AsyncGenerator<Row>;

/** `excuse` says why a difference is no fault. Without one, a difference fails the run. */
export function judged(name: string, published: Value, computed: Value, agrees: boolean, excuse?: string): Row {
  if (agrees) return { case: name, published, computed, verdict: "matches" };
  return {
    case: name,
    published,
    computed,
    verdict: "differs",
    ...(excuse ? { note: excuse } : { note: "This should match.", unexpected: true }),
  };
}

/** `published` is the number as printed, and it matches to one unit of its last digit unless `within` says otherwise. */
export function figure(
  name: string,
  published: string,
  computed: number | null,
  options: { within?: number; excuse?: string } = {},
): Row {
  const { within = 10 ** -(published.split(".")[1]?.length ?? 0), excuse } = options;
  const agrees =
    computed !== null &&
    (published.includes(".") || options.within
      ? Math.abs(computed - Number(published)) <= within
      : Math.round(computed) === Number(published));
  return judged(name, Number(published), computed, agrees, excuse);
}

export function figures(
  name: string,
  published: readonly number[],
  computed: readonly number[],
  within: number,
  excuse?: string,
): Row {
  const agrees =
    published.length === computed.length && published.every((value, k) => Math.abs(value - computed[k]) <= within);
  return judged(
    name,
    published.join(", "),
    computed.map((value) => Number(value.toPrecision(6))).join(", "),
    agrees,
    excuse,
  );
}

export const unavailable = (name: string, published: Value, note: string, computed: Value = null): Row => ({
  case: name,
  published,
  computed,
  verdict: "data not available",
  note,
});

/** An objective counts only if it is proven. */
export const proven = ({ status, objective }: { status: string; objective: number | null }): number | null =>
  status === "optimal" ? objective : null;
