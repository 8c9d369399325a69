import { OnlineSession } from "../../../client/session/online/online-session.ts";
import { createBot, type Bot } from "../../../shared/bots/bot.ts";
import { RELAXED } from "../../../shared/protocol/intent.ts";
import { apiAt } from "../../support/server.ts";

/** The page's own session, with a `hard` bot at the controls that sees what was last drawn. */
export async function joinFighter(url: string, matchId: string): Promise<OnlineSession> {
  const { body: ticket } = await apiAt(url).post(`api/matches/${matchId}/join`);
  let session: OnlineSession | undefined;
  let bot: Bot | undefined;
  const play = () => {
    const frame = session?.frame();
    return frame ? (bot ??= createBot("hard", ticket.seat, frame.setup)).intent(frame.view) : RELAXED;
  };
  const rejoin = () => Promise.reject(new Error("The benchmark's link must not drop"));
  return (session = await OnlineSession.join({ ticket, serverUrl: url, rejoin }, play));
}
