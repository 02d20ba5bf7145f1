/** Words that GAMS or the LP format gives a meaning of its own. */
const RESERVED = new Set(
  `abort acronym acronyms alias all and assign binary binaries bin bound bounds card diag display else elseif end eps eq
  eqv equation equations execute file files for free ge gen general generals gt if imp inf infinity integer integers le loop
  lt max maximize maximizing maximum min minimize minimizing minimum model models na ne negative no nonnegative not option
  options or ord parameter parameters pi positive prod put repeat s sameas sand scalar scalars semi semicont semiint semis
  set sets singleton smax smin solve sor sos sos1 sos2 st subject such sum system table tables to undf until using
  variable variables while xor yes abs arctan cos exp log power sin sqr sqrt nan`.split(/\s+/),
);
const LONGEST = 56;

/** Makes plain, distinct identifiers, so that no name of a user's can be read as anything but a name. */
export class Names {
  readonly #taken = new Set<string>();
  readonly #nextSuffix = new Map<string, number>();

  take(wanted: string): string {
    const plain = wanted
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .replace(/\W+/g, "_")
      .replace(/(?<=.)_$/, "");
    const stem = (/^[a-z]/i.test(plain) ? plain : `n${plain}`).slice(0, LONGEST);
    const key = stem.toLowerCase();
    let suffix = RESERVED.has(key) ? "_" : "";
    while (this.#taken.has(key + suffix)) {
      const next = this.#nextSuffix.get(key) ?? 2;
      this.#nextSuffix.set(key, next + 1);
      suffix = `_${next}`;
    }
    this.#taken.add(key + suffix);
    return stem + suffix;
  }
}

/** Joins pieces with spaces into lines of moderate length. */
export function wrapped(pieces: Iterable<string>, indent = "    "): string {
  const lines = [""];
  for (const piece of pieces) {
    const last = lines.length - 1;
    if (lines[last].length + piece.length > 110 && lines[last].trim()) lines.push(indent + piece);
    else lines[last] += lines[last] ? ` ${piece}` : piece;
  }
  return lines.join("\n");
}
