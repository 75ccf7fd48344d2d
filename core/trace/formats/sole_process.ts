/** What the formats without pids or MAP have in common. */
import { type Batch, SOLE_PID } from "../batch.ts";
import type { Fields } from "../fields.ts";
import type { Format } from "../format.ts";
import { lineParser, type ReadLine, type ScanLine } from "../lines.ts";
import { NO_MATCH } from "../scan.ts";

/** The bits of an address's high half that lie below bit 48. */
const HIGH_MASK = 0xffff;

/** Ends a fast path: completes instruction `index`, whose address is in place, and returns `next`. */
export function accept(batch: Batch, index: number, op: number, next: number): number {
  batch.ops[index] = op;
  batch.pids[index] = SOLE_PID;
  return batch.highs[index] & ~HIGH_MASK ? NO_MATCH : next;
}

/** Ends a tolerant path: adds an access to the hexadecimal address in `field`. */
export function addAccess(fields: Fields, field: number, op: number, batch: Batch): void {
  fields.expectNumber(field, 16, "a hexadecimal address");
  const high = foldedHigh(fields.high);
  if (high === undefined) {
    throw fields.unexpected(
      field,
      "an address of 48 bits, or one sign-extended from 48",
      ", which is too large",
    );
  }
  batch.add(fields.input.line, op, SOLE_PID, high, fields.low);
}

/** x86-64 writes an address with bit 47 set with all the bits above it set too. This drops them. */
export function foldedHigh(high: number): number | undefined {
  const signExtended = high >> 15 === -1;
  return high <= HIGH_MASK || signExtended ? high & HIGH_MASK : undefined;
}

/** A format with one access a line. */
export function accessFormat(
  format: Pick<Format, "name" | "example" | "typical" | "attempt">,
  scanLine: ScanLine,
  readLine: ReadLine,
): Format {
  return {
    ...format,
    hasPids: false,
    hasMaps: false,
    createParser: ({ input }) => lineParser(input, scanLine, readLine),
  };
}

/** For each byte, the op that it stands for in a fast path, or -1. */
export function opsByLetter(ops: Record<string, number>): Int8Array {
  const table = new Int8Array(256).fill(-1);
  for (const [letter, op] of Object.entries(ops)) table[letter.charCodeAt(0)] = op;
  return table;
}
