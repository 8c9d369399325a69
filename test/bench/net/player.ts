import { OnlineSession } from "../../../client/session/online/online-session.ts";
import { createBot, type Bot } from "../../../shared/bots/bot.ts";
import type { NetSample } from "../../../shared/netcode/net-stats.ts";
import type { JoinRole } from "../../../shared/protocol/api.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import { RELAXED } from "../../../shared/protocol/messages.ts";
import { headsOf, type Drawn } from "../../support/head-track.ts";
import { apiAt } from "../../support/server.ts";

export type Player = Awaited<ReturnType<typeof joinPlayer>>;

/** The page's own session, with a `hard` bot at the controls that sees only what is drawn. */
export async function joinPlayer(url: string, matchId: string, role: JoinRole) {
  const { body: ticket } = await apiAt(url).post(`api/matches/${matchId}/join`, { role });
  const drawn: Drawn[] = [];
  const samples = new Set<NetSample>();
  let frame: Frame | undefined;
  let bot: Bot | undefined;
  const session = await OnlineSession.join(
    { ticket, serverUrl: url, rejoin: () => Promise.reject(new Error("The benchmark's link must not drop")) },
    () => (frame ? (bot ??= createBot("hard", ticket.seat, frame.setup)).intent(frame.view) : RELAXED),
  );
  return {
    session,
    drawn,
    samples,
    /** Pictures of the fight that a fighter had to interpolate. */
    unpredicted: 0,
    get seed() {
      return frame!.setup.seed;
    },
    get finished() {
      return frame?.view.phase === "finished";
    },
    draw() {
      session.advance(performance.now());
      frame = session.frame();
      for (const sample of session.stats.history.slice(-10)) samples.add(sample);
      if (frame?.view.phase !== "fighting") return;
      drawn.push({ tick: frame.view.tick, heads: headsOf(frame.view, frame.stage.rig) });
      if (role === "fighter" && session.stats.fallback) this.unpredicted++;
    },
  };
}
