/** Runs in a network namespace of its own, so the server may listen on every address. */
import { KernelLink } from "../../proxy/kernel-link.ts";
import { clientDir, launchChromium } from "../../support/browser.ts";
import { openGame } from "../../support/game-page.ts";
import { startTestServer } from "../../support/server.ts";

// oxlint-disable-next-line no-new -- it gives the namespace its address
new KernelLink();
const server = await startTestServer({ clientDir: clientDir(), args: ["--host", "0.0.0.0"] });
const browser = await launchChromium();
const game = await openGame(browser, `http://localhost:${server.port}`, { picturesPerSecond: 5, painted: false });
await game.invite();
await game.page.locator("[data-reach=network]").waitFor();
const link = await game.page.locator("[data-link=join]").inputValue();
// What a script sends through a proxy that adds no header.
const { headers, body } = await server.get("api/server", { referer: `${server.url}/`, origin: server.url });
await Promise.all([browser.close(), server.stop()]);
console.log(JSON.stringify({ link, forged: JSON.stringify([...headers, body]) }));
process.exit();
