import { destination, pino, stdTimeFunctions, type Logger } from "pino";

export type Log = Logger;

/** A private match's id is a secret. Its first six characters tell matches apart, and admit nobody. */
const MATCH_ID = /\b([0-9a-f]{6})[0-9a-f]{24}\b/g;

/** One JSON object a line on standard output. Never give it a secret. */
export function createLog(level: string): Log {
  const output = destination({ sync: true });
  // A closed pipe or a full disk must not end the matches.
  output.on("error", () => {});
  return pino(
    {
      level,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      // Drivers hang commands and connection settings on their errors, passwords included.
      serializers: { err: describeError },
      hooks: { streamWrite: (line) => line.replace(MATCH_ID, "$1") },
    },
    output,
  );
}

function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  return { message: error.message, code: (error as NodeJS.ErrnoException).code, stack: error.stack };
}
