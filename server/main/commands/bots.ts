import { setTimeout as delay } from "node:timers/promises";
import { splitLogin } from "../../base/post.ts";
import { BotCrowd, type CrowdReport } from "../../bots/bot-crowd.ts";
import { textTable } from "./text-table.ts";

export interface BotsOptions {
  readonly url: string;
  readonly matches: number;
  readonly seconds: number;
  readonly password?: string | undefined;
}

/** Fills a server with duels between networked bots, and says how it coped. Gives the exit code. */
export async function runBots({ url, matches, seconds, password }: BotsOptions): Promise<number> {
  const crowd = new BotCrowd(url, password);
  const refusal = await crowd.growTo(matches).catch((error: NodeJS.ErrnoException) => error);
  const advice = refusal?.code === "rateLimited" ? " Start the server with --rate-limit 0 to size it." : "";
  if (refusal) console.error(`Stopped after ${crowd.duels} of ${matches} duels. ${refusal.message}${advice}`);
  // A full server is what sizing looks for, so those who got in play on.
  if (refusal && (refusal.code !== "serverFull" || crowd.duels === 0)) {
    await crowd.leave();
    return 1;
  }
  console.log(`${crowd.duels * 2} bots are fighting at ${splitLogin(url).url} for ${seconds} s.`);
  crowd.takeReport();
  await delay(seconds * 1000);
  const report = crowd.takeReport();
  await crowd.leave();
  console.log(describe(report));
  return report.disconnected === 0 && !refusal ? 0 : 1;
}

function describe(report: CrowdReport): string {
  return textTable([
    ["Ticks a second in the slowest match", `${report.slowestTicksPerSecond.toFixed(1)} (60 when it keeps up)`],
    ["Longest wait for a patch", `${Math.round(report.longestGapMs)} ms (33 when on time)`],
    ["Mean round trip", `${Math.round(report.pingMs)} ms`],
    ["Download per bot", `${(report.bytesPerSecond / 1000).toFixed(1)} kB/s`],
    ["Blows landed", report.blows],
    ["Matches finished", report.finished],
    ["Seats regained after a drop", report.rejoins],
    ["Bots disconnected", report.disconnected],
  ]);
}
