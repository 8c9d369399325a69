/** What platforms and people do to environment variables on their way here. */
import { distance } from "fastest-levenshtein";
import { UsageError, type Environment } from "./option.ts";

const PREFIX = "NECKING_";
/** Kubernetes, and Docker's old links, set these for any service whose name begins with "necking". */
const SERVICE_NAME = /_SERVICE_(HOST|PORT)(_|$)|_PORT_\d+_(TCP|UDP|SCTP)/;
const SERVICE_VALUE = /^(tcp|udp|sctp):\/\//;
/** Of the build and the tests. */
const OTHER_TOOLS = /^NECKING_(SKIP_BUILD|TEST_.*)$/;
/** Other programs' names for settings that must not be missed. */
const UNPREFIXED = /^(PASSWORD|ADMIN_TOKEN|DATABASE_URL|REDIS_URL)$/;
/** These describe the machine, so a `.env` that serves other ways of starting too may well have them. */
const OF_THE_MACHINE = /^NECKING_(PORT|HOST|UDP_HOST|DATA_DIR)$/;
const QUOTED = /^(["'])(.*)\1$/s;

export interface ReviewedEnvironment {
  readonly env: Environment;
  /** They name variables, and never quote a value. */
  readonly warnings: readonly string[];
}

/** Tidies the values of the `known` variables. Throws a `UsageError` for a name that was meant to be one of them. */
export function reviewEnvironment(given: Environment, known: readonly string[]): ReviewedEnvironment {
  const env: Record<string, string> = {};
  const warnings: string[] = [];
  for (const [name, value = ""] of Object.entries(given)) {
    if (value === "" || SERVICE_NAME.test(name) || OTHER_TOOLS.test(name)) continue;
    if (name.endsWith("PORT") && SERVICE_VALUE.test(value)) {
      if (known.includes(name))
        warnings.push(`${name} is ignored: it holds a service's address, as Kubernetes sets it`);
    } else if (known.includes(name)) {
      env[name] = value.trim().replace(QUOTED, "$2");
      if (env[name] !== value) warnings.push(`${name} is read without the quotes, spaces or line end around its value`);
    } else {
      const meant = nameMeantBy(name, known);
      if (meant && !given[meant])
        throw new UsageError(`${JSON.stringify(name)} is not a setting. Did you mean ${meant}?`);
      if (name.startsWith(PREFIX)) warnings.push(`${JSON.stringify(name)} is not a setting, and is ignored`);
      if (UNPREFIXED.test(name) && !given[PREFIX + name]) warnings.push(`${name} is ignored; ours is ${PREFIX}${name}`);
    }
  }
  if (given.NECKING_PASSWORD === "")
    warnings.push("NECKING_PASSWORD is empty, so the server is open to all. In .env, a $ needs 'single quotes'");
  for (const name of known) warnings.push(...reviewFixed(env, name, given[`ASKED_${name}`]));
  splitAddress(env, "NECKING_PORT", "NECKING_PORT", "NECKING_HOST");
  splitAddress(env, "NECKING_UDP_PUBLISH", "NECKING_UDP_PORT", "NECKING_UDP_HOST", "0.0.0.0");
  return { env, warnings };
}

/** Where a compose file must fix a setting, it passes the host's own value on as `ASKED_NAME`. Gives any warning. */
function reviewFixed(env: Record<string, string>, name: string, asked: string | undefined): string[] {
  const isUdpPort = name === "NECKING_UDP_PORT";
  if (!asked || asked === (env[name] ?? (isUdpPort && env.NECKING_PORT))) return [];
  if (OF_THE_MACHINE.test(name)) return [`${name} does not apply inside this container: the compose file sets it`];
  if (!isUdpPort || asked.toLowerCase() !== "off")
    throw new UsageError(`${name} cannot take effect: this compose file sets it, to suit the ports that it publishes`);
  Object.assign(env, { NECKING_UDP_PORT: "off", NECKING_UDP_ADDRESS: "" });
  return [];
}

/** Reads `[ADDRESS:]PORT`, as Compose publishes it, into the variables for a port and a host. */
function splitAddress(env: Record<string, string>, from: string, toPort: string, toHost: string, usual = ""): void {
  const [, address, port] = /^(?:\[?([^/]*?)\]?:)?(\d+)$/.exec(env[from] ?? "") ?? [];
  if (from !== toPort && env[from] && (!port || (env[toPort] ?? port) !== port))
    throw new UsageError(`${from} must be a port or ADDRESS:PORT, and agree with ${toPort}`);
  if (!port) return;
  if (address && (env[toHost] ?? address) !== address)
    throw new UsageError(`${from} and ${toHost} name different addresses`);
  Object.assign(env, { [toPort]: port, [toHost]: address || env[toHost] || usual });
}

function nameMeantBy(name: string, known: readonly string[]): string | undefined {
  // An editor's byte-order mark sticks to the first name of a file.
  const typed = name.toUpperCase().replaceAll("-", "_").replace(/\W/g, "");
  // Ignoring any of these, NECKING_PASSWORD_FILE among them, would leave the server open.
  if (/^NECKING_(PASS|PWD)/.test(typed)) return `${PREFIX}PASSWORD`;
  const letters = (text: string): string => text.split("").toSorted().join("");
  return known
    .filter((each) => each.startsWith(PREFIX))
    .toSorted((a, b) => distance(a, typed) - distance(b, typed))
    .find((each) => {
      // A short name is two edits away from other words, so there only two swapped letters count.
      const isShort = each.length - PREFIX.length < 6 && letters(each) !== letters(typed);
      return distance(each, typed) <= (isShort ? 1 : 2);
    });
}
