import { render } from "preact";
import { startApp } from "./app/app.ts";
import { isBrowserRecent } from "./app/platform/browser-needs.ts";
import { createDiagnostics } from "./app/diagnostics.ts";
import { download } from "./download.ts";
import { routeOf } from "./app/platform/route.ts";
import { failureFor, failureOf } from "./app/model/failure.ts";
import { nextTask } from "./next-task.ts";
import "./ui/dom/untranslated.ts";
import { Page } from "./ui/page.tsx";
import { outlastRewriting } from "./ui/dom/rewritten-text.ts";
import { FatalFailure } from "./ui/screens/failure.tsx";

const root = document.querySelector<HTMLElement>("#app")!;
const canvas = document.querySelector<HTMLCanvasElement>("#scene")!;
const route = routeOf(location.href);

root.replaceChildren();
if (!isBrowserRecent()) {
  render(<FatalFailure failure={failureFor("oldBrowser")} />, root);
} else if (route.page === "testbed" || route.page === "admin") {
  canvas.remove();
  download<{ start(root: HTMLElement): unknown }>(
    route.page === "admin" ? import("./admin/admin.tsx") : import("./testbed/testbed.ts"),
  )
    .then((page) => page.start(root))
    .catch((error: unknown) => render(<FatalFailure failure={failureOf(error)} />, root));
} else {
  void startGame();
}

/** In three tasks, counting the one that ran the page's code, so that none is long. */
async function startGame(): Promise<void> {
  await nextTask();
  const app = startApp(canvas, route);
  Object.assign(window, { necking: createDiagnostics(app) });
  await nextTask();
  render(<Page app={app} />, root);
  outlastRewriting(root);
}
