import { promisify } from "node:util";
import { gzip } from "node:zlib";
import type { MatchEvent } from "../../shared/protocol/event.ts";
import type { Intent } from "../../shared/protocol/intent.ts";
import type { InterruptionKind } from "../../shared/protocol/replay/header.ts";
import { RECORDING_START, type RecordingMark, type ReplayRecorder } from "../../shared/protocol/replay/recorder.ts";
import { ticksIn } from "../../shared/protocol/tick.ts";
import type { MatchView } from "../../shared/protocol/view.ts";
import type { Match } from "../../shared/sim/match.ts";
import { checksumMatch, encodeSaved, saveMatch, type SavedMatch } from "../../shared/sim/save.ts";
import { SIMULATION_ID } from "../base/build-ids.ts";
import type { StoredMatch, StoredScore } from "../room/stored-room.ts";

/** A multiple of the replay's sampling, so that each part of the replay ends on a sample. */
export const TICKS_PER_CHECKPOINT = ticksIn(5);
/** The parts from 1 on are the replay, in order. */
export const WORLD_PART = 0;

const compress = promisify(gzip);

export interface JournalEntry {
  readonly match: StoredMatch;
  /** The first entry of a match, or of a resumed one, holds all of it. */
  readonly replacesParts: boolean;
  /** Compresses off the main thread. Gzip's checksum is also what reveals damage. */
  packParts(): Promise<Map<number, Uint8Array>>;
  /** Call once it is committed. Until then, each later entry holds it too. */
  confirm(): void;
}

interface Checkpoint {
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
  #checkpoint: Checkpoint;
  #storedMark: RecordingMark = RECORDING_START;
  #storedParts = 0;

  /** The recorder's last sample must be of the match's tick. */
  constructor(match: Match, recorder: ReplayRecorder) {
    this.recorder = recorder;
    this.#match = match;
    this.#checkpoint = this.#takeCheckpoint();
  }

  /** Call after every step. */
  record(events: readonly MatchEvent[], intents: readonly Readonly<Intent>[]): void {
    const { view } = this.#match;
    const { phase } = this.#checkpoint.score;
    if (phase === "finished") return;
    const isSampled = this.recorder.record(view, events, intents);
    const isDue = view.phase !== phase || view.tick % TICKS_PER_CHECKPOINT === 0;
    if (isSampled && isDue) this.#checkpoint = this.#takeCheckpoint();
  }

  noteInterruption(kind: InterruptionKind): void {
    this.recorder.interrupt({ tick: this.#match.view.tick, kind });
  }

  entry(): JournalEntry {
    const checkpoint = this.#checkpoint;
    const { mark, score, world } = checkpoint;
    const part = this.#storedParts + 1;
    const replay = world && this.recorder.partBetween(this.#storedMark, mark);
    return {
      match: { seed: this.#match.setup.seed, score, tail: this.#tail() },
      replacesParts: part === 1,
      async packParts() {
        if (!world || !replay) return new Map();
        const packed = await Promise.all([encodeSaved(world), replay].map((bytes) => compress(bytes, { level: 1 })));
        return new Map([WORLD_PART, part].map((number, index) => [number, packed[index]!]));
      },
      confirm: () => {
        if (!world) return;
        checkpoint.world = undefined;
        this.#storedMark = mark;
        this.#storedParts = part;
      },
    };
  }

  #takeCheckpoint(): Checkpoint {
    const match = this.#match;
    const finalChecksum = match.view.phase === "finished" ? checksumMatch(match) : undefined;
    return { mark: this.recorder.mark(), score: scoreOf(match.view), finalChecksum, world: saveMatch(match) };
  }

  #tail(): StoredMatch["tail"] {
    const { intents, interruptions, tick } = this.recorder.since(this.#checkpoint.mark);
    const checksum = this.#checkpoint.finalChecksum ?? checksumMatch(this.#match);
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
