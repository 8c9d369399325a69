import type { SiteInfo } from "../../../shared/protocol/api.ts";
import type { Config } from "../../config/config.ts";
import { siteOf, thisMachine } from "../../http/own-address.ts";
import { createLog } from "../../base/log.ts";
import { startServer } from "../start.ts";

/** SIGTERM drains. Ctrl-C, or closing the terminal, ends the matches at once, and still saves them. */
export async function serveUntilStopped(config: Config, hasTerminal: boolean): Promise<number> {
  const log = createLog(config.logLevel);
  for (const warning of config.warnings) log.warn(warning);
  process.stderr.on("error", () => {});
  // Left alone, SIGUSR1 opens Node's debugger and the others kill. Log rotators and `reload` send them.
  for (const signal of ["SIGUSR1", "SIGUSR2", ...(hasTerminal ? [] : ["SIGHUP"])]) {
    process.on(signal, () => log.info({ signal }, "signal ignored: settings are read only at a start"));
  }
  const server = await startServer(config, log);
  return new Promise((resolve) => {
    const stop = (seconds: number, exitCode: number): void => {
      server.stop(seconds).then(
        () => resolve(exitCode),
        (error: unknown) => {
          log.fatal({ err: error }, "did not stop cleanly");
          resolve(1);
        },
      );
    };
    process.on("SIGTERM", () => stop(config.drainSeconds, 0));
    process.on("SIGINT", () => stop(0, 0));
    if (hasTerminal) {
      process.on("SIGHUP", () => {
        // Node 20 crashes at its exit if the terminal is gone, so the signal ends it.
        process.once("exit", () => process.removeAllListeners("SIGHUP").kill(process.pid, "SIGHUP"));
        stop(0, 0);
      });
    }
    process.on("unhandledRejection", (error) => log.error({ err: error }, "unhandled rejection"));
    process.on("uncaughtException", (error) => {
      log.fatal({ err: error }, "uncaught exception");
      stop(0, 1);
    });
    const invitation = invitationTo(siteOf(config, server.port, thisMachine()));
    log.info(invitation);
    // Last, because whoever reads this line may signal at once.
    log.info({ port: server.port }, `Open ${server.url} to play`);
    if (process.stderr.isTTY) process.stderr.write(`\n  Necking is at ${server.url}\n  ${invitation}\n\n`);
  });
}

function invitationTo(site: SiteInfo | undefined): string {
  if (!site) return "Links name the address at which a player opened the page; --site-url sets another";
  return {
    site: `Players open ${site.url}`,
    network: `People on the same network can open ${site.url}`,
    internet: `Anyone whom the firewall lets in can open ${site.url}`,
    machine: "Only this machine can open the game: the server listens on no network (see --host)",
  }[site.reach];
}
