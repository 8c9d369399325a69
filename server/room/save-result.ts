import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { TICKS_PER_SECOND } from "../../shared/protocol/tick.ts";
import type { Log } from "../base/log.ts";
import type { Metrics } from "../base/metrics.ts";
import type { LobbyEvent, SaveOrder } from "../lobby/events.ts";
import type { PlayedMatch } from "../match/messages.ts";
import type { Store } from "../store/store.ts";

/** Reports how it went. Resolves when the result is stored or is on disk and reported as delayed, and never rejects. */
export function saveResult(
  played: Promise<PlayedMatch>,
  { mode, seats: kinds }: MatchSetup,
  { id, epoch, bout, matchId, listed, rated, unrated, players }: SaveOrder & { id: string; epoch: number },
  { log, metrics, store }: { log: Log; metrics: Metrics; store: Pick<Store, "saveResult"> },
  report: (event: LobbyEvent) => void,
): Promise<void> {
  async function save(onDelayed: () => void): Promise<void> {
    try {
      const { ending, ticks, seats: scores, replay } = await played;
      const facts = { matchId, listed, rated, mode, ending, seconds: ticks / TICKS_PER_SECOND };
      const seats = scores.map((score, seat) => ({ ...players[seat]!, kind: kinds[seat]!, ...score }));
      metrics.results.inc({ mode, ending });
      const saved = await store.saveResult({ ...facts, id, epoch, seats, replay }, onDelayed);
      if (saved.isOvertaken) return report({ kind: "saveEnded", bout });
      const ratings = saved.ratings.map(({ before, after }, seat) => ({ seat, before, after }));
      const reason = ratings.length === 0 ? (unrated ?? saved.unrated) : undefined;
      const notice = { kind: "saved", replayId: saved.replayId, ratings, ...(reason && { unrated: reason }) } as const;
      report({ kind: "saveEnded", bout, notice });
      log.info(facts, "result saved");
    } catch (error) {
      log.error({ matchId, mode, err: error }, "result not saved");
      report({ kind: "saveEnded", bout });
    }
  }
  return new Promise((resolve) => {
    const onDelayed = (): void => resolve(report({ kind: "saveDelayed", bout }));
    void save(onDelayed).then(resolve);
  });
}
