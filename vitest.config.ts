import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** It counts late packets, and other tests would make them late. */
const NEEDS_QUIET = "test/system/datagrams.test.ts";
/** They start and stop many servers, which would take `npm test` past four minutes. */
const MANY_STARTS = [
  "test/integration/server/{main,store}/**/*.test.ts",
  "test/integration/server/room/restart.test.ts",
];
/** The tests that start servers mostly wait. */
const NODE_LIMITS = { maxWorkers: availableParallelism() + 2, testTimeout: 120_000, hookTimeout: 120_000 };
const SYSTEM_TIMES = { testTimeout: 600_000, hookTimeout: 600_000 };

/** The slowest files, slowest first. One that began late would leave a core idle at the end. */
const START_FIRST = [
  /test\/integration\/.*\/(shutdown|restart|quick-match)\./,
  /test\/integration\//,
  /test\/system\/(shipping|crash)\./,
  /test\/browser\/(duel|clips|restart|party|accessibility|tv)\./,
  /test\/system\/(engines|services)\./,
];

/** Vitest orders files by their times in the last run, and so on a fresh clone only by their size. */
class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification) => [...START_FIRST, /./].findIndex((path) => path.test(moduleId));
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    sequence: { sequencer: SlowestFirst },
    projects: [
      {
        test: {
          name: "node",
          include: ["test/{unit,property,integration}/**/*.test.ts"],
          exclude: MANY_STARTS,
          ...NODE_LIMITS,
        },
      },
      { test: { name: "system-starts", include: MANY_STARTS, ...NODE_LIMITS } },
      {
        test: {
          name: "system",
          include: ["test/{browser,system}/**/*.test.ts"],
          exclude: [NEEDS_QUIET],
          // A file keeps about one core busy, and waits part of the time. Many more would slow the matches that they play.
          maxWorkers: Math.min(availableParallelism() + 1, 4),
          sequence: { groupOrder: 1 },
          ...SYSTEM_TIMES,
        },
      },
      { test: { name: "system-alone", include: [NEEDS_QUIET], sequence: { groupOrder: 2 }, ...SYSTEM_TIMES } },
    ],
  },
});
