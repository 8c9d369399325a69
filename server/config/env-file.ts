/** Reads `.env` as Docker Compose does. Node's own reader would cut a password at a `#`, and treat `$` differently. */
import { existsSync, statSync } from "node:fs";
import { decodeTextFile } from "../../shared/protocol/text-file.ts";
import { fileWith, UsageError, type Environment } from "./option.ts";

/** A name with its value in double quotes, in single quotes or bare; or else any other line. */
const STATEMENT =
  /^[ \t]*(?:export[ \t]+)?([\w.-]+)[ \t]*[=:]([ \t]*)(?:(["'])((?:\\[^]|(?!\3)[^\\])*)\3[ \t]*(?:#.*)?$|(.*))|^.+/gm;
const REFERENCE = /\$(?:\$|([a-z_]\w*)|\{([a-z_]\w*)(?::-([^${}]*))?\}|\{)/gi;
const ESCAPES: Readonly<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  $: "$$",
};
/** The file may serve other programs too. Anything like our prefix is taken, so that a slip in it gets refused. */
const OURS =
  /^([neckig]{5,9}[_-]|NECKING|PG[A-Z]+$|(PORT|PASSWORD|ADMIN_TOKEN|(DATABASE|REDIS)_URL|NODE_EXTRA_CA_CERTS)$)/i;

/** Adds the settings in the current folder's `.env` to `process.env`, where the database's driver looks too. */
export function loadEnvFile(): Environment {
  // Python's tools make a folder of that name.
  if (!existsSync(".env") || statSync(".env").isDirectory()) {
    if (existsSync(".env.txt")) throw new UsageError("the settings in .env.txt are not read; rename it to .env");
    return process.env;
  }
  const settings = fileWith((bytes) => parseEnvFile(decodeTextFile(bytes), process.env))(".env");
  if (settings.NODE_EXTRA_CA_CERTS)
    throw new UsageError(".env: Node reads NODE_EXTRA_CA_CERTS before this file, so set it in the shell");
  return Object.assign(process.env, settings);
}

/** Gives our settings that the `shell` lacks. Its errors never quote a value. */
export function parseEnvFile(text: string, shell: Environment): Record<string, string> {
  const values = new Map<string, string>();
  for (const { 0: line, 1: name, 2: gap, 3: quote, 4: quoted = "", 5: bare, index } of text.matchAll(STATEMENT)) {
    const refuse = (fault: string): string => {
      if (name && !OURS.test(name)) return "";
      throw new Error(`line ${text.slice(0, index).split("\n").length} ${fault}`);
    };
    const expand = (value: string): string =>
      value.replace(REFERENCE, (reference, plain?: string, braced?: string, fallback?: string) => {
        if (reference === "$$") return "$";
        const key = plain ?? braced ?? "";
        const found = Object.hasOwn(shell, key) ? shell[key] : values.get(key);
        return (
          (found || fallback) ??
          found ??
          refuse(`has a $ that names no variable; put ${name}'s value in 'single quotes'`)
        );
      });

    if (name === undefined) {
      if (/^[^#]*NECKING_/i.test(line)) refuse("must look like NECKING_NAME=value");
    } else if (bare === undefined) {
      const unescaped = (): string =>
        quoted.replace(/\\([abfnrtv$"\\])/g, (_all, sign: string) => ESCAPES[sign] ?? sign);
      values.set(name, quote === '"' ? expand(unescaped()) : quoted.replaceAll("\\'", "'"));
    } else if (/^["']/.test(bare)) refuse(`has quotes that do not enclose the whole of ${name}'s value`);
    else if (gap && bare.startsWith("#")) refuse(`has a comment in place of ${name}'s value`);
    else values.set(name, expand(bare.replace(/ #.*/, "").trimEnd()));
  }
  return Object.fromEntries([...values].filter(([name]) => OURS.test(name) && !shell[name]));
}
