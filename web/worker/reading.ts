import type { Job } from "./job.ts";
import type { Origin } from "./protocol.ts";

const CHUNK_BYTES = 1 << 22;
const MAX_COMMENTED_BYTES = 1 << 18;

export async function blobOf(origin: Origin): Promise<Blob> {
  if (origin.kind === "file") return origin.file;
  if (origin.kind === "text") return new Blob([origin.text]);
  const response = await fetch(origin.url);
  if (!response.ok) throw new Error(`expected the sample, found HTTP status ${response.status}`);
  return response.blob();
}

/** A blob's bytes, with progress. The next chunk is fetched while this one is parsed. */
export async function* chunksOf(blob: Blob, job: Job): AsyncGenerator<Uint8Array> {
  // Packed text unpacks to many times its size, so a small file goes in small steps too.
  const size = Math.min(CHUNK_BYTES, Math.max(1 << 16, Math.ceil(blob.size / 256)));
  const read = (start: number) => blob.slice(start, start + size).arrayBuffer();
  for (let start = 0, next = read(0); start < blob.size; start += size) {
    const bytes = new Uint8Array(await next);
    next = read(start + size);
    yield bytes;
    await job.progress(start / blob.size);
  }
}

/** The comments of a small UTF-8 file, by line number. Other files show none. */
export async function commentsOf(blob: Blob): Promise<Map<number, string>> {
  const text = blob.size <= MAX_COMMENTED_BYTES ? await blob.text() : "";
  if (text.includes("\0")) return new Map();
  return new Map(
    text.split(/\r\n?|\n/).flatMap((line, index) =>
      line.includes("#") ? [[index + 1, line.slice(line.indexOf("#"))] as const] : []
    ),
  );
}
