import { nextBetween, nextUnit, seeded } from "../../shared/math/random.ts";
import { NOBODY, type EventKind } from "../../shared/protocol/event.ts";
import type { Frame } from "../../shared/protocol/frame.ts";

/** One framing of the documentary camera. Angles are radians, and a small `slope` is a long lens. */
export interface CameraSetup {
  /** `bodies` and `necks` are everyone's; `faces` are those of `seat` and `otherSeat`, `portrait` that of `seat`. */
  readonly subject: "bodies" | "necks" | "faces" | "portrait";
  /** `sun` looks into the sun; `line` looks square at the line between the giraffes; `face` faces `seat`'s giraffe. */
  readonly facing: "sun" | "line" | "face";
  readonly turn: number;
  readonly pitch: number;
  readonly slope: number;
  /** A zoom: the factor by which the view is wider than the tightest framing, at the start and at the end. */
  readonly room: readonly [from: number, to: number];
  /** Radians a second around the subject. */
  readonly pan: number;
}

export const CAMERA_SETUPS = {
  establishing: {
    subject: "bodies",
    facing: "sun",
    turn: 0.15,
    pitch: -0.03,
    slope: 0.22,
    room: [1.7, 1.2],
    pan: 0.012,
  },
  longLens: { subject: "bodies", facing: "line", turn: 0.2, pitch: -0.04, slope: 0.16, room: [1.3, 1], pan: 0.01 },
  tracking: { subject: "bodies", facing: "line", turn: 0.5, pitch: 0.03, slope: 0.34, room: [1.1, 1], pan: 0.06 },
  grassLevel: { subject: "bodies", facing: "line", turn: 0.35, pitch: -0.2, slope: 0.42, room: [1, 1.1], pan: 0.05 },
  crane: { subject: "bodies", facing: "line", turn: 0.7, pitch: 0.3, slope: 0.4, room: [1.5, 1.1], pan: 0.05 },
  necks: { subject: "necks", facing: "line", turn: 0.25, pitch: -0.17, slope: 0.25, room: [1.15, 1], pan: 0.03 },
  faces: { subject: "faces", facing: "line", turn: 0.15, pitch: -0.16, slope: 0.2, room: [1.3, 1], pan: 0.03 },
  portrait: { subject: "portrait", facing: "face", turn: 0.7, pitch: -0.18, slope: 0.2, room: [1.4, 1], pan: 0.04 },
  sunset: { subject: "necks", facing: "sun", turn: 0.1, pitch: -0.1, slope: 0.24, room: [1, 1.5], pan: 0.015 },
} as const satisfies Record<string, CameraSetup>;
type CameraSetupName = keyof typeof CAMERA_SETUPS;

/** The setups used between events. None is so close that a blow could land out of the picture. */
const COVERAGE: readonly CameraSetupName[] = ["longLens", "tracking", "necks", "grassLevel", "crane", "establishing"];

const CUES: Partial<Record<EventKind, CameraSetupName>> = {
  fight: "tracking",
  blow: "necks",
  hold: "faces",
  eyeLick: "faces",
  groom: "faces",
  caress: "faces",
  pluck: "portrait",
  exhausted: "portrait",
  affection: "sunset",
  knockOut: "grassLevel",
  yield: "grassLevel",
};

/** Cuts closer together than this look like a glitch. */
const MIN_CUT_SECONDS = 2.5;
const CLOSE_UP_SECONDS = 3.2;

/** Decides when to cut and to what. It follows the events, and never cuts away from a swing that is coming. */
export class Director {
  setup: CameraSetupName = "establishing";
  /** Seconds since the last cut, and the planned seconds until the next. */
  age = 0;
  length = 6;
  /** The direction of the turn and pan: 1 or -1. */
  direction = 1;
  seat = 0;
  otherSeat = 0;
  private readonly random = seeded(1);

  /** Returns true when this picture is a cut. */
  direct({ events, view }: Frame, dtSeconds: number): boolean {
    if (dtSeconds === Infinity) return this.cut("establishing", 0, 0);
    this.age += dtSeconds;
    let swinging = false;
    for (let index = 0; index < view.giraffes.length; index++) swinging ||= view.giraffes[index]!.windUp > 0.5;
    const { subject } = CAMERA_SETUPS[this.setup];
    const close = subject === "faces" || subject === "portrait";

    for (let index = 0; index < events.length; index++) {
      const { kind, actor, target } = events[index]!;
      const cue = CUES[kind];
      if (!cue || cue === this.setup) continue;
      const climax = kind === "knockOut" || kind === "affection";
      // An ordinary blow only pulls the camera out of a close-up.
      const due = this.age >= MIN_CUT_SECONDS && (kind === "blow" ? close : !swinging);
      if (climax || due) return this.cut(cue, Math.max(actor, 0), target === NOBODY ? Math.max(actor, 0) : target);
    }
    if (this.age < MIN_CUT_SECONDS) return false;
    if (close && swinging) return this.cut("necks", 0, 0);
    if (this.age < this.length || (swinging && this.age < this.length * 2)) return false;
    if (view.ending === "affection" && this.setup !== "sunset") return this.cut("sunset", 0, 0);
    const winner = view.ending === "victory" && !close ? view.giraffes.findIndex(({ won }) => won) : NOBODY;
    if (winner !== NOBODY) return this.cut("portrait", winner, winner);
    const others = COVERAGE.filter((name) => name !== this.setup);
    return this.cut(others[Math.floor(nextUnit(this.random) * others.length)]!, 0, 0);
  }

  private cut(setup: CameraSetupName, seat: number, otherSeat: number): true {
    this.setup = setup === "faces" && seat === otherSeat ? "portrait" : setup;
    this.seat = seat;
    this.otherSeat = otherSeat;
    this.age = 0;
    this.length = setup === "faces" || setup === "portrait" ? CLOSE_UP_SECONDS : nextBetween(this.random, 5, 8);
    this.direction = -this.direction;
    return true;
  }
}
