import { type Command, helpSection } from "../args.ts";

/** Each command is loaded only when it runs, which keeps start-up short. */
export const COMMANDS: readonly {
  name: string;
  summary: string;
  load(): Promise<{ command: Command }>;
}[] = [
  {
    name: "sim",
    summary: "Run a trace and count page ins, evictions and page outs.",
    load: () => import("./sim.ts"),
  },
  {
    name: "compare",
    summary: "Run a trace under several policies and sizes of RAM.",
    load: () => import("./compare.ts"),
  },
  {
    name: "check",
    summary: "Judge another simulator by its log or its totals.",
    load: () => import("./check.ts"),
  },
  { name: "generate", summary: "Write a seeded lab trace.", load: () => import("./generate.ts") },
  {
    name: "record",
    summary: "Trace a real program with valgrind.",
    load: () => import("./record.ts"),
  },
  { name: "web", summary: "Serve the viewer on this computer.", load: () => import("./web.ts") },
];

export function overview(): string {
  return [
    "Usage: pagewalk COMMAND [flags]",
    "A virtual-memory simulator.",
    helpSection("Commands", COMMANDS.map(({ name, summary }) => [name, summary])),
    "A FILE of - is standard input. For a command's flags: pagewalk COMMAND --help",
  ].join("\n\n");
}
