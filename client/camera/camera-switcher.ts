import { addScaled, distance } from "../../shared/math/vector.ts";
import type { MatchView } from "../../shared/protocol/view.ts";
import { createBackdropShot } from "./backdrop.ts";
import { createDocumentaryShot } from "./documentary.ts";
import { createReplayShot, createRingsideShot } from "./ringside.ts";
import { createSharedShot } from "./shared.ts";
import type { CameraSubjects, Shot } from "./shot.ts";
import { createShoulderShot } from "./shoulder.ts";
import { Trackball } from "./trackball.ts";
import { blendViewpoint, orient, Viewpoint } from "./viewpoint.ts";

const CUT_METRES = 3;
const SHAKE_SECONDS = 0.45;
/** At full strength, as a share of the picture's half-height. */
const SHAKE_SIZE = 0.05;

export type CameraName = keyof CameraSwitcher["shots"];

/** Runs whichever camera suits the viewer's choice and the match, and shakes it. */
export class CameraSwitcher {
  /** The finished viewpoint, shake included. */
  readonly viewpoint = new Viewpoint();
  readonly trackball = new Trackball();
  chosen: CameraName = "documentary";
  /** The camera used for the last picture. */
  active: CameraName | undefined;
  /** The last picture was a cut. */
  justCut = true;
  readonly shots = {
    /** Follows one seat, and becomes `shared` while several people play at this machine. */
    shoulder: createShoulderShot(),
    documentary: createDocumentaryShot(),
    trackball: (view, subjects, dtSeconds): void => this.trackball.film(view, subjects, dtSeconds),
    shared: createSharedShot(),
    /** The slow drift behind the menus. `result` and `party` are the same beside those screens. */
    backdrop: createBackdropShot(0.42),
    result: createBackdropShot(-0.42),
    party: createBackdropShot(-0.7, 29),
    /** Films clips. */
    ringside: createRingsideShot(),
    /** Takes over from any camera for an instant replay. */
    replay: createReplayShot(),
  } satisfies Record<string, Shot>;
  private readonly steady = new Viewpoint();
  private shakeLeft = 0;

  /** The next picture is framed afresh, with no easing: the giraffes have been moved. */
  cut(): void {
    this.active = undefined;
  }

  /** `strength` is in 0..1. */
  shake(strength: number): void {
    this.shakeLeft = Math.max(this.shakeLeft, Math.min(1, strength));
  }

  film(subjects: CameraSubjects, localPlayers: number, aspect: number, dtSeconds: number): void {
    const { steady, viewpoint } = this;
    const name = this.suitable(subjects, localPlayers);
    steady.aspect = aspect;
    if (name !== "trackball") steady.orthographic = false;
    this.shots[name](steady, subjects, name === this.active ? dtSeconds : Infinity);
    this.justCut = name !== this.active || distance(steady.position, viewpoint.position) > CUT_METRES;
    this.active = name;
    blendViewpoint(viewpoint, steady, 1);

    this.shakeLeft =
      subjects.reducedMotion || name === "trackball" ? 0 : Math.max(0, this.shakeLeft - dtSeconds / SHAKE_SECONDS);
    if (this.shakeLeft === 0) return;
    const size = this.shakeLeft * this.shakeLeft * SHAKE_SIZE;
    const metres = size * steady.focus * steady.slope;
    addScaled(viewpoint.position, viewpoint.position, steady.right, metres * Math.sin(this.shakeLeft * 31));
    addScaled(viewpoint.position, viewpoint.position, steady.up, metres * Math.cos(this.shakeLeft * 23));
    orient(viewpoint, steady.yaw, steady.pitch, steady.roll + size * 0.4 * Math.sin(this.shakeLeft * 19));
  }

  private suitable({ frame, seat, reducedMotion }: CameraSubjects, localPlayers: number): CameraName {
    if (frame.replayed) return "replay";
    if (this.chosen === "documentary" && reducedMotion) return "shared";
    if (this.chosen === "shoulder" && (localPlayers > 1 || isEliminated(frame.view, seat))) return "shared";
    return this.chosen;
  }
}

/** Whether a seat is out of a brawl that the others are still fighting. */
function isEliminated(view: MatchView, seat: number): boolean {
  return view.giraffes.length > 2 && view.giraffes[seat]!.condition !== "standing";
}
