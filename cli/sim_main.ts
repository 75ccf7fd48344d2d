/** The entry of `deno task sim`. It starts sooner than main.ts, as Deno reads no other command. */
import { command } from "./commands/sim.ts";
import { launch, runCommand } from "./launch.ts";

await launch(() => runCommand(command, Deno.args));
