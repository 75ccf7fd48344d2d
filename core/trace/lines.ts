import { type Batch, BATCH_CAPACITY } from "./batch.ts";
import { Fields } from "./fields.ts";
import type { Parser } from "./format.ts";
import type { Input } from "./input.ts";
import { NO_MATCH } from "./scan.ts";

/**
 * The fast path: if the line at `at` has the usual spelling, fills in the op, pid and address of
 * instruction `index` and returns the start of the next line. Else NO_MATCH.
 */
export type ScanLine = (view: DataView, at: number, batch: Batch, index: number) => number;

/**
 * The tolerant path: adds the instruction on a line that is not blank, or throws. Returns false if
 * it must see more of the file first.
 */
export type ReadLine = (fields: Fields, batch: Batch) => boolean | void;

/** The parser of a format with one instruction a line. */
export function lineParser(input: Input, scanLine: ScanLine, readLine: ReadLine): Parser {
  const fields = new Fields(input);
  return (batch) => {
    for (;;) {
      scanLines(input, batch, scanLine);
      if (batch.full || input.position >= input.linesEnd) return;
      fields.splitCurrent();
      if (fields.count > 0 && readLine(fields, batch) === false) return;
      input.startLine(fields.next);
    }
  };
}

function scanLines(input: Input, batch: Batch, scanLine: ScanLine): void {
  const { view, linesEnd } = input;
  const { lines } = batch;
  const lineAtZero = input.line - batch.baseLine - batch.length;
  let at = input.position;
  let index = batch.length;
  for (; at < linesEnd && index < BATCH_CAPACITY; index++) {
    const next = scanLine(view, at, batch, index);
    if (next === NO_MATCH) break;
    lines[index] = lineAtZero + index;
    at = next;
  }
  input.line += index - batch.length;
  input.position = input.lineStart = at;
  batch.length = index;
}
