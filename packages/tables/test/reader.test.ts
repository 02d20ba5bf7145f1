import { csvFile, DatasetReader, fraction, LIMITS, optional, positive, text } from "@discreta/tables";
import fc from "fast-check";
import { expect, test } from "vitest";

const schema = { product: text, unit_price: positive, share: optional(fraction) };

function read(content, edits = []) {
  const reader = new DatasetReader({ folder: "", files: { "prices.csv": content }, edits });
  const { rows } = reader.table("prices.csv", schema, { key: ["product"] });
  reader.finish();
  return rows.map((row) => [row.product, row.unit_price]);
}

function faultsOf(content, edits = []) {
  try {
    read(content, edits);
  } catch (error) {
    return error.faults;
  }
  return [];
}

const clean = "product,unit_price\nCafé €,1234.5\nB,2\n";

test.each([
  ["a byte-order mark", Buffer.from(`\ufeff${clean}`)],
  ["UTF-16", Buffer.from(`\ufeff${clean}`, "utf16le")],
  ["UTF-16 big-endian with no mark", Buffer.from(clean, "utf16le").swap16()],
  ["Windows-1252", Buffer.from(clean.replace("€", "\x80"), "latin1")],
  ["decomposed accents", clean.normalize("NFD")],
  ["CR line endings", clean.replaceAll("\n", "\r")],
  ["semicolons and decimal commas", "sep=;\r\nproduct;unit_price\r\nCafé €;1.234,5\r\nB;2"],
  ["tabs and spaces in thousands", "product\tunit_price\tshare\nCafé €\t1\u00a0234,5\t\nB\t2\t\n"],
  ["tabs and an empty cell", "share\tproduct\tunit_price\n\tCafé €\t1234.5\n\tB\t2\n"],
  ["quoted thousands", 'product, unit_price\nCafé €, "1,234.5" \nB,"2"\n'],
  ["other headers in another order", "Unit Price (EUR), PRODUCT ,notes\n1234.5,Café €,cheap\n2,B,\n"],
  ["a title, empty rows and empty columns", '"Prices; 2",,\n\n,product,unit_price,,\n,,,\n,Café €,1234.5,,\n,B,2\n'],
])("a file with %s reads like a clean one", (_, content) => {
  expect(read(content)).toEqual([
    ["Café €", 1234.5],
    ["B", 2],
  ]);
});

test.each([
  ['product,unit_price\nA,"1,000"\nB,2.5', 1000],
  ["product;unit_price\nA;1,000\nB;2,5", 1],
  ["product;unit_price\nA;1.000\nB;2,5", 1000],
  ["product,unit_price\nA,1.125", 1.125],
])("the file settles the decimal mark: %j", (content, value) => {
  expect(read(content)[0][1]).toBe(value);
});

test.each(['product,unit_price\nA,"1,000"', "product;unit_price\nA;1,000", "product;unit_price\nA;1.000"])(
  "an unsettled number is refused: %j",
  (content) => {
    expect(faultsOf(content)).toMatchObject([{ line: 2, column: 2, message: expect.stringContaining("ambiguous") }]);
  },
);

test("every fault is reported at once, in place", () => {
  expect(faultsOf('Title\nproduct,unit_price\n"A\nA",-1\nB,x\n\nB,1,5\nC,\n')).toMatchObject([
    { line: 3, column: 2, cure: "Give a number above 0." },
    { line: 5, column: 2, message: '"x" is not a number' },
    { line: 7, column: 3 },
    { line: 7, column: 1, message: expect.stringContaining("line 5") },
    { line: 8, column: 2, message: "the cell is empty" },
  ]);
});

test.each([
  ["product,unit_prise\nA,1", 'Did you mean "unit_price"?'],
  ["product,unit_price,shrae\nA,1,0.5", 'Did you mean "share"?'],
  ["product,unit_price,ceiling\nA,1,3", "Use one of"],
  ["A,1\nproduct,unit_price\nB,1", "Move it below."],
  ['product,unit_price\n"A,1\nB,2', "Close it"],
  [`product,unit_price\n${"A,1\n".repeat(LIMITS.rows + 1)}`, "smaller"],
])("bad file %# gets its cure", (content, cure) => {
  expect(faultsOf(content).map((fault) => fault.cure)).toEqual([expect.stringContaining(cure)]);
});

test("a misspelt setting is named, and labels pass", () => {
  const reader = new DatasetReader({ folder: "", files: { "settings.csv": "setting,value\nhorizn,5\nTime Unit,h" } });
  expect(reader.settings({ horizon: optional(positive) }).labels).toEqual({ time_unit: "h" });
  expect(() => reader.finish()).toThrow(/line 2, column 1.*Did you mean "horizon"/);
});

test("edits change a cell or scale a column, and are checked like the file", () => {
  const prices = (target, value) => read(clean, [{ target, value }]).map(([, price]) => price);
  expect(prices("prices.B.unit_price", "7")).toEqual([1234.5, 7]);
  expect(prices("prices.unit_price", "x2")).toEqual([2469, 4]);
  expect(() => prices("prices.B.unit_price", "-7")).toThrow("above 0");
  expect(() => prices("prices.unit_prise", "x2")).toThrow('Did you mean "prices.unit_price"');
});

test("written text is never a formula, and reads back", () => {
  const names = ["=1+1", "+A", "-B", "@C", "'=D", "a;=b", 'say "é"'];
  const written = csvFile(
    ["product", "unit_price"],
    names.map((name) => [name, 0.1 + 0.2]),
  );
  expect(written).not.toMatch(/^"?[=+\-@]/m);
  expect(read(written)).toEqual(names.map((name) => [name, 0.1 + 0.2]));
});

test("any text gives rows or located faults", () => {
  const piece = fc.constantFrom("product", "unit_price", ",", ";", "\t", "\n", '"', " ", "1", ".", "A", "#", "\r");
  const property = fc.property(fc.array(piece, { maxLength: 30, size: "max" }), (pieces) => {
    expect(faultsOf(pieces.join(""))).toBeInstanceOf(Array);
  });
  fc.assert(property, { seed: 2, numRuns: 2000 });
});

test.each([
  ["Windows-1252", "Cr\xe8me br\xfbl\xe9e", []],
  ["Windows-1251", "\xd1\xec\xee\xeb\xe0", [2]],
  ["UTF-8 with a stray byte", "Caf\xc3\xa9 \xeb", [2]],
])("a name in %s draws warnings on the lines that look garbled", (_, name, expected) => {
  const lines = [];
  const files = { "prices.csv": Buffer.from(`product,unit_price\n${name},2\n`, "latin1") };
  new DatasetReader({ folder: "", files }, ({ line }) => lines.push(line)).table("prices.csv", schema);
  expect(lines).toEqual(expected);
});
