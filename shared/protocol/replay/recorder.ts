import { vec3, type Vec3 } from "../../math/vector.ts";
import { FACTOR_NAMES } from "../blow.ts";
import { ByteWriter } from "../bytes.ts";
import type { MatchEvent } from "../event.ts";
import { GIRAFFE_FIELD_NAMES, recordOf } from "../giraffe-fields.ts";
import { changedFields, writeIntent } from "../intent-codec.ts";
import { relaxedIntent, type Intent } from "../intent.ts";
import { SIMULATION_ID, VERSION } from "../release.ts";
import type { MatchSetup } from "../setup.ts";
import type { Stage } from "../stage.ts";
import { createView, type MatchView, type Phase, type Wound } from "../view.ts";
import { sealReplay } from "./file.ts";
import type { Interruption, ReplayHeader, WoundChange } from "./header.ts";
import { MAX_EVENTS, MAX_EVENTS_A_TICK, MAX_INTERRUPTIONS, MAX_RECORDED_TICKS, MAX_WOUND_CHANGES } from "./limits.ts";
import { layOutBody } from "./parts.ts";
import { intentsOf, type Replay } from "./replay.ts";
import { RowCoder } from "./row-coder.ts";
import { sampleSize, showSample, takeSample } from "./sample.ts";

/** Enough for a cubic to follow a swing within about a centimetre. */
const TICKS_PER_SAMPLE = 3;

interface RecordedMatch {
  readonly setup: MatchSetup;
  readonly stage: Stage;
  readonly view: MatchView;
}

/** A point in a recording: how much of each thing it had by then. */
export type RecordingMark = Readonly<
  Record<"sampleCount" | "samples" | "intents" | "events" | "woundChanges" | "interruptions", number>
>;
export const RECORDING_START: RecordingMark = {
  sampleCount: 0,
  samples: 0,
  intents: 0,
  events: 0,
  woundChanges: 0,
  interruptions: 0,
};

/** Records one match in memory. A tick costs a few bytes; all the heavier work waits for `finish`. */
export class ReplayRecorder {
  readonly #setup: MatchSetup;
  readonly #stage: Stage;
  readonly #samples = new ByteWriter();
  readonly #intents = new ByteWriter();
  readonly #lastIntents: Intent[];
  /** By identity, to see at a glance that nothing has changed. */
  readonly #lastWounds: (readonly Wound[])[] = [];
  readonly #row: Int32Array;
  readonly #coder: RowCoder;
  #events: MatchEvent[] = [];
  #woundChanges: WoundChange[] = [];
  #interruptions: Interruption[] = [];
  #lastPhase: Phase;
  #sampledTick = 0;
  #sampleCount = 0;
  #tick = 0;
  #finished = false;

  /** Goes on from the last sample of `earlier`, which another build may have recorded with other fields. */
  static continuing(earlier: Replay, { setup, stage, view }: RecordedMatch): ReplayRecorder {
    const shown = createView(view.giraffes.length, earlier.stage.arena.branches.length);
    const branches = view.branches.map((branch, index) => shown.branches[index] ?? branch);
    const viewOf = (row: Int32Array): MatchView => {
      showSample(shown, row, earlier.fields);
      return { ...shown, branches };
    };
    const recorder = new ReplayRecorder(setup, stage, viewOf(earlier.samples[0]!));
    for (const row of earlier.samples.slice(1)) recorder.#sample(viewOf(row));
    for (const intents of intentsOf(earlier)) recorder.#writeIntents(intents);
    recorder.#events = [...earlier.events];
    recorder.#woundChanges = [...earlier.woundChanges];
    recorder.#interruptions = [...earlier.interruptions];
    return recorder;
  }

  /** `view` is the match before its first step. */
  constructor(setup: MatchSetup, stage: Stage, view: MatchView) {
    this.#setup = setup;
    this.#stage = stage;
    this.#lastIntents = setup.seats.map(relaxedIntent);
    this.#row = new Int32Array(sampleSize(view.giraffes.length, view.branches.length, GIRAFFE_FIELD_NAMES));
    this.#coder = new RowCoder(this.#row.length);
    this.#lastPhase = view.phase;
    this.#sample(view);
  }

  /** The tick of the last sample. */
  get sampledTick(): number {
    return this.#sampledTick;
  }

