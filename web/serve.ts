/** The entry for `deno serve`. */
import { buildAssets } from "./server/assets.ts";
import { handlerFor } from "./server/handler.ts";

export default {
  fetch: handlerFor(await buildAssets()),
  onListen(address): void {
    const { hostname, port } = address as Deno.NetAddr;
    console.log(`The viewer is at http://${hostname}:${port}/`);
  },
} satisfies Deno.ServeDefaultExport;
