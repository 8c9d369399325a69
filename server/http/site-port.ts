import { createServer, type RequestListener } from "node:http";
import type { Config } from "../config/config.ts";
import { listen } from "./listen.ts";
import { isLoopback, siteOf, thisMachine } from "./own-address.ts";

/**
 * Opens a second port, on loopback, which tells the machine's network address to the game's own page. On the game's
 * port, a proxy that adds no header cannot be told from a local browser. No proxy forwards this one.
 */
export function openSitePort(config: Config, gamePort: () => number | undefined): Promise<number> {
  const answer: RequestListener = ({ headers: { origin = "" } }, response) => {
    response.setHeader("Connection", "close");
    const page = URL.parse(origin);
    if (!page || !isLoopback(page.hostname) || Number(page.port || 80) !== gamePort()) response.writeHead(403).end();
    else
      response
        .setHeader("Access-Control-Allow-Origin", origin)
        .end(JSON.stringify({ site: siteOf(config, gamePort()!, thisMachine()) }));
  };
  return listen(createServer(answer).unref(), 0, "127.0.0.1");
}
