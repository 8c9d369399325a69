import { Argument, CommanderError } from "commander";
import { VERSION } from "../shared/protocol/release.ts";
import { printable } from "./base/printable.ts";
import { CommandLine } from "./config/command-line.ts";
import { configOf, SERVE_OPTIONS, serverEnvironment } from "./config/config.ts";
import { loadEnvFile } from "./config/env-file.ts";
import { nonEmpty, optional, UsageError, valuesOf, wholeNumber, type Flags } from "./config/option.ts";
import { describeVerbs } from "../shared/protocol/admin.ts";

/** For what was printed to reach a pipe. One that nobody reads must not keep the process from ending. */
const LAST_WORDS_MS = 3000;
const VARIABLES =
  "Each flag is also a variable: --data-dir is NECKING_DATA_DIR. PORT works too. A flag beats a variable,\nwhich beats the .env file in the current folder.";

const ADMIN_OPTIONS = { adminToken: optional("TEXT", "The server's token; better in NECKING_ADMIN_TOKEN", nonEmpty) };
const RATINGS_OPTIONS = { dataDir: SERVE_OPTIONS.dataDir, databaseUrl: SERVE_OPTIONS.databaseUrl };
const BOTS_OPTIONS = {
  matches: wholeNumber(1, 10_000, 1, "Duels to play at once"),
  seconds: wholeNumber(1, 86_400, 60, "How long to play"),
  password: optional("TEXT", "The server's password", nonEmpty),
};

// Node undoes what nohup did to SIGHUP, but nohup has also taken both streams from the terminal.
const hasTerminal = process.stdout.isTTY || process.stderr.isTTY;
if (!hasTerminal) process.on("SIGHUP", () => {});

// Each action loads its command only when it runs, so that help and mistakes come at once.
const program = new CommandLine("necking")
  .description(`Necking ${VERSION}: an online physics duel between giraffes.`)
  .usage("COMMAND …")
  .version(VERSION, "-v, --version", "Prints the version")
  .helpOption("-h, --help", "Prints this help")
  .helpCommand("help [COMMAND]", "Lists the flags of a command, and the verbs of admin")
  .enablePositionalOptions()
  .exitOverride()
  .configureHelp({ helpWidth: 120, subcommandTerm: (each) => `${each.name()} ${each.usage()}` });

command("serve", "[FLAGS]", "Serves the game")
  .withFlags(SERVE_OPTIONS)
  .addHelpText("after", `\n${VARIABLES}`)
  .allowExcessArguments()
  .action(async (_flags, line: CommandLine) => {
    const config = configOf(line, loadEnvFile());
    const { serveUntilStopped } = await import("./main/commands/serve.ts");
    process.exitCode = await serveUntilStopped(config, hasTerminal);
    setTimeout(() => process.exit(), LAST_WORDS_MS);
  });

command("admin", "URL VERB … [FLAGS]", "Moderates a server")
  .withFlags(ADMIN_OPTIONS)
  .option("--json", "Prints the API's own answer")
  .addHelpText("after", `\nVerbs:\n${describeVerbs()}`)
  .argument("<url>", "", serverUrl)
  .argument("[words...]")
  .action(async (url: string, words: string[], flags: Flags) => {
    const { adminToken } = valuesOf(ADMIN_OPTIONS, flags, serverEnvironment(loadEnvFile()).env);
    if (adminToken === undefined) throw new UsageError("admin needs the server's token in NECKING_ADMIN_TOKEN");
    const { runAdmin } = await import("./main/commands/admin.ts");
    console.log(printable(await runAdmin(url, adminToken, words, flags.json === true)));
  });

command("bots", "URL [FLAGS]", "Plays on a server over the network, to size it")
  .withFlags(BOTS_OPTIONS)
  .argument("<url>", "", serverUrl)
  .action(async (url: string, flags: Flags) => {
    const { env } = serverEnvironment(loadEnvFile());
    const options = { url, ...valuesOf(BOTS_OPTIONS, flags, env) };
    const { runBots } = await import("./main/commands/bots.ts");
    process.exitCode = await runBots(options);
  });

command("replay", "verify FILE", "Re-simulates a replay and compares the result")
  .addArgument(new Argument("<verb>").choices(["verify"]))
  .argument("<file>")
  .action(async (_verb, file: string) => {
    const { verifyReplayFile } = await import("./main/commands/replay-verify.ts");
    console.log(printable(await verifyReplayFile(file)));
  });

command("ratings", "recompute [FLAGS]", "Computes all ratings again from the ledger")
  .withFlags(RATINGS_OPTIONS)
  .addArgument(new Argument("<verb>").choices(["recompute"]))
  .action(async (_verb, flags: Flags) => {
    const place = valuesOf(RATINGS_OPTIONS, flags, serverEnvironment(loadEnvFile()).env);
    const { recomputeStoredRatings } = await import("./main/commands/ratings-recompute.ts");
    console.log(await recomputeStoredRatings(place));
  });

command("backup", "FILE [FLAGS]", "Writes all data to one file, also while the server runs; - is standard output")
  .withFlags(RATINGS_OPTIONS)
  .argument("<file>")
  .action(async (file: string, flags: Flags) => {
    const place = valuesOf(RATINGS_OPTIONS, flags, serverEnvironment(loadEnvFile()).env);
    const { backUp } = await import("./main/commands/backup.ts");
    (file === "-" ? console.error : console.log)(await backUp(file, place));
  });

command("restore", "FILE [FLAGS]", "Brings a backup back, into a new folder or database; - is standard input")
  .withFlags(RATINGS_OPTIONS)
  .option("--replace", "Allows a folder that has data, which is set aside")
  .argument("<file>")
  .action(async (file: string, flags: Flags) => {
    const place = valuesOf(RATINGS_OPTIONS, flags, serverEnvironment(loadEnvFile()).env);
    const { restore } = await import("./main/commands/backup.ts");
    console.log(await restore(file, place, flags.replace === true));
  });

function command(name: string, usage: string, description: string): CommandLine {
  return program.command(name).usage(usage).description(description);
}

function serverUrl(text: string): string {
  if (/^(https?|wss?):\/\//.test(text) && URL.canParse(text)) return text.replace(/^ws/, "http");
  throw new UsageError("URL must be the address of a server, such as http://localhost:2567");
}

function complain(error: unknown): void {
  // Commander ends help and the version with one of these.
  if (error instanceof CommanderError) return void (process.exitCode = error.exitCode && 2);
  const hint = error instanceof UsageError ? " (see necking --help)" : "";
  console.error(printable(`necking: ${error instanceof Error ? error.message : String(error)}${hint}`));
  process.exitCode = error instanceof UsageError ? 2 : 1;
}

const args = process.argv.slice(2);
await program.parseAsync(args.length > 0 ? args : ["--help"], { from: "user" }).catch(complain);
// Colyseus leaves timers running, so the process must be ended; but only once a pipe has taken what was printed.
process.stdout.write("", () => process.stderr.write("", () => process.exit()));
