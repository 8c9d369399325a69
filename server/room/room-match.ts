import { randomInt } from "node:crypto";
import { ReplayRecorder } from "../../shared/protocol/replay/recorder.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import type { MatchView } from "../../shared/protocol/view.ts";
import type { LobbyEvent, Outcome } from "../lobby/events.ts";
import type { Lobby } from "../lobby/lobby.ts";
import { MatchJournal } from "../match/journal.ts";
import type { ResumedMatch } from "../match/resume.ts";
import { MatchLoop, type LoopOutput } from "../match/runner.ts";
import type { Ticker } from "../match/ticker.ts";

export interface MatchHost extends Pick<LoopOutput, "sendPatch" | "sendToSeat" | "onIntentTick" | "onError"> {
  readonly state: MatchState;
  readonly ticker: Ticker;
  dispatch(event: LobbyEvent): void;
}

/** The match that a lobby has lined up: its loop, and from the start its journal. */
export class RoomMatch {
  readonly loop: MatchLoop;
  journal: MatchJournal | undefined;
  readonly #key: string;

  constructor(lobby: Lobby, host: MatchHost, resumed?: ResumedMatch) {
    const output: LoopOutput = {
      ...host,
      onStep: ({ events }, intents) => this.journal?.record(events, intents),
      onPause: () => this.journal?.noteInterruption("pause"),
      onPhase: (phase) => {
        const { view } = this.loop.authority.match;
        if (phase === "finished") host.dispatch({ kind: "finished", outcome: outcomeOf(view) });
        else if (phase !== "waiting") host.dispatch({ kind: "phaseChanged", phase });
      },
    };
    const setup = resumed?.match.setup ?? setupOf(lobby, randomInt(2 ** 32));
    this.loop = new MatchLoop(setup, host.state, host.ticker, output, resumed?.match);
    this.journal = resumed?.journal;
    this.#key = keyOf(lobby);
    host.state.bout = boutOf(lobby);
    if (resumed) this.loop.start();
  }

  isLinedUpIn(lobby: Lobby): boolean {
    return keyOf(lobby) === this.#key;
  }

  start(): void {
    const { match } = this.loop.authority;
    this.journal = new MatchJournal(match, new ReplayRecorder(match.setup, match.stage, match.view));
    this.loop.start();
  }
}

export function setupOf({ lineUp: { mode, seats, tuning = {} } }: Pick<Lobby, "lineUp">, seed: number): MatchSetup {
  return { mode, seats, seed, tuning };
}

export function outcomeOf({ ending, giraffes }: MatchView): Outcome {
  const seats = giraffes.map((_, seat) => seat);
  const quitters = seats.filter((seat) => giraffes[seat]!.condition === "forfeited");
  return { ending, winners: seats.filter((seat) => giraffes[seat]!.won), quitters };
}

/** A waiting room shows the number of the match to come. */
function boutOf({ phase, bout }: Lobby): number {
  return phase === "waiting" ? bout + 1 : bout;
}

function keyOf(lobby: Lobby): string {
  return JSON.stringify([boutOf(lobby), lobby.lineUp]);
}
