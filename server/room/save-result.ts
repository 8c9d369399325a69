import type { ReplayRecorder } from "../../shared/protocol/replay/recorder.ts";
import { TICKS_PER_SECOND } from "../../shared/protocol/tick.ts";
import type { Match } from "../../shared/sim/match.ts";
import type { Services } from "../main/services.ts";
import { within } from "../base/timeout.ts";
import type { LobbyEvent, SaveOrder } from "../lobby/events.ts";

/** Players hear that saving is delayed once it has taken this long. */
const SLOW_SAVE_MS = 3000;

/**
 * Stores a match as it stands, and reports how that went. The match is read at once, so it may then be freed. Resolves
 * when the result is stored or has been reported as delayed, and never rejects.
 */
export async function saveResult(
  { view, setup }: Match,
  recorder: ReplayRecorder,
  { id, epoch, bout, matchId, listed, rated, unrated, players }: SaveOrder & { id: string; epoch: number },
  { log, metrics, store, pendingWork }: Services,
  report: (event: LobbyEvent) => void,
): Promise<void> {
  const seats = view.giraffes.map(({ won, roundsWon }, seat) => ({
    ...players[seat]!,
    kind: setup.seats[seat]!,
    won,
    roundsWon,
  }));
  const names = players.map(({ name }) => name);
  const facts = {
    matchId,
    listed,
    rated,
    mode: setup.mode,
    ending: view.ending,
    seconds: view.tick / TICKS_PER_SECOND,
  };
  metrics.results.inc({ mode: facts.mode, ending: facts.ending });

  async function save(): Promise<true> {
    try {
      // A shutdown waits here for the compression, and in the store for the rest.
      const replay = await pendingWork.add(recorder.finish({ names, playedAt: Date.now() }));
      const saved = await store.saveResult({ ...facts, id, epoch, seats, replay });
      const ratings = saved.ratings.map(({ before, after }, seat) => ({ seat, before, after }));
      const reason = ratings.length === 0 ? (unrated ?? saved.unrated) : undefined;
      const notice = { kind: "saved", replayId: saved.replayId, ratings, ...(reason && { unrated: reason }) } as const;
      report({ kind: "saveEnded", bout, notice });
      log.info(facts, "result saved");
    } catch (error) {
      log.error({ ...facts, err: error }, "result not saved");
      report({ kind: "saveEnded", bout });
    }
    return true;
  }
  if (!(await within(SLOW_SAVE_MS, save()))) report({ kind: "saveDelayed", bout });
}
