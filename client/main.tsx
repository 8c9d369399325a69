import { render } from "preact";
import { startApp } from "./app/app.ts";
import { createDiagnostics } from "./app/diagnostics.ts";
import { download } from "./app/download.ts";
import { routeOf } from "./app/route.ts";
import { troubleOfError } from "./app/trouble.ts";
import { Page } from "./ui/page.tsx";
import { FatalTrouble } from "./ui/screens/trouble.tsx";

const root = document.querySelector<HTMLElement>("#app")!;
const canvas = document.querySelector<HTMLCanvasElement>("#scene")!;
const route = routeOf(location.href);

root.replaceChildren();
if (route.page === "testbed") {
  canvas.remove();
  download(import("./testbed/testbed.ts"))
    .then(({ startTestbed }) => startTestbed(root))
    .catch((error: unknown) => render(<FatalTrouble trouble={troubleOfError(error)} />, root));
} else {
  const app = startApp(canvas, route);
  Object.assign(window, { necking: createDiagnostics(app) });
  render(<Page app={app} />, root);
}
