import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { parseTuningFile, type TuningFile } from "../../shared/sim/tuning-file.ts";
import { DATAGRAM_OPTIONS } from "./datagram-options.ts";
import { MODERATION_OPTIONS } from "./moderation-options.ts";
import { reviewEnvironment } from "./environment.ts";
import {
  nonEmpty,
  onOff,
  optional,
  readOptions,
  readSettingsFile,
  UsageError,
  variableOf,
  wholeNumber,
} from "./option.ts";
import type { Environment, Values } from "./option.ts";

const DAY = 86_400;
/** A longer one makes a QR code too fine to scan. */
const MAX_SITE_URL_LENGTH = 200;
/** Half of the default --max-matches would be more than a core can run. */
const USUAL_MATCHES_PER_ADDRESS = 30;
const FEWEST_MATCHES_PER_ADDRESS = 20;
const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"];

export const SERVE_OPTIONS = {
  port: { ...wholeNumber(0, 65_535, 2567, "Port for the page, API and WebSocket; 0 picks one"), plainVariable: "PORT" },
  host: optional("ADDRESS", "Address to listen on (all)", nonEmpty),
  ...DATAGRAM_OPTIONS,
  siteUrl: optional("URL", "The address that players type, for links (the page's own)", parseSiteUrl),
  dataDir: { placeholder: "DIR", help: "Folder of the SQLite database", fallback: "necking-data", parse: nonEmpty },
  password: optional("TEXT", "Closes the server to all who lack it", nonEmpty),
  tuning: optional("FILE", "Hosts the variant in this tuning file, unrated", readTuning),
  ...MODERATION_OPTIONS,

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

  trustProxy: onOff("Takes a player's address from X-Forwarded-For"),
  allowOrigin: optional("URL,...", "Other sites whose pages may use the API, or *", parseOrigins),
  databaseUrl: optional("URL", "PostgreSQL instead of SQLite", urlWith("postgres", "postgresql")),
  redisUrl: optional("URL", "Shares matches with other processes", urlWith("redis", "rediss")),
  publicAddress: optional("ADDRESS", "HOST[:PORT][/PATH] at which players reach this very process", parseAddress),

  clientDir: optional("DIR", "Serves this build of the page (the package's own)", nonEmpty),
  logLevel: { placeholder: "LEVEL", help: LOG_LEVELS.join(", "), fallback: "info", parse: parseLogLevel },
};

export interface Config extends Omit<Values<typeof SERVE_OPTIONS>, "tuning"> {
  readonly tuning: MatchSetup["tuning"] | undefined;
  /** How many matches that one address has opened may be open at once; 0 is no limit. */
  readonly matchesPerAddress: number;
  /** About the settings, for the log. */
  readonly warnings: readonly string[];
}

/** With the values of the server's settings tidied. */
export function serverEnvironment(env: Environment): ReturnType<typeof reviewEnvironment> {
  return reviewEnvironment(env, [...Object.keys(SERVE_OPTIONS).map(variableOf), SERVE_OPTIONS.port.plainVariable]);
}

export function readConfig(args: readonly string[], given: Environment): Config {
  const { env, warnings } = serverEnvironment(given);
  const read = readOptions(SERVE_OPTIONS, args, env);
  const config = { ...read.values, tuning: read.values.tuning?.changes };
  if (read.operands.length > 0) {
    throw new UsageError(`serve takes only flags, not ${JSON.stringify(read.operands[0])}`);
  }
  if (config.redisUrl && !config.publicAddress) {
    throw new UsageError("--redis-url needs --public-address, the address at which players reach this very process");
  }
  // A host who lifts the rate limit has a crowd, or a load test, at one address.
  const isLifted = config.rateLimit === 0;
  const maxConnections = isLifted && !read.isSet("maxConnections") ? 0 : config.maxConnections;
  const share = Math.max(FEWEST_MATCHES_PER_ADDRESS, Math.floor(config.maxMatches / 2));
  const matchesPerAddress = isLifted ? 0 : read.isSet("maxMatches") ? share : USUAL_MATCHES_PER_ADDRESS;
  return {
    ...config,
    maxConnections,
    matchesPerAddress,
    warnings: [...warnings, ...(read.values.tuning?.warnings ?? [])],
  };
}

function readTuning(path: string): TuningFile {
  return readSettingsFile(path, parseTuningFile);
}

/** The message leaves the text out, since a URL may hold a password. */
function urlWith(...schemes: string[]): (text: string) => string {
  return (text) => {
    if (schemes.some((scheme) => text.startsWith(`${scheme}://`)) && URL.canParse(text)) return text;
    throw new Error(`must be a URL such as ${schemes[0]}://USER:PASSWORD@HOST:PORT, with odd characters %-encoded`);
  };
}

/** The SDK puts its own `ws://` or `wss://` before it, and a slash after. */
function parseAddress(text: string): string {
  const address = text.replace(/^(https?|wss?):\/\//, "").replace(/\/+$/, "");
  if (/^[\w.:[\]-]+(\/[\w.~-]+)*$/.test(address) && URL.canParse(`ws://${address}`)) return address;
  throw new Error(`must look like play.example.org/one or 192.0.2.7:2567, not ${JSON.stringify(text)}`);
}

/** Gives it with a final slash, as the base of every link. The messages leave the text out, since it may hold a password. */
function parseSiteUrl(text: string): string {
  if (!/^https?:\/\/[^\s/]\S*$/i.test(text.trim()) || !URL.canParse(text)) {
    throw new Error("must be a URL such as https://play.example.org or http://192.0.2.7:2567/giraffes");
  }
  const { origin, pathname, username, password, search, hash } = new URL(text);
  if (username || password || search || hash) throw new Error("must have no user, password, ? or # in it");
  const site = `${origin}${pathname.replace(/\/*$/, "/")}`;
  if (site.length > MAX_SITE_URL_LENGTH) throw new Error(`must have at most ${MAX_SITE_URL_LENGTH} characters`);
  return site;
}

function parseOrigins(text: string): readonly string[] {
  return text.split(",").map((entry) => {
    const site = entry.trim();
    if (site === "*") return site;
    if (/^https?:\/\//.test(site) && URL.canParse(site)) return new URL(site).origin;
    throw new Error(`must list origins such as https://example.org, not ${JSON.stringify(site)}`);
  });
}

function parseLogLevel(text: string): string {
  if (LOG_LEVELS.includes(text)) return text;
  throw new Error(`must be one of ${LOG_LEVELS.join(", ")}, not ${JSON.stringify(text)}`);
}
