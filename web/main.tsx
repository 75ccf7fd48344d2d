import { render } from "preact";
import { App } from "./components/app.tsx";
import { startShortcuts } from "./state/keys.ts";
import { startLink } from "./state/link.ts";

startLink();
startShortcuts();
render(<App />, document.getElementById("app")!);
