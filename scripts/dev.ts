// Vite serves the page with hot reload, and passes the API and the WebSocket on to a game server that restarts itself.
import { spawn } from "node:child_process";
import { parseArgs } from "node:util";
import { createServer } from "vite";
import { loadEnvFile } from "../server/config/env-file.ts";
import { startProxy } from "../test/proxy/proxy.ts";
import { freePort } from "../test/support/tools.ts";

const USAGE = `Usage: npm run dev -- [FLAGS] [-- FLAGS OF necking serve]
  --port N          The page's port (5173)
  --host ADDRESS    Where the page listens (127.0.0.1); 0.0.0.0 lets a phone in
  --lag MS          A bad network: the round trip
  --jitter MS       and how much it varies
  --loss PERCENT    How many packets it loses, each way
  --stall MS        How long it freezes
  --stall-every S   and how often (10)`;

function readFlags() {
  const text = (fallback: string) => ({ type: "string", default: fallback }) as const;
  const numbers = {
    port: text("5173"),
    lag: text("0"),
    jitter: text("0"),
    loss: text("0"),
    stall: text("0"),
    "stall-every": text("10"),
  };
  try {
    const { values, positionals } = parseArgs({
      options: { ...numbers, host: text("127.0.0.1"), help: { type: "boolean" } },
      allowPositionals: true,
    });
    if (values.help) {
      console.log(USAGE);
      process.exit(0);
    }
    const number = (name: keyof typeof numbers): number => {
      if (!/^\d+(\.\d+)?$/.test(values[name])) throw new Error(`--${name} must be a number, not "${values[name]}"`);
      return Number(values[name]);
    };
    return {
      page: { host: values.host, port: number("port") },
      network: {
        roundTripMs: number("lag"),
        jitterMs: number("jitter"),
        loss: number("loss") / 100,
        stallMs: number("stall"),
        stallEverySeconds: number("stall-every"),
      },
      serveFlags: positionals,
      env: loadEnvFile(),
    };
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    process.exit(2);
  }
}

const { page, network, serveFlags, env } = readFlags();
const gamePort = await freePort();
const bad = network.roundTripMs + network.jitterMs + network.loss + network.stallMs > 0;
const { port } = bad ? await startProxy({ targetPort: gamePort, ...network }) : { port: gamePort };
const target = `http://127.0.0.1:${port}`;

const vite = await createServer({
  clearScreen: false,
  server: {
    ...page,
    proxy: { "^/(api/|matchmake/|healthz|metrics)": { target }, "^.*[?&]sessionId=": { target, ws: true } },
  },
});
await vite.listen();
vite.printUrls();

const watched = ["--watch", "--watch-preserve-output", "server/cli.ts", "serve"];
const settings = ["--host=127.0.0.1", `--port=${gamePort}`, "--drain-seconds=0", "--client-dir=client"];
if (bad && env.NECKING_UDP_PORT !== "off") settings.push(`--udp-address=127.0.0.1:${port}`);
// The log level and the pipe keep the server from announcing its own address, which is not the one to open.
const game = spawn(process.execPath, [...watched, ...settings, ...serveFlags], {
  env: { NECKING_LOG_LEVEL: "warn", ...env },
  stdio: ["ignore", "inherit", "pipe"],
});
game.stderr.pipe(process.stderr);
game.on("exit", (code) => process.exit(code ?? 1));
process.on("exit", () => game.kill());
