import { KEYWORD, readList, readTable, skipText } from "./data.js";
import type { Scanner } from "./scanner.js";
import { Data, dimensionOf, type EquationSymbol, type GamsSymbol, type Symbols, type VariableType } from "./symbols.js";

type Head = Pick<GamsSymbol, "name" | "domain"> & { readonly at: number };

function readHead(symbols: Symbols): Head {
  const scanner: Scanner = symbols.scanner;
  const at = scanner.here();
  if (scanner.sees(KEYWORD)) scanner.expected("a name that is not a keyword");
  const name = scanner.name();
  const place = () => {
    if (scanner.take("*")) return null;
    const set = symbols.read("set");
    if (dimensionOf(set) > 1) scanner.fail(`Set "${set.name}" has several dimensions, so it cannot be a domain.`, at);
    return set;
  };
  // After a blank, a bracket may also start the explanatory text.
  const start = scanner.position;
  const spaced = /^[ \t]+\(\s*(\w*)/.exec(scanner.text.slice(start, start + 80))?.[1];
  const isText = scanner.atLineEnd() || (spaced && symbols.find(spaced)?.kind !== "set");
  return { at, name, domain: isText ? undefined : scanner.bracketed(() => scanner.list(place)) };
}

/** Items are separated by commas or line breaks. The semicolon may be left out before another keyword. */
function eachItem(symbols: Symbols, declare: (head: Head) => void): void {
  const { scanner } = symbols;
  do {
    const head = readHead(symbols);
    skipText(scanner);
    declare(head);
  } while (scanner.take(",") ? !scanner.sees(/;/y) : scanner.sees(/[a-z]/iy) && !scanner.sees(KEYWORD));
}

/** A symbol may be declared again, to give its data or its type. */
function declared<S extends GamsSymbol>(symbols: Symbols, fresh: S, at: number): S {
  const known = symbols.find(fresh.name);
  if (known?.kind !== fresh.kind) return symbols.declare(fresh, at);
  if (fresh.domain) symbols.requireDimension(known, fresh.domain.length, at);
  return known as S;
}

function withData(symbols: Symbols, kind: "set" | "parameter", { at, name, domain }: Head) {
  const common = { name, domain, data: new Data() };
  return declared(symbols, kind === "set" ? { ...common, kind, current: null } : { ...common, kind }, at);
}

export function declareData(symbols: Symbols, kind: "set" | "parameter", scalar = false): void {
  eachItem(symbols, (head) => {
    if (scalar && head.domain) symbols.scanner.fail("A scalar has no indices. Declare a parameter.", head.at);
    const symbol = withData(symbols, kind, scalar ? { ...head, domain: [] } : head);
    if (symbols.scanner.take("/")) readList(symbols, symbol);
  });
}

export function declareTable(symbols: Symbols, kind: "set" | "parameter"): void {
  const head = readHead(symbols);
  if (!symbols.scanner.atLineEnd()) symbols.scanner.match(/[^\n]*/y);
  readTable(symbols, withData(symbols, kind, head));
}

export function declareVariables(symbols: Symbols, type: VariableType | undefined): void {
  eachItem(symbols, ({ at, name, domain }) => {
    const attributes = { lo: new Map(), up: new Map(), l: new Map() };
    const symbol = declared(
      symbols,
      { kind: "variable", name, domain, type: "free" as VariableType, attributes, columns: new Map() },
      at,
    );
    if (type) symbol.type = type;
    if (symbols.scanner.sees(/\//y))
      symbols.scanner.fail("Data in a variable's declaration is not supported. Assign to .lo, .up or .l.");
  });
}

export function declareEquations(symbols: Symbols): void {
  eachItem(symbols, ({ at, name, domain }) => declared(symbols, { kind: "equation", name, domain }, at));
}

export function declareModels(symbols: Symbols): void {
  const { scanner } = symbols;
  eachItem(symbols, ({ at, name }) => {
    const equations = new Set<EquationSymbol>();
    scanner.expect("/");
    while (!scanner.take("/")) {
      const removes = scanner.match(/[+-]/y) === "-";
      const named = scanner.match(/all\b/iy)
        ? [...symbols.all.values()].filter(({ kind }) => kind === "equation")
        : [symbols.read("equation", "model")];
      if (scanner.sees(/\./y)) scanner.fail("Pairing equations with variables (complementarity) is not supported.");
      for (const equation of named.flatMap((one) => (one.kind === "model" ? one.equations : (one as EquationSymbol)))) {
        if (removes) equations.delete(equation);
        else equations.add(equation);
      }
      scanner.take(",");
    }
    symbols.declare({ kind: "model", name, domain: [], equations: [...equations] }, at);
  });
}

export function declareAliases(symbols: Symbols): void {
  const scanner: Scanner = symbols.scanner;
  scanner.list(() => {
    const at = scanner.here();
    const names =
      scanner.bracketed(() => scanner.list(() => scanner.name("the name of a set"))) ?? scanner.expected('"("');
    const known = names.flatMap((name) => symbols.find(name) ?? []);
    const [set] = known;
    if (known.length !== 1 || set.kind !== "set")
      scanner.fail("An alias needs exactly one declared set, and new names.", at);
    for (const name of names) if (!symbols.find(name)) symbols.declare({ ...set, name, current: null }, at);
  });
}
