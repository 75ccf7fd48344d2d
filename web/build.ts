/** Writes the viewer as static files for any host. */
import { buildAssets } from "./server/assets.ts";
import { writeFolder } from "./server/folder.ts";

await writeFolder(await buildAssets(), "dist/web");
console.log("The viewer is in dist/web.");
