import { SIMULATION_ID } from "../../shared/protocol/release.ts";
import { RECORDING_START, type RecordingMark, type ReplayRecorder } from "../../shared/protocol/replay/recorder.ts";
import { ticksIn } from "../../shared/protocol/tick.ts";
import type { MatchView } from "../../shared/protocol/view.ts";
import type { Match } from "../../shared/sim/match.ts";
import { checksumMatch, encodeSaved, saveMatch, type SavedMatch } from "../../shared/sim/save.ts";
import type { Checkpoint } from "./messages.ts";
import type { StoredMatch, StoredScore } from "./stored-match.ts";

/** A multiple of the replay's sampling, so that each part of the replay ends on a sample. */
export const TICKS_PER_CHECKPOINT = ticksIn(5);
/** The parts from 1 on are the replay, in order. */
export const WORLD_PART = 0;

/** The match on one tick. */
interface RestorePoint {
  readonly mark: RecordingMark;
  readonly score: StoredScore;
  /** A finished match steps on, but its journal ends here. */
  readonly finalChecksum: number | undefined;
  /** Dropped once it is stored. */
  world: SavedMatch | undefined;
}

/**
 * Records one match so that another process can take it up: a checkpoint of the world and the replay every few seconds,
 * and the intents since. While the store is down it holds one checkpoint, and nothing piles up.
 */
export class MatchJournal {
  readonly recorder: ReplayRecorder;
  readonly #match: Match;
  #point: RestorePoint;
  #storedMark: RecordingMark = RECORDING_START;
  #storedParts = 0;
  /** The point that the last checkpoint held, if it was new. */
  #offered: RestorePoint | undefined;

  /** The recorder's last sample must be of the match's tick. */
  constructor(match: Match, recorder: ReplayRecorder) {
    this.recorder = recorder;
    this.#match = match;
    this.#point = this.#takePoint();
  }

  /** Call once the recorder has had the step. */
  afterStep(): void {
    const { view } = this.#match;
    const { phase } = this.#point.score;
    const isDue = phase !== "finished" && (view.phase !== phase || view.tick % TICKS_PER_CHECKPOINT === 0);
    if (isDue && this.recorder.sampledTick === view.tick) this.#point = this.#takePoint();
  }

  checkpoint(): Checkpoint {
    const { mark, score, world } = this.#point;
    const parts = new Map<number, Uint8Array>();
    if (world) {
      parts.set(WORLD_PART, encodeSaved(world));
      parts.set(this.#storedParts + 1, this.recorder.partBetween(this.#storedMark, mark));
    }
    this.#offered = world && this.#point;
    const match = { seed: this.#match.setup.seed, score, tail: this.#tail() };
    return { match, replacesParts: this.#storedParts === 0, parts };
  }

  /** The last checkpoint is committed. */
  confirm(): void {
    if (!this.#offered?.world) return;
    this.#offered.world = undefined;
    this.#storedMark = this.#offered.mark;
    this.#storedParts++;
  }

  #takePoint(): RestorePoint {
    const match = this.#match;
    const finalChecksum = match.view.phase === "finished" ? checksumMatch(match) : undefined;
    return { mark: this.recorder.mark(), score: scoreOf(match.view), finalChecksum, world: saveMatch(match) };
  }

  #tail(): StoredMatch["tail"] {
    const { intents, interruptions, tick } = this.recorder.since(this.#point.mark);
    const checksum = this.#point.finalChecksum ?? checksumMatch(this.#match);
    return {
      simulation: SIMULATION_ID,
      tick,
      checksum,
      intents: Buffer.from(intents).toString("base64"),
      interruptions,
    };
  }
}

function scoreOf({ round, phase, ending, giraffes }: MatchView): StoredScore {
  const scores = giraffes.map(({ roundsWon, won, condition }) => {
    return { roundsWon, won, hasForfeited: condition === "forfeited" };
  });
  return { round, phase, ending, giraffes: scores };
}
