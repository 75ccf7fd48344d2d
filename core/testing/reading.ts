/** Helpers for the tests of the readers. */
import assert from "node:assert/strict";
import { instructionText, loadTrace, type ReadOptions, type Source, TraceError } from "../mod.ts";

export const bytesOf = (text: string) => new TextEncoder().encode(text);

export async function gzipped(bytes: Uint8Array): Promise<Uint8Array> {
  return await new Response(
    new Blob([bytes as BlobPart]).stream().pipeThrough(new CompressionStream("gzip")),
  ).bytes();
}

export function utf16(text: string, littleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let index = 0; index < text.length; index++) {
    view.setUint16(index * 2, text.charCodeAt(index), littleEndian);
  }
  return new Uint8Array(view.buffer);
}

/** A trace's instructions, each spelled in the one canonical way. */
export async function read(source: Source, options?: ReadOptions): Promise<string[]> {
  const trace = await loadTrace(source, options);
  return Array.from({ length: trace.length }, (_, index) => instructionText(trace.at(index + 1)!));
}

/** A trace's error, as `LINE:COLUMN: message`. */
export async function errorOf(source: Source, options?: ReadOptions): Promise<string> {
  const error = await loadTrace(source, options).then(() => "no error", (error) => error);
  assert.ok(error instanceof TraceError, `${error} for ${source}`);
  return (error.place ? `${error.place.line}:${error.place.column}: ` : "") + error.message;
}
