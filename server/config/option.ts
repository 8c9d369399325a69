import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";

/** One setting of a command, declared once for the flag, the environment variable and the help. */
export interface Option<Value> {
  /** The value's name in the help. A switch has none. */
  readonly placeholder?: string;
  readonly help: string;
  readonly fallback: Value;
  /** Read when neither the flag nor its `NECKING_` variable is given. */
  readonly plainVariable?: string;
  /** Throws an error whose message continues a sentence that begins with the flag. */
  parse(text: string): Value;
}

export type Options = Readonly<Record<string, Option<unknown>>>;
export type Values<Table extends Options> = { readonly [Key in keyof Table]: Table[Key]["fallback"] };
/** As commander gives them: a switch without a value is `true`. */
export type Flags = Readonly<Record<string, string | true | undefined>>;
export type Environment = Readonly<Record<string, string | undefined>>;

/** A mistake on the command line or in a variable. */
export class UsageError extends Error {}

export function wholeNumber(min: number, max: number, fallback: number, help: string): Option<number> {
  return {
    placeholder: "N",
    help,
    fallback,
    parse(text) {
      const value = /^\d+$/.test(text.trim()) ? Number(text) : NaN;
      if (value >= min && value <= max) return value;
      throw new Error(`must be a whole number from ${min} to ${max}, not ${JSON.stringify(text)}`);
    },
  };
}

export function switchIn(text: string): boolean | undefined {
  if (/^(1|true|yes|on)$/i.test(text.trim())) return true;
  return /^(0|false|no|off)$/i.test(text.trim()) ? false : undefined;
}

export function optional<Value>(
  placeholder: string,
  help: string,
  parse: (text: string) => Value,
): Option<Value | undefined> {
  return { placeholder, help, fallback: undefined, parse };
}

export function nonEmpty(text: string): string {
  if (text === "") throw new Error("must not be empty");
  return text;
}

/** Only a shell expands `~`, and not even a shell after `--flag=`. */
export function parsePath(text: string): string {
  const path = nonEmpty(text).replace(/^~(?=$|[/\\])/, homedir);
  if (path !== text && existsSync(text))
    throw new Error(
      `is ${path}, but this folder holds a folder named ~ with that path; move it there, or write ./${text}`,
    );
  if (/^(~|\$[{\w]|%\w+%)/.test(path))
    throw new Error(`begins with a name that nothing has expanded; write ${text} in full`);
  return path;
}

export function parseFolder(text: string): string {
  const path = parsePath(text);
  if (existsSync(`${path}/.`)) return path;
  throw new Error(`${path}: there is no such folder`);
}

export function textOfAtMost(length: number): (text: string) => string {
  return (text) => {
    if (text.length > length) throw new Error(`must have at most ${length} characters, not ${text.length}`);
    return nonEmpty(text);
  };
}

export function fileWith<Value>(parse: (bytes: Uint8Array) => Value): (path: string) => Value {
  return (text) => {
    const path = parsePath(text);
    try {
      return parse(readFileSync(path));
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      // Docker makes a folder where the file that it should mount is missing.
      const causes: Record<string, string> = {
        EACCES: "this user may not read it",
        ENOENT: "there is no such file",
        EISDIR: "it is a folder, not a file",
      };
      throw new Error(`${path}: ${causes[code ?? ""] ?? message}`, { cause: error });
    }
  };
}

export function flagOf(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

export function variableOf(key: string): string {
  return `NECKING_${flagOf(key).replaceAll("-", "_").toUpperCase()}`;
}

/** A flag beats a variable, and an empty variable counts as unset. */
export function valuesOf<Table extends Options>(table: Table, flags: Flags, env: Environment): Values<Table> {
  const values = Object.entries(table).map(([key, option]) => {
    const variable = [variableOf(key), option.plainVariable].find((name) => name && env[name]);
    const [source, text] = key in flags ? [`--${flagOf(key)}`, flags[key]] : [variable, variable && env[variable]];
    try {
      return [key, text === undefined ? option.fallback : option.parse(String(text))];
    } catch (error) {
      throw new UsageError(`${source} ${(error as Error).message}`);
    }
  });
  return Object.fromEntries(values) as Values<Table>;
}
