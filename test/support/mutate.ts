const JUNK = [
  "(",
  ")",
  "/",
  ";",
  "*",
  "$",
  "=",
  ".",
  "..",
  '"',
  "'",
  "\n",
  "-1",
  "1e999",
  "99999999999",
  "\0",
  "é",
  " ",
  ",",
  "^",
  "end",
  "0",
];

/** The text with a few pieces cut, repeated, moved or replaced by junk. */
export function mutated({ whole, pick }, text) {
  const pieces = text.match(/\w+|[^\w]/g);
  for (let left = whole(1, 3); left > 0; left--) {
    const at = whole(0, pieces.length - 1);
    pick([
      () => pieces.splice(at, whole(1, 6)),
      () => pieces.splice(at, whole(0, 1), pick(JUNK)),
      () => pieces.splice(at, whole(0, 1), pick(pieces)),
      () => pieces.splice(at, 0, ...pieces.slice(at, at + whole(1, 20))),
    ])();
  }
  return pieces.join("");
}
