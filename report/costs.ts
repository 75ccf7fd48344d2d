/** The report's figures that are times or memory, and so belong to the computer that builds it. */
import {
  byteSize,
  loadTrace,
  type MachineOptions,
  Simulation,
  Timeline,
  type Trace,
} from "../core/mod.ts";
import { code, macro, rows } from "./tex.ts";
import { generatedText, lines, touching } from "./workloads.ts";

const REPEATS = 7;
const ACCESSES = 1_000_000;

/** In nanoseconds. */
function timed(work: () => unknown): number {
  const start = performance.now();
  work();
  return (performance.now() - start) * 1e6;
}

function best(work: () => unknown): number {
  return Math.min(...Array.from({ length: REPEATS }, () => timed(work)));
}

function finished(trace: Trace, options: MachineOptions): Simulation {
  const simulation = new Simulation(trace, options);
  simulation.run();
  return simulation;
}

function perInstruction(trace: Trace, options: MachineOptions): number {
  return best(() => finished(trace, options)) / trace.length;
}

/** The bytes of all typed arrays that are still in use. */
async function arrayBytes(): Promise<number> {
  for (let round = 0; round < 3; round++) {
    (globalThis as unknown as { gc(): void }).gc();
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  return Deno.memoryUsage().external;
}

export async function faults(): Promise<string> {
  const [hits, misses] = await Promise.all(
    [8, 64].map((pages) =>
      loadTrace(lines(ACCESSES, (index) => `${index % pages}${index % 3 ? "" : "w"}`))
    ),
  );
  const costs = ["clock", "fifo", "lru", "frugal"].map((policy) => {
    const hit = perInstruction(hits, { policy });
    const { hitRate } = finished(misses, { policy }).summary();
    return [
      code(policy),
      hit.toFixed(1),
      ((perInstruction(misses, { policy }) - hit * hitRate) / (1 - hitRate)).toFixed(0),
    ];
  });
  return rows("faultRows", costs);
}

export async function largeRam(): Promise<string> {
  const trace = await touching(2 ** 48, 500_000);
  const sizes = [2 ** 31, 2 ** 41, 2 ** 47].map((bytes) => ({ frames: bytes / 4096 }));
  const kept: Simulation[] = [];
  const used: number[] = [];
  for (const options of sizes) {
    const before = await arrayBytes();
    kept.push(finished(trace, options));
    used.push(await arrayBytes() - before);
  }
  // The sizes take turns, so that a slow spell of the computer does not fall on one of them.
  const rounds = Array.from(
    { length: REPEATS },
    () => sizes.map((options) => timed(() => finished(trace, options))),
  );
  const cells = sizes.map(({ frames }, index) => {
    const ns = Math.min(...rounds.map((round) => round[index])) / trace.length;
    return [
      byteSize(frames * 4096),
      frames,
      ns.toFixed(0),
      byteSize(used[index]),
      byteSize(frames / 8),
    ];
  });
  return rows("ramRows", cells) + macro("ramTouched", kept[0].summary().pageIns);
}

export async function views(): Promise<string> {
  const trace = await loadTrace(generatedText({ instructions: ACCESSES, pattern: "locality" }));
  const running = perInstruction(trace, {});
  const stepping = best(() => {
    for (const simulation = new Simulation(trace); simulation.step(););
  }) / trace.length;
  const indexing = best(() => new Timeline(trace)) / trace.length;
  const timeline = new Timeline(trace);
  const seek = Math.max(...[0.13, 0.26, 0.39, 0.52, 0.99].map((share) => {
    timeline.seek(share * trace.length);
    return best(() => timeline.seek(timeline.clock - 1));
  }));
  return macro("runNs", running.toFixed(0)) + macro("stepNs", stepping.toFixed(0)) +
    macro("indexNs", indexing.toFixed(0)) + macro("backMs", (seek / 1e6).toFixed(1));
}
