import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { chromium, type Browser, type BrowserContext, type BrowserContextOptions, type Page } from "playwright-core";
import { findTool } from "./tools.ts";

/** The folder of the production client: dist/client, or the build that NECKING_TEST_CLIENT_DIR names. */
export function clientDir(): string {
  const folder = resolve(process.env.NECKING_TEST_CLIENT_DIR ?? join(import.meta.dirname, "../../dist/client"));
  if (!existsSync(join(folder, "index.html"))) throw new Error(`No client is built in ${folder}: npm run build`);
  return folder;
}

/** The same, built first if it is stale. */
export function builtClientDir(): string {
  const cwd = join(import.meta.dirname, "../..");
  if (!process.env.NECKING_TEST_CLIENT_DIR)
    execFileSync(process.execPath, ["scripts/build.ts"], { cwd, stdio: ["ignore", 2, 2] });
  return clientDir();
}

/** Chromium obeys only the last such list, so this one also turns off what Playwright's own would have. */
const DISABLED_FEATURES = [
  // The address bar's pop-ups, for which every context would start a renderer of its own.
  "WebUIOmniboxPopup,WebUIOmniboxAimPopup",
  // These reach other hosts.
  "AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch",
  // These upset Playwright's hold on navigations, requests and windows.
  "AvoidCorsURLLoaderRestartOnRedirect,AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose",
  "HttpsFirstBalancedModeAutoEnable,HttpsUpgrades,PaintHolding,SuppressFullscreenFromUnfocusedView",
  "ThirdPartyStoragePartitioning",
];

const FLAGS = [
  `--disable-features=${DISABLED_FEATURES.join()}`,
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  // Otherwise the page's own layers go through the emulated GPU too, at several times the cost.
  "--disable-gpu-compositing",
  "--disable-quic",
  // WebRTC would announce a name for the machine by multicast, and tests send nothing beyond loopback.
  "--webrtc-ip-handling-policy=default_public_interface_only",
];

/** Headless, with WebGL in software, so that every machine draws alike. CHROMIUM names a browser off the PATH. */
export function launchChromium(args: string[] = []): Promise<Browser> {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? findTool(["chromium", "chromium-browser", "google-chrome"], "chromium"),
    args: [...FLAGS, ...args],
  });
}

export interface WatchedPage {
  readonly page: Page;
  /** Console errors, uncaught exceptions and requests to any host but this one. A test expects it to stay empty. */
  readonly errors: string[];
}

/**
 * A blank page. Given a browser it is a visitor of its own, in a small window; given a context it is another tab of
 * the same visitor.
 */
export async function openPage(owner: Browser | BrowserContext, options?: BrowserContextOptions): Promise<WatchedPage> {
  const context =
    "newContext" in owner ? await owner.newContext({ viewport: { width: 640, height: 360 }, ...options }) : owner;
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  const errors: string[] = [];
  page.on("console", (message) => {
    if (message.type() === "error") errors.push(`${message.text()} (${message.location().url})`);
  });
  page.on("pageerror", (error) => errors.push(error.stack ?? error.message));
  page.on("request", (request) => {
    const { protocol, hostname } = new URL(request.url());
    if (protocol.startsWith("http") && !["127.0.0.1", "localhost"].includes(hostname)) {
      errors.push(`Request to another host: ${request.url()}`);
    }
  });
  return { page, errors };
}
