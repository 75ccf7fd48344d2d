import type { Command } from "../args.ts";

// Placeholder.
export const command: Command = {
  usage: "-o OUT -- PROGRAM [ARG…]",
  least: 1,
  most: Infinity,
  flags: {},
  run() {},
};
