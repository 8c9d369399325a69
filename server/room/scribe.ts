import type { Intent } from "../../shared/protocol/intent.ts";
import type { Notice } from "../../shared/protocol/lobby.ts";
import { ReplayRecorder } from "../../shared/protocol/replay/recorder.ts";
import { TICKS_PER_SECOND } from "../../shared/protocol/tick.ts";
import type { Match } from "../../shared/sim/match.ts";
import type { Services } from "../services.ts";
import type { MatchResult } from "../store/records.ts";
import type { Seating } from "./seating.ts";

/** Players hear that saving is delayed once it has taken this long. */
const PATIENCE_MS = 3000;

type Facts = Pick<MatchResult, "matchId" | "listed" | "rated">;

/** Records each match of one room and sees it into the store. It says `saved` only once the store has committed it. */
export class Scribe {
  /** The last word on saving the present match, for whoever connects later. */
  notice: Notice | undefined;

  readonly #services: Services;
  readonly #broadcast: (notice: Notice) => void;
  #match: Match | undefined;
  #recorder: ReplayRecorder | undefined;
  #unsaved = 0;

  constructor(services: Services, broadcast: (notice: Notice) => void) {
    this.#services = services;
    this.#broadcast = broadcast;
  }

  get isSaving(): boolean {
    return this.#unsaved > 0;
  }

  /** Before the match's first step. */
  begin(match: Match): void {
    this.#match = match;
    this.#recorder = new ReplayRecorder(match.setup, match.stage, match.view);
    this.notice = undefined;
  }

  step({ view, events }: Match, intents: readonly Intent[]): void {
    this.#recorder?.record(view, events, intents);
  }

  /** Saves the match as it stands, once. Match and seating are read before it returns, so both may change at once. */
  finish(seating: Seating, facts: Facts): void {
    const match = this.#match;
    const recorder = this.#recorder;
    if (!match || !recorder) return;
    this.#recorder = undefined;
    const { view, setup } = match;
    const seats = view.giraffes.map(({ won, roundsWon }, seat) => ({
      name: seating.nameOf(seat),
      kind: setup.seats[seat]!,
      guestId: seating.holderOf(seat)?.guest?.id,
      won,
      roundsWon,
    }));
    const outcome = { mode: setup.mode, ending: view.ending, seconds: view.tick / TICKS_PER_SECOND };
    const packing = recorder.finish({ names: seats.map(({ name }) => name), playedAt: Date.now() });

    const { log, metrics, errands } = this.#services;
    metrics.results.inc({ mode: outcome.mode, ending: outcome.ending });
    this.#unsaved++;
    packing
      .then((replay) => this.#save({ ...facts, ...outcome, seats, replay }, match))
      .then(
        () => log.info({ ...facts, ...outcome }, "result saved"),
        (error: unknown) => log.error({ ...facts, ...outcome, err: error }, "result not saved"),
      )
      .finally(() => this.#unsaved--);
    // From the store's hands on, closing the store waits for it.
    errands.add(packing);
  }

  async #save(result: MatchResult, match: Match): Promise<void> {
    const tell = (notice: Notice): void => {
      // Once a rematch has begun, the notice would be taken for news of that.
      if (match !== this.#match) return;
      this.notice = notice;
      this.#broadcast(notice);
    };
    const delay = setTimeout(() => tell({ kind: "saveDelayed" }), PATIENCE_MS);
    const { replayId, ratings } = await this.#services.store.saveResult(result);
    clearTimeout(delay);
    tell({ kind: "saved", replayId, ratings: ratings.map(({ before, after }, seat) => ({ seat, before, after })) });
  }
}
