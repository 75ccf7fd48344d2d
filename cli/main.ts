import { helpFor, nearestHint, parse } from "./args.ts";
import { COMMANDS, overview } from "./commands/table.ts";
import { report, UsageError } from "./errors.ts";
import { enterUsersFolder } from "./files.ts";
import { flush, print } from "./output.ts";
import { printable } from "../core/mod.ts";
import { VERSION } from "./version.ts";

async function main([name, ...words]: string[]): Promise<number | void> {
  if (name === "help" && words.length > 0) return main([words[0], "--help"]);
  if (["help", "--help", "-h"].includes(name)) return print(overview());
  if (["--version", "-V"].includes(name)) return print(`pagewalk ${VERSION}`);
  if (name === undefined) throw new UsageError(`expected a command\n\n${overview()}`);
  const row = COMMANDS.find((row) => row.name === name);
  if (!row) {
    const hint = nearestHint(name, COMMANDS.map((row) => row.name));
    throw new UsageError(`unknown command "${printable(name)}"; ${hint}`);
  }
  const { command } = await row.load();
  const args = parse(command, words);
  if (args.has("help")) return print(helpFor(row, command));
  if (args.has("version")) return main(["--version"]);
  enterUsersFolder();
  return command.run(args);
}

let status: number;
try {
  status = await main(Deno.args) ?? 0;
  flush();
} catch (error) {
  status = report(error);
}
Deno.exit(status);