  /** Whether `samples` are the same as these, as far as the recording has got. Ask after every step. */
  agreesWith(samples: readonly Int32Array[]): boolean {
    const isLatestSame = samples[this.#sampleCount - 1]?.every((value, at) => value === this.#row[at]) ?? false;
    return isLatestSame && (samples[this.#sampleCount]?.[0] ?? Infinity) > this.#tick;
  }

  /** Call after every step, with what went into it and what came out. */
  record(view: MatchView, events: readonly MatchEvent[], intents: readonly Readonly<Intent>[]): void {
    if (this.#finished || view.tick > MAX_RECORDED_TICKS) return;
    this.#writeIntents(intents);
    const kept = Math.min(events.length, MAX_EVENTS_A_TICK, MAX_EVENTS - this.#events.length);
    for (let index = 0; index < kept; index++) this.#events.push(roundEvent(events[index]!));
    // Always sample a tick with an event, so that slow motion shows a blow's contact and not a blend around it.
    const isDue = view.tick % TICKS_PER_SAMPLE === 0 || kept > 0 || view.phase !== this.#lastPhase;
    if (isDue) this.#sample(view);
  }

  interrupt(interruption: Interruption): void {
    const hasRoom = interruption.tick <= MAX_RECORDED_TICKS && this.#interruptions.length < MAX_INTERRUPTIONS;
    if (!this.#finished && hasRoom) this.#interruptions.push(interruption);
  }

  mark(): RecordingMark {
    return {
      sampleCount: this.#sampleCount,
      samples: this.#samples.written().length,
      intents: this.#intents.written().length,
      events: this.#events.length,
      woundChanges: this.#woundChanges.length,
      interruptions: this.#interruptions.length,
    };
  }

  /** What it takes to play the match on from `mark` to `tick`, the last that is recorded. */
  since(mark: RecordingMark): { tick: number; intents: Uint8Array; interruptions: Interruption[] } {
    const intents = this.#intents.written().subarray(mark.intents);
    return { tick: this.#tick, intents, interruptions: this.#interruptions.slice(mark.interruptions) };
  }

  /** See `joinParts`. */
  partBetween(from: RecordingMark, to: RecordingMark, more: Partial<ReplayHeader> = {}): Uint8Array {
    const header: Partial<ReplayHeader> = {
      ...more,
      ...(from.sampleCount === 0 && { setup: this.#setup, stage: this.#stage, fields: GIRAFFE_FIELD_NAMES }),
      sampleCount: to.sampleCount - from.sampleCount,
      events: this.#events.slice(from.events, to.events),
      woundChanges: this.#woundChanges.slice(from.woundChanges, to.woundChanges),
      interruptions: this.#interruptions.slice(from.interruptions, to.interruptions),
    };
    const samples = this.#samples.written().subarray(from.samples, to.samples);
    return layOutBody(header, samples, this.#intents.written().subarray(from.intents, to.intents));
  }

  /** Returns the file. Later calls of `record` are ignored. */
  finish({ names, playedAt }: Pick<ReplayHeader, "names" | "playedAt">): Promise<Uint8Array<ArrayBuffer>> {
    this.#finished = true;
    const madeBy = { version: VERSION, simulation: SIMULATION_ID };
    return sealReplay([this.partBetween(RECORDING_START, this.mark(), { madeBy, playedAt, names })]);
  }

  #writeIntents(intents: readonly Readonly<Intent>[]): void {
    this.#tick++;
    for (let seat = 0; seat < intents.length; seat++) {
      const intent = intents[seat]!;
      const last = this.#lastIntents[seat]!;
      writeIntent(this.#intents, intent, last);
      if (changedFields(intent, last) !== 0) this.#lastIntents[seat] = { ...intent };
    }
  }

  #sample(view: MatchView): void {
    takeSample(this.#row, view);
    this.#coder.write(this.#samples, this.#row);
    this.#lastPhase = view.phase;
    this.#sampledTick = view.tick;
    this.#sampleCount++;

    for (let seat = 0; seat < view.giraffes.length && this.#woundChanges.length < MAX_WOUND_CHANGES; seat++) {
      if (view.giraffes[seat]!.wounds === this.#lastWounds[seat]) continue;
      this.#lastWounds[seat] = view.giraffes[seat]!.wounds;
      const wounds = view.giraffes[seat]!.wounds.map(roundWound);
      // A restored match has the same wounds in new arrays.
      const recorded = this.#woundChanges.findLast((change) => change.seat === seat)?.wounds ?? [];
      if (JSON.stringify(wounds) !== JSON.stringify(recorded))
        this.#woundChanges.push({ tick: view.tick, seat, wounds });
    }
  }
}

/** More than three decimals would not be visible, and would make the JSON several times larger. */
function round(value: number): number {
  return Math.round(value * 1000) / 1000;
}

function roundPoint({ x, y, z }: Vec3): Vec3 {
  return vec3(round(x), round(y), round(z));
}

function roundEvent(event: MatchEvent): MatchEvent {
  const { point, normal, speed, amount, factors } = event;
  return {
    ...event,
    point: roundPoint(point),
    normal: roundPoint(normal),
    speed: round(speed),
    amount: round(amount),
    factors: factors && recordOf(FACTOR_NAMES, (name) => round(factors[name])),
  };
}

function roundWound({ bone, point, severity }: Wound): Wound {
  return { bone, point: roundPoint(point), severity: round(severity) };
}
