import { clamp } from "../../shared/math/scalar.ts";
import { toWorld } from "../../shared/math/transform.ts";
import { addScaled, copy, distance, dot, set, subtract, vec3, type Vec3 } from "../../shared/math/vector.ts";
import { NOBODY } from "../../shared/protocol/event.ts";
import { BODY, HEAD } from "../../shared/protocol/stage.ts";
import { COMPOSED, framing, LOWEST_EYE_METRES, WHOLE_PICTURE } from "./framing.ts";
import { includeEveryone, middleOf } from "./group.ts";
import type { CameraSubjects } from "./shot.ts";
import { blendViewpoint, easing, orient, rayThrough, setLens, standBack, type Ray, Viewpoint } from "./viewpoint.ts";

const HOME = { yaw: 0.55, pitch: 0.16, slope: 0.36 };
const ZOOM_METRES = { min: 1.5, max: 60 };
/** The pivot stays this near the arena's centre, so that nobody gets lost on the plain. */
const RANGE_METRES = 40;
const STEEPEST = Math.PI / 2 - 0.02;
const RADIANS_PER_HALF_HEIGHT = 1.5;
const LAG_SECONDS = 0.07;

/** The viewer's own camera. Drags are in half-heights of the picture, rightward and upward. */
export class Trackball {
  private readonly goal = new Viewpoint();
  private readonly pivot = vec3();
  private subjects: CameraSubjects | undefined;
  private atHome = true;
  /** The bone that the pivot follows after a click. */
  private seat = NOBODY;
  private bone = BODY;

  orbit(x: number, y: number): void {
    this.turn(x * RADIANS_PER_HALF_HEIGHT, y * RADIANS_PER_HALF_HEIGHT);
  }

  /** Turns on the spot; the scenery follows the pointer. */
  lookAround(x: number, y: number): void {
    const { goal } = this;
    this.turn(-x * goal.slope, -y * goal.slope);
    addScaled(this.pivot, goal.position, goal.forward, goal.focus);
    this.seat = NOBODY;
  }

  slide(x: number, y: number): void {
    const { goal, pivot } = this;
    const metres = goal.focus * goal.slope;
    addScaled(pivot, addScaled(pivot, pivot, goal.right, -x * metres), goal.up, -y * metres);
    this.seat = NOBODY;
    this.atHome = false;
  }

  /** Turns the picture clockwise. */
  roll(radians: number): void {
    this.goal.roll += radians;
    this.atHome = false;
  }

  /** Above 1 moves closer. */
  zoom(factor: number): void {
    this.goal.focus = clamp(this.goal.focus / factor, ZOOM_METRES.min, ZOOM_METRES.max);
    this.atHome = false;
  }

  /** Centres what is at a place in the picture (as in `toPicture`): a giraffe, which it then follows, or the ground. */
  focusAt(x: number, y: number): void {
    const ray = rayThrough(this.goal, x, y);
    if (!this.pickBone(ray)) {
      if (ray.direction.y > -0.02) return;
      addScaled(this.pivot, ray.origin, ray.direction, -ray.origin.y / ray.direction.y);
      this.seat = NOBODY;
    }
    this.atHome = false;
  }

  /** Stands still, `metres` from `pivot`. */
  lookAt(pivot: Vec3, yaw: number, pitch: number, metres: number): void {
    copy(this.pivot, pivot);
    orient(this.goal, yaw, pitch);
    this.goal.focus = metres;
    this.seat = NOBODY;
    this.atHome = false;
  }

  toggleOrthographic(): void {
    this.goal.orthographic = !this.goal.orthographic;
  }

  reset(): void {
    this.atHome = true;
    this.seat = NOBODY;
    this.goal.orthographic = false;
  }

  film(view: Viewpoint, subjects: CameraSubjects, dtSeconds: number): void {
    const { goal, pivot } = this;
    this.subjects = subjects;
    goal.aspect = view.aspect;
    setLens(goal, HOME.slope);
    if (this.atHome) this.goHome(subjects);
    if (this.seat >= subjects.skeletons.length) this.seat = NOBODY;
    if (this.seat !== NOBODY) boneCentre(pivot, subjects, this.seat, this.bone);
    const range = Math.min(1, RANGE_METRES / Math.hypot(pivot.x, pivot.z));
    set(pivot, pivot.x * range, clamp(pivot.y, 0, RANGE_METRES), pivot.z * range);

    const lowest = Math.asin(clamp((LOWEST_EYE_METRES - pivot.y) / goal.focus, -1, 1));
    orient(goal, goal.yaw, clamp(goal.pitch, Math.max(lowest, -STEEPEST), STEEPEST), goal.roll);
    standBack(goal, pivot, goal.focus);
    blendViewpoint(view, goal, easing(dtSeconds, LAG_SECONDS));
  }

  /** Until the viewer takes over, everyone stays in the picture. */
  private goHome(subjects: CameraSubjects): void {
    const { goal, pivot } = this;
    orient(goal, HOME.yaw, HOME.pitch);
    standBack(goal, middleOf(pivot, subjects, 2.7), 12);
    framing.fit(goal, COMPOSED, subjects, includeEveryone, WHOLE_PICTURE);
    addScaled(pivot, goal.position, goal.forward, goal.focus);
  }

  /** A drag means the same on screen however the picture is rolled. */
  private turn(x: number, y: number): void {
    const { goal } = this;
    const yaw = goal.yaw + x * Math.cos(goal.roll) - y * Math.sin(goal.roll);
    const pitch = goal.pitch - y * Math.cos(goal.roll) - x * Math.sin(goal.roll);
    orient(goal, yaw, clamp(pitch, -STEEPEST, STEEPEST), goal.roll);
    this.atHome = false;
  }

  private pickBone({ origin, direction }: Ray): boolean {
    const { subjects } = this;
    if (!subjects) return false;
    let best = 1;
    for (let seat = 0; seat < subjects.skeletons.length; seat++) {
      for (let bone = BODY; bone <= HEAD; bone++) {
        const centre = boneCentre(vec3(), subjects, seat, bone);
        const along = dot(subtract(vec3(), centre, origin), direction);
        const miss = distance(centre, addScaled(vec3(), origin, direction, along)) / (bone === BODY ? 1.3 : 0.6);
        if (along <= 0 || miss >= best) continue;
        best = miss;
        this.seat = seat;
        this.bone = bone;
      }
    }
    return best < 1;
  }
}

function boneCentre(out: Vec3, subjects: CameraSubjects, seat: number, bone: number): Vec3 {
  const place = subjects.skeletons[seat]![bone]!;
  const shape = subjects.frame.stage.rig.bones[bone]!.shapes[0];
  return shape?.kind === "box" ? toWorld(out, place, shape.centre) : copy(out, place.position);
}
