/** The entry for `deno serve`. */
import { buildAssets } from "./server/assets.ts";
import { announce, handlerFor } from "./server/handler.ts";

export default {
  fetch: handlerFor(await buildAssets()),
  onListen: (address) => announce(address as Deno.NetAddr),
} satisfies Deno.ServeDefaultExport;
