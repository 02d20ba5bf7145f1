import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import type { Complaint } from "./faults.js";

const MARKS: readonly (readonly [bytes: readonly number[], encoding: string])[] = [
  [[0xff, 0xfe, 0, 0], "utf-32le"],
  [[0, 0, 0xfe, 0xff], "utf-32be"],
  [[0xff, 0xfe], "utf-16le"],
  [[0xfe, 0xff], "utf-16be"],
];
const WORKBOOKS = [
  [0x50, 0x4b, 3, 4],
  [0xd0, 0xcf, 0x11, 0xe0],
];

const startsWith = (bytes: Uint8Array, mark: readonly number[]) => mark.every((byte, i) => bytes[i] === byte);

/** UTF-16 without a mark shows itself by the zero byte beside every ASCII character. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  const marked = MARKS.find(([mark]) => startsWith(bytes, mark));
  if (marked) return marked[1];
  const head = bytes.subarray(0, 400);
  const zeros = [0, 1].map((parity) => head.filter((byte, i) => byte === 0 && i % 2 === parity).length);
  if (Math.max(...zeros) <= head.length / 4 || Math.min(...zeros) > head.length / 8) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function characters(bytes: Uint8Array): string {
  const wide = wideEncoding(bytes);
  if (wide) return iconv.decode(Buffer.from(bytes), wide);
  // Some releases of Node decode Windows-1252 as Latin-1, which loses € and curly quotes.
  return isUtf8(bytes) ? new TextDecoder().decode(bytes) : iconv.decode(Buffer.from(bytes), "windows-1252");
}

/** The line on which Windows-1252 looks like a wrong guess: Western text seldom has three accented letters in a row. */
export function garbledLine(content: Uint8Array | string, text: string): number | undefined {
  if (typeof content === "string" || wideEncoding(content) || isUtf8(content)) return undefined;
  const at = text.search(/\P{ASCII}{3}|Ã\P{ASCII}/u);
  return at < 0 ? undefined : text.slice(0, at).split("\n").length;
}

/** A file's text with \n for every line ending and no byte-order marks, or why it is not text. */
export function decodeText(content: Uint8Array | string): string | Complaint {
  if (typeof content !== "string" && WORKBOOKS.some((mark) => startsWith(content, mark))) {
    return { message: "this is a workbook or an archive, not text", cure: "Save the sheet as CSV." };
  }
  const text = (typeof content === "string" ? content : characters(content)).replaceAll("\ufeff", "");
  let end = text.length;
  // DOS ends a file with Ctrl-Z, and some transfers pad it with zeros.
  while (end > 0 && [0, 0x1a].includes(text.charCodeAt(end - 1))) end--;
  if (text.slice(0, end).includes("\0")) return { message: "this is not a text file", cure: "Save it as UTF-8 text." };
  return text.slice(0, end).replace(/\r\r?\n|[\r\u0085\u2028]/g, "\n");
}
