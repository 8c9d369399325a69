import { Command, type ErrorOptions } from "commander";
import { flagOf, UsageError, type Options } from "./option.ts";

/** A commander command that takes its flags from a table, and throws each mistake as a `UsageError` of one line. */
export class CommandLine extends Command {
  withFlags(table: Options): this {
    for (const [key, { placeholder, help, fallback }] of Object.entries(table)) {
      const shown = placeholder && fallback !== undefined ? ` (${fallback as string | number})` : "";
      const flag = `--${flagOf(key)}`;
      // Of any other flag that is given twice, the last counts.
      const gather = (text: string, earlier: string | true | undefined): string => {
        if (earlier && placeholder === "FILE") throw new UsageError(`${flag} takes one file`);
        return earlier && placeholder?.endsWith(",...") ? `${earlier},${text}` : text;
      };
      this.option(`${flag} ${placeholder ? `<${placeholder}>` : "[VALUE]"}`, `${help}${shown}`, gather);
    }
    return this;
  }

  override createCommand(name?: string): CommandLine {
    return new CommandLine(name);
  }

  override parseOptions(args: string[]): ReturnType<Command["parseOptions"]> {
    // A script that was saved with Windows line ends leaves a carriage return on its last word.
    const words = args.map((word) => word.replace(/\r$/, ""));
    // With an unset variable in `--password $SECRET --trust-proxy`, commander would take the next flag for the password.
    const bare = words.filter((_, index) => words[index + 1]?.startsWith("--") ?? true);
    const lacking = this.options.find(({ required, long }) => required && bare.includes(long!));
    if (lacking) throw new UsageError(`${lacking.long} needs a value`);
    return super.parseOptions(words);
  }

  override error(message: string, { code = "" }: ErrorOptions = {}): never {
    if (/Arguments?$/.test(code)) throw new UsageError(`${this.name()} takes: ${this.usage()}`);
    // The value of a mistyped flag may be a secret.
    throw new UsageError(message.replace(/^error: |=.*(?=')/gs, "").replace("\n", " "));
  }
}
