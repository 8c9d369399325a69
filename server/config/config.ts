import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { parseTuningFile } from "../../shared/sim/tuning-file.ts";
import {
  parseAddress,
  parseAnnounced,
  parseHost,
  parseOrigins,
  parseSiteUrl,
  parseTrustedProxies,
  parseUdpPort,
  urlWith,
  type TrustedProxies,
} from "./addresses.ts";
import { CommandLine } from "./command-line.ts";
import { reviewEnvironment } from "./environment.ts";
import {
  fileWith,
  flagOf,
  parseFolder,
  parsePath,
  nonEmpty,
  optional,
  textOfAtMost,
  UsageError,
  valuesOf,
  variableOf,
  wholeNumber,
} from "./option.ts";
import type { Environment, Values } from "./option.ts";
import { parseWordList } from "./word-list.ts";

export const MAX_MESSAGE_LENGTH = 300;
const MAX_SERVER_NAME_LENGTH = 60;
const DAY = 86_400;
/** Half of the default --max-matches would be more than a core can run. */
const USUAL_ROOMS_PER_ADDRESS = 30;
const FEWEST_ROOMS_PER_ADDRESS = 20;
const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"];

export const SERVE_OPTIONS = {
  port: { ...wholeNumber(0, 65_535, 2567, "Port for the page, API and WebSocket; 0 picks one"), plainVariable: "PORT" },
  host: optional("ADDRESS", "Address to listen on (all)", parseHost),
  udpPort: optional("N", "Port for datagrams, or off (as --port, or 2567 if that is under 1024)", parseUdpPort),
  udpHost: optional("ADDRESS", "Address to listen on for datagrams (--host)", parseHost),
  udpAddress: optional("ADDRESS", "HOST[:PORT] to which players send datagrams (the page's)", parseAnnounced),
  siteUrl: optional("URL", "The address that players type, for links (the page's own)", parseSiteUrl),
  dataDir: { placeholder: "DIR", help: "Folder of the SQLite database", fallback: "necking-data", parse: parsePath },
  password: optional("TEXT", "Closes the server to all who lack it", nonEmpty),
  tuning: optional("FILE", "Hosts the variant in this tuning file, unrated", fileWith(parseTuningFile)),
  adminToken: optional("TEXT", "Turns the admin API on, for whoever has this secret", nonEmpty),
  wordList: optional("FILE", "More words that public names may not hold, one a line", fileWith(parseWordList)),
  serverName: optional("TEXT", "Shown on the title page", textOfAtMost(MAX_SERVER_NAME_LENGTH)),
  serverMessage: optional("TEXT", "Shown under that name", textOfAtMost(MAX_MESSAGE_LENGTH)),

  maxLoad: wholeNumber(0, 100, 60, "Per cent of each tick that matches may take before new ones are refused; 0 is off"),
  maxMatches: wholeNumber(1, 100_000, 500, "Matches open at once in this process"),
  maxSleepingParties: wholeNumber(1, 10_000_000, 200_000, "Empty parties whose links are kept, in all"),
  maxSpectators: wholeNumber(0, 100_000, 1000, "Spectators of one match"),
  rateLimit: wholeNumber(0, 1_000_000, 60, "Creates and joins a minute per address; 0 is off"),
  maxConnections: wholeNumber(0, 1_000_000, 100, "WebSockets per address; 0 is off, as with --rate-limit 0"),

  reconnectSeconds: wholeNumber(1, 600, 30, "How long a dropped fighter keeps the seat"),
  readySeconds: wholeNumber(1, 600, 20, "How long others wait for a fighter to get ready"),
  unattendedSeconds: wholeNumber(1, DAY, 30, "How long a match stays open with nobody in it"),
  waitingSeconds: wholeNumber(1, DAY, 1800, "How long a match waits for its fighters"),
  rematchSeconds: wholeNumber(1, DAY, 300, "How long a finished match stays open"),
  drainSeconds: wholeNumber(0, DAY, 300, "How long matches go on after SIGTERM, before they are suspended"),

  replayDays: wholeNumber(0, 36_500, 30, "Days for which replays are kept; 0 is for ever"),
  replayMegabytes: wholeNumber(0, 10_000_000, 1024, "Room for replays, oldest out first; 0 is no limit"),

  trustProxy: {
    help: "Believes X-Forwarded-For from private peers, or from the listed addresses",
    fallback: false as TrustedProxies,
    parse: parseTrustedProxies,
  },
  allowOrigin: optional("URL,...", "Other sites whose pages may use the API, or *", parseOrigins),
  databaseUrl: optional("URL", "PostgreSQL instead of SQLite", urlWith("postgres", "postgresql")),
  redisUrl: optional("URL", "Shares matches with other processes", urlWith("redis", "rediss")),
  publicAddress: optional("ADDRESS", "[HOST[:PORT]][/PATH] at which players reach this very process", parseAddress),

  clientDir: optional("DIR", "Serves this build of the page (the package's own)", parseFolder),
  logLevel: { placeholder: "LEVEL", help: LOG_LEVELS.join(", "), fallback: "info", parse: parseLogLevel },
};

