/** The entry for `deno serve`. */
import { buildAssets } from "./server/assets.ts";
import { announce, handlerFor } from "./server/handler.ts";

// What follows the task's name comes here and not to `deno serve`, so a port would be ignored.
if (Deno.args.length > 0) {
  console.error(
    "deno task web takes no arguments; for another port: deno task pagewalk web --port N",
  );
  Deno.exit(2);
}

export default {
  fetch: handlerFor(await buildAssets()),
  onListen: (address) => announce(address as Deno.NetAddr),
} satisfies Deno.ServeDefaultExport;
