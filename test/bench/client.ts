import { parseArgs } from "node:util";
import { builtClientDir, launchChromium } from "../support/browser.ts";
import { develop, openProjected, rollUntil } from "../support/projector.ts";
import { startTestServer } from "../support/server.ts";
import { measureAllocation, playFor } from "./client/allocation.ts";
import { measureDownload } from "./client/download.ts";
import { measureFirstSeconds, VISITORS, type FirstSeconds } from "./client/first-seconds.ts";
import { LOCAL, measureLeaks, ONLINE, type Census } from "./client/leaks.ts";
import type { Benchmark } from "./report.ts";

const OPTIONS = {
  visits: { type: "string", default: "2" },
  matches: { type: "string", default: "20" },
  pictures: { type: "string", default: "600" },
} as const;
/** V8 boxes every number until it has compiled a function, so a cold page says little about a match. */
const WARM_UP_PICTURES = 2400;
/** Online matches run on the real clock, so they are kept short. */
const BRIEF_MATCH = { roundsToWin: 1, roundSeconds: 1, countdownSeconds: 0, roundOverSeconds: 0, startDistance: 3.8 };

/** The production page in Chromium: what it downloads, how soon it starts, what a picture costs, and what matches leave behind. */
export const run: Benchmark = async (args) => {
  const { values } = parseArgs({ args, options: OPTIONS });
  const [matches, pictures, visits] = [Number(values.matches), Number(values.pictures), Number(values.visits)];
  if (!(matches >= 2 && pictures >= 1 && visits >= 1))
    throw new RangeError("--matches must be at least 2, and --pictures and --visits at least 1");
  const clientDir = builtClientDir();
  const server = await startTestServer({ clientDir });
  const briefServer = await startTestServer({ clientDir, tuning: BRIEF_MATCH });
  const browser = await launchChromium();
  try {
    console.error("Downloads…");
    const spectator = await measureDownload(browser, server, "tv");
    const fighter = await measureDownload(browser, server, "fighter");

    console.error("First seconds…");
    const starts: (FirstSeconds & { visitor: string })[] = [];
    for (const [name, visitor] of Object.entries(VISITORS)) {
      for (let visit = 0; visit < visits; visit++)
        starts.push({ visitor: name, ...(await measureFirstSeconds(browser, server, visitor)) });
    }
    const worst = (name: keyof typeof VISITORS, key: keyof FirstSeconds) =>
      Math.max(...starts.filter(({ visitor }) => visitor === name).map((start) => start[key]));

    console.error("Pictures…");
    const duel = await openProjected(browser, server.url, { quality: "high" });
    await duel.fightBot("easy");
    await rollUntil(duel.page, 'body[data-phase="fighting"]');
    await develop(duel.page);
    await playFor(duel.page, WARM_UP_PICTURES);
    await duel.leave();
    await duel.fightBot("easy");
    await rollUntil(duel.page, 'body[data-phase="fighting"]');
    const allocation = await measureAllocation(duel.page, pictures);
    const drawCalls = await duel.page.evaluate(() => projector.mostDrawCalls);
    await duel.leave();

    console.error(`${matches} local matches…`);
    const local = await measureLeaks(duel, LOCAL, matches);
    await duel.close();

    console.error(`${matches} online matches…`);
    const visitor = await openProjected(browser, briefServer.url, { quality: "high" }, { reducedMotion: "reduce" });
    await visitor.page.evaluate(() => (projector.motor = "live"));
    const online = await measureLeaks(visitor, ONLINE, matches);
    const growth = (key: keyof Census) =>
      Math.max(...[local, online].map(({ before, after }) => after[key] - before[key]));

    const errors = [...spectator.errors, ...fighter.errors, ...duel.errors, ...visitor.errors];
    for (const error of errors) console.error(error);
    const foreign = errors.filter((error) => error.startsWith("Request to another host")).length;
    return {
      figures: {
        spectatorKilobytes: spectator.wireBytes / 1000,
        spectatorUncompressedKilobytes: spectator.plainBytes / 1000,
        fighterKilobytes: fighter.wireBytes / 1000,
        fighterUncompressedKilobytes: fighter.plainBytes / 1000,
        foreignRequests: foreign,
        consoleErrors: errors.length - foreign,
        linkToFightMs: worst("4G", "fight"),
        slowFirstPictureMs: worst("slow 4G", "picture"),
        slowLongestOwnTaskMs: worst("slow 4G", "longestOwnTask"),
        slowReadyAnswerMs: worst("slow 4G", "readyAnswer"),
        drawCalls,
        sceneBytesPerPicture: allocation.scene,
        babylonBytesPerPicture: allocation.babylon,
        simulationBytesPerPicture: allocation.session,
        otherBytesPerPicture: allocation.rest,
        matches,
        leakedMeshes: growth("meshes"),
        leakedGlObjects: growth("glObjects"),
        leakedListeners: growth("listeners"),
        leakedWorlds: growth("worlds"),
        heapGrowthKilobytes: growth("heapKilobytes"),
        objectGrowthKilobytes: growth("objectKilobytes"),
        codeGrowthKilobytes: growth("codeKilobytes"),
      },
      tables: [
        { title: "First seconds, in ms", rows: starts.map((start) => ({ ...start })) },
        {
          title: "A fighter's largest files",
          rows: fighter.files.toSorted((a, b) => b.wireBytes - a.wireBytes).slice(0, 8),
        },
        ...Object.entries({ local, online }).map(([venue, leaks]) => ({
          title: `Census of ${venue} matches`,
          rows: Object.entries<Census>({ ...leaks }).map(([when, row]) => ({ when, ...row })),
        })),
      ],
    };
  } finally {
    await browser.close();
    await Promise.all([server.stop(), briefServer.stop()]);
  }
};
