import { Aging } from "./aging.ts";
import { Arc } from "./arc.ts";
import { Clock } from "./clock.ts";
import { EnhancedClock } from "./enhanced_clock.ts";
import { Fifo } from "./fifo.ts";
import { Frugal } from "./frugal.ts";
import { Lru } from "./lru.ts";
import { Nru } from "./nru.ts";
import { Opt } from "./opt.ts";
import type { Context, Policy } from "./policy.ts";
import { RandomVictim } from "./random_victim.ts";
import { SecondChance } from "./second_chance.ts";
import { Sieve } from "./sieve.ts";

/** A replacement policy, as a menu lists it. */
export interface PolicyInfo {
  readonly name: string;
  /** Which page it evicts, in a few words. */
  readonly summary: string;
  /** The setting besides the frame count that changes its choices. */
  readonly setting?: "seed" | "tick";
}

export interface PolicyRow extends PolicyInfo {
  /** It calls `Context.future`, so the trace must be held whole before it runs. */
  readonly readsAhead?: boolean;
  create(context: Context): Policy;
}

/** The first row is the default. */
export const POLICY_TABLE: readonly PolicyRow[] = [
  {
    name: "clock",
    summary: "the first page without its accessed bit, from a circling hand",
    create: ({ frames }) => new Clock(frames),
  },
  {
    name: "second-chance",
    summary: "the oldest page without its accessed bit",
    create: ({ frames }) => new SecondChance(frames),
  },
  { name: "fifo", summary: "the page resident longest", create: () => new Fifo() },
  { name: "lru", summary: "the page used longest ago", create: () => new Lru() },
  {
    name: "opt",
    summary: "the page whose next use is farthest away",
    readsAhead: true,
    create: (context) => new Opt(context),
  },
  {
    name: "nru",
    summary: "a page of the lowest accessed and modified class",
    setting: "tick",
    create: (context) => new Nru(context),
  },
  {
    name: "enhanced-clock",
    summary: "as clock, but clean pages before modified ones",
    create: ({ frames }) => new EnhancedClock(frames),
  },
  {
    name: "aging",
    summary: "the page with the lowest history of accessed bits",
    setting: "tick",
    create: (context) => new Aging(context),
  },
  {
    name: "random",
    summary: "any page",
    setting: "seed",
    create: (context) => new RandomVictim(context),
  },
  {
    name: "arc",
    summary: "the least recent of two lists whose sizes adapt",
    create: ({ frames }) => new Arc(frames),
  },
  {
    name: "sieve",
    summary: "the first page not used again, from a hand on a queue",
    create: ({ frames }) => new Sieve(frames),
  },
  {
    name: "frugal",
    summary: "the page likely to cost the fewest disk transfers",
    create: ({ frames }) => new Frugal(frames),
  },
];

/** Every replacement policy, the default first. */
export const POLICIES: readonly PolicyInfo[] = POLICY_TABLE.map(({ name, summary, setting }) => ({
  name,
  summary,
  setting,
}));
