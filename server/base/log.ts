import { pino, stdTimeFunctions, type Logger } from "pino";

export type Log = Logger;

/** A private match's id is a secret. Its first six characters tell matches apart, and admit nobody. */
const MATCH_ID = /\b([0-9a-f]{6})[0-9a-f]{24}\b/g;

/** What may wait for a reader who has stopped reading. Further lines are dropped, and counted. */
const MOST_UNREAD_BYTES = 1_000_000;

/** One JSON object a line on standard output. Never give it a secret. */
export function createLog(level: string): Log {
  const { stdout } = process;
  let dropped = 0;
  // A closed pipe or a full disk must not end the matches.
  stdout.on("error", () => {});
  stdout.on("drain", () => {
    const lines = dropped;
    dropped = 0;
    if (lines > 0) log.warn({ lines }, "standard output was not being read, so lines of the log were dropped");
  });
  // Node queues what a pipe will not take. Pino's own destination would block the process, or one of its threads.
  function write(line: string): void {
    if (stdout.writableLength < MOST_UNREAD_BYTES) stdout.write(line);
    else dropped++;
  }
  const log = pino(
    {
      level,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      // Drivers hang commands and connection settings on their errors, passwords included.
      serializers: { err: describeError },
      hooks: { streamWrite: (line) => line.replace(MATCH_ID, "$1") },
    },
    { write },
  );
  return log;
}

function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  return { message: error.message, code: (error as NodeJS.ErrnoException).code, stack: error.stack };
}
