import { VERSION } from "../shared/protocol/release.ts";
import { SERVE_OPTIONS, readConfig, serverEnvironment } from "./config/config.ts";
import { describeOptions, nonEmpty, onOff, optional, readOptions, UsageError, wholeNumber } from "./config/option.ts";
import { describeVerbs } from "./http/admin/verbs.ts";

/** For what was printed to reach a pipe. One that nobody reads must not keep the process from ending. */
const LAST_WORDS_MS = 3000;

const BOTS_OPTIONS = {
  matches: wholeNumber(1, 10_000, 1, "Duels to play at once"),
  seconds: wholeNumber(1, 86_400, 60, "How long to play"),
  password: optional("TEXT", "The server's password", nonEmpty),
};

const HELP = `Necking ${VERSION}: an online physics duel between giraffes.

Usage:
  necking serve [FLAGS]         Serves the game
  necking admin URL VERB …      Moderates a server, with its token in NECKING_ADMIN_TOKEN; takes --json
  necking bots URL [FLAGS]      Plays on a server over the network, to size it
  necking replay verify FILE    Re-simulates a replay and compares the result
  necking ratings recompute     Computes all ratings again from the ledger; takes --data-dir or --database-url
  necking --help | --version

Flags of serve, with defaults:
${describeOptions(SERVE_OPTIONS)}

Each is also an environment variable: --data-dir is NECKING_DATA_DIR. PORT works too. A flag beats a variable.

Verbs of admin:
${describeVerbs()}

Flags of bots:
${describeOptions(BOTS_OPTIONS)}`;

/** Resolves to the exit code. A command is loaded only when it runs, so that help and mistakes come at once. */
async function run(args: readonly string[]): Promise<number> {
  const [command, ...rest] = args;
  if (command === undefined || command === "help" || args.includes("--help") || args.includes("-h")) return print(HELP);
  if (args.includes("--version") || command === "-v") return print(VERSION);
  if (command === "serve") return serve(rest);
  if (command === "admin") return admin(rest);
  if (command === "bots") return bots(rest);
  if (command === "replay") return replay(rest);
  if (command === "ratings") return ratings(rest);
  throw new UsageError(`${JSON.stringify(command)} is not a command`);
}

async function serve(args: readonly string[]): Promise<number> {
  const config = readConfig(args, process.env);
  const { serveUntilStopped } = await import("./main/commands/serve.ts");
  const code = await serveUntilStopped(config);
  setTimeout(() => process.exit(code), LAST_WORDS_MS);
  return code;
}

async function admin(args: readonly string[]): Promise<number> {
  const options = { adminToken: SERVE_OPTIONS.adminToken, json: onOff("Prints the API's own answer") };
  const { values, operands } = readOptions(options, args, serverEnvironment(process.env).env);
  const [url, ...words] = operands;
  if (!isServerAddress(url)) throw new UsageError("admin needs the address of a server, such as http://localhost:2567");
  if (values.adminToken === undefined) throw new UsageError("admin needs the server's token in NECKING_ADMIN_TOKEN");
  const { runAdmin } = await import("./main/commands/admin.ts");
  return print(await runAdmin(url.replace(/^ws/, "http"), values.adminToken, words, values.json));
}

function isServerAddress(url: string | undefined): url is string {
  return url !== undefined && /^(https?|wss?):\/\//.test(url) && URL.canParse(url);
}

async function bots(args: readonly string[]): Promise<number> {
  const { NECKING_PASSWORD } = serverEnvironment({ NECKING_PASSWORD: process.env.NECKING_PASSWORD }).env;
  const { values, operands } = readOptions(BOTS_OPTIONS, args, { NECKING_PASSWORD });
  const [url] = operands;
  if (!isServerAddress(url) || operands.length > 1) {
    throw new UsageError("bots needs the address of one server, such as http://localhost:2567");
  }
  const { runBots } = await import("./main/commands/bots.ts");
  return runBots({ url: url.replace(/^ws/, "http"), ...values });
}

async function replay(args: readonly string[]): Promise<number> {
  const [verb, file, ...rest] = readOptions({}, args).operands;
  if (verb !== "verify" || file === undefined || rest.length > 0) throw new UsageError("replay takes: verify FILE");
  const { verifyReplayFile } = await import("./main/commands/replay-verify.ts");
  return print(await verifyReplayFile(file));
}

async function ratings(args: readonly string[]): Promise<number> {
  const { dataDir, databaseUrl } = SERVE_OPTIONS;
  const { values, operands } = readOptions({ dataDir, databaseUrl }, args, serverEnvironment(process.env).env);
  if (operands.join(" ") !== "recompute") throw new UsageError("ratings takes: recompute");
  const { recomputeStoredRatings } = await import("./main/commands/ratings-recompute.ts");
  return print(await recomputeStoredRatings(values));
}

function print(text: string): number {
  process.stdout.write(`${text}\n`);
  return 0;
}

function complain(error: unknown): number {
  const hint = error instanceof UsageError ? " (see necking --help)" : "";
  process.stderr.write(`necking: ${error instanceof Error ? error.message : String(error)}${hint}\n`);
  return error instanceof UsageError ? 2 : 1;
}

const code = await run(process.argv.slice(2)).catch(complain);
// Colyseus leaves timers running, so the process must be ended; but only once a pipe has taken what was printed.
process.stdout.write("", () => process.stderr.write("", () => process.exit(code)));