export interface Config extends Omit<Values<typeof SERVE_OPTIONS>, "tuning"> {
  readonly tuning: MatchSetup["tuning"] | undefined;
  /** How many rooms that one address has opened may be open at once; 0 is no limit. */
  readonly roomsPerAddress: number;
  /** About the settings, for the log. */
  readonly warnings: readonly string[];
}

/** With the values of the server's settings tidied. */
export function serverEnvironment(env: Environment): ReturnType<typeof reviewEnvironment> {
  return reviewEnvironment(env, [
    ...Object.keys(SERVE_OPTIONS).map(variableOf),
    SERVE_OPTIONS.port.plainVariable,
    "NECKING_UDP_PUBLISH",
  ]);
}

/** From the words after `necking serve`. */
export function readConfig(args: readonly string[], given: Environment): Config {
  const line = new CommandLine("serve").withFlags(SERVE_OPTIONS).allowExcessArguments();
  return configOf(line.parse(args, { from: "user" }), given);
}

export function configOf(line: CommandLine, given: Environment): Config {
  if (line.args.length > 0) throw new UsageError(`serve takes only flags, not ${JSON.stringify(line.args[0])}`);
  const { env, warnings } = serverEnvironment(given);
  const { tuning, ...config } = valuesOf(SERVE_OPTIONS, line.opts(), env);
  const isSet = (key: keyof typeof SERVE_OPTIONS): boolean => key in line.opts() || Boolean(env[variableOf(key)]);
  if (config.redisUrl && !config.publicAddress) {
    throw new UsageError("--redis-url needs --public-address, the address at which players reach this very process");
  }
  if (config.redisUrl && !config.databaseUrl) {
    throw new UsageError(
      "--redis-url needs --database-url, or each process would have guests, ratings and bans of its own",
    );
  }
  for (const key of ["udpHost", "udpAddress"] as const) {
    const isOverruled = "udpPort" in line.opts() && !(key in line.opts());
    if (config.udpPort === "off" && config[key] && !isOverruled)
      throw new UsageError(`--${flagOf(key)} cannot take effect while --udp-port is off`);
  }
  if (config.adminToken && config.adminToken === config.password) {
    throw new UsageError("--admin-token must differ from --password, which every player knows");
  }
  // A host who lifts the rate limit has a crowd, or a load test, at one address.
  const isLifted = config.rateLimit === 0;
  const maxConnections = isLifted && !isSet("maxConnections") ? 0 : config.maxConnections;
  const share = Math.max(FEWEST_ROOMS_PER_ADDRESS, Math.floor(config.maxMatches / 2));
  return {
    ...config,
    tuning: tuning?.changes,
    maxConnections,
    roomsPerAddress: isLifted ? 0 : isSet("maxMatches") ? share : USUAL_ROOMS_PER_ADDRESS,
    warnings: [...warnings, ...(tuning?.warnings ?? [])],
  };
}

function parseLogLevel(text: string): string {
  if (LOG_LEVELS.includes(text)) return text;
  throw new Error(`must be one of ${LOG_LEVELS.join(", ")}, not ${JSON.stringify(text)}`);
}
