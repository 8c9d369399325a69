import { lerp } from "../../shared/math/scalar.ts";
import { copy, vec3, type Vec3 } from "../../shared/math/vector.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { TICK_SECONDS } from "../../shared/protocol/tick.ts";
import type { MatchView, Phase } from "../../shared/protocol/view.ts";
import { facesKnockOut } from "../situation.ts";
import { endingCue, musicCue, positionalCue } from "./cues.ts";
import { GiraffeVoice } from "./giraffe-voice.ts";
import { nearnessOf, panOf, placed, type ListenerPose } from "./mixer.ts";
import { CLOCK, COUNT, GO_ON, PERIL } from "./patches/stings.ts";
import { playPatch, type Patch } from "./synth.ts";

/** A longer step between frames is a seek or a rejoin, and not movement. */
const JUMP_SECONDS = 0.5;
/** Of a backlog of events only the last few are played. */
const MAX_EVENTS = 6;
const LAST_SECONDS = 5;
/** The final sting waits for the last blow to ring out. */
const ENDING_DELAY_SECONDS = 0.8;

/** The speed and pitch of a blow in an instant replay. */
const SLOW_RATE = 0.5;

/** The sound of one match, made from its frames. */
export class MatchSound {
  readonly setup: MatchSetup;
  readonly #out: GainNode;
  readonly #now: () => number;
  readonly #voices: readonly GiraffeVoice[];
  readonly #ear: ListenerPose = { position: vec3(0, 4, -12), right: vec3(1, 0, 0) };
  #tick = -Infinity;
  #phase: Phase;
  #secondsLeft = 0;
  #peril = false;

  /** `now` gives the time on the context's clock at which a frame is heard. A clip schedules all of its frames ahead. */
  constructor(bus: AudioNode, { setup, view }: Frame, now = (): number => bus.context.currentTime) {
    this.#now = now;
    this.setup = setup;
    this.#phase = view.phase;
    this.#out = new GainNode(bus.context);
    this.#out.connect(bus);
    this.#voices = view.giraffes.map(() => new GiraffeVoice(this.#out));
  }

  update(frame: Frame, ear: ListenerPose | undefined, localSeats: readonly number[]): void {
    const { view, stage, events } = frame;
    if (ear) {
      copy(this.#ear.position, ear.position);
      copy(this.#ear.right, ear.right);
    }
    for (let at = Math.max(0, events.length - MAX_EVENTS); at < events.length; at++) {
      const event = events[at]!;
      this.playAt(event.point, positionalCue(event));
      this.#play(event.kind === "fight" && frame.resumed ? GO_ON : musicCue(event, view, localSeats));
    }
    if (view.phase === "finished" && this.#phase !== "finished") {
      this.#play(endingCue(view, localSeats), ENDING_DELAY_SECONDS);
    }
    this.#phase = view.phase;
    if (view.tick === this.#tick) return;
    const elapsed = (view.tick - this.#tick) * TICK_SECONDS;
    const seconds = elapsed > 0 && elapsed < JUMP_SECONDS ? elapsed : 0;
    this.#tick = view.tick;
    this.#countDown(view);
    let peril = false;
    for (let seat = 0; seat < this.#voices.length; seat++) {
      this.#voices[seat]!.update(view.giraffes[seat]!, stage.rig, view.bond, seconds, this.#ear, this.#now());
      peril ||= facesKnockOut(frame, seat);
    }
    if (peril && !this.#peril) this.#play(PERIL);
    this.#peril = peril;
  }

  /** The contacts of an instant replay, over whatever the match itself sounds like by then. */
  playSlowly({ events }: Frame): void {
    for (const event of events) this.playAt(event.point, positionalCue(event), SLOW_RATE);
  }

  playAt(point: Vec3, patch: Patch | undefined, rate = 1): void {
    if (!patch) return;
    const out = placed(this.#out, panOf(this.#ear, point), nearnessOf(this.#ear, point));
    playPatch(out, patch, this.#now(), rate * lerp(0.94, 1.06, Math.random()));
  }

  dispose(): void {
    for (const voice of this.#voices) voice.dispose();
    this.#out.disconnect();
  }

  #play(patch: Patch | undefined, delay = 0): void {
    if (patch) playPatch(this.#out, patch, this.#now() + delay);
  }

  #countDown({ phase, phaseEndTick, tick }: MatchView): void {
    const left = Math.ceil((phaseEndTick - tick) * TICK_SECONDS);
    if (left === this.#secondsLeft) return;
    this.#secondsLeft = left;
    if (left > 0 && phase === "countdown") this.#play(COUNT);
    else if (left > 0 && left <= LAST_SECONDS && phase === "fighting") this.#play(CLOCK);
  }
}
