import { lerp, ramp } from "../../shared/math/scalar.ts";
import { wrapAngle } from "../../shared/math/trig.ts";
import { addScaled, copy, subtract, vec3 } from "../../shared/math/vector.ts";
import { POSE_HEADING } from "../../shared/protocol/pose.ts";
import { Director, TAKES, type CameraSetup } from "./director.ts";
import { COMPOSED, Framing, IN_SIGHT, LOWEST_EYE_METRES } from "./framing.ts";
import { broadside, includeEveryone, includeNecks, middleOf } from "./group.ts";
import { headOf, SUN_BEARING, type CameraSubjects, type Shot } from "./shot.ts";
import { blendViewpoint, createViewpoint, easing, orient, setLens, standBack, type Viewpoint } from "./viewpoint.ts";

/** The camera lags the action, as a hand-held one would. */
const LAG_SECONDS = 0.55;
/** Beyond this the lens widens instead, which keeps the camera inside the ring of background trees. */
const FURTHEST_METRES = 24;
const CLEAR_OF_TRUNK = 0.55;

/** The documentary camera: `Director` picks the setup, and this frames it. */
export function createDocumentaryShot(): Shot {
  const director = new Director();
  const goal = createViewpoint();
  const framing = new Framing();
  const subject = vec3();
  const between = vec3();
  let yaw = SUN_BEARING;
  let pan = 0;

  function findSubject(take: CameraSetup, cast: CameraSubjects): void {
    if (take.subject === "bodies" || take.subject === "necks") {
      middleOf(subject, cast, take.subject === "bodies" ? 2.9 : 3.8);
      return;
    }
    copy(subject, headOf(cast, director.star));
    if (take.subject === "faces") {
      addScaled(subject, subject, subtract(between, headOf(cast, director.coStar), subject), 0.5);
    }
  }

  function include(take: CameraSetup, cast: CameraSubjects, radius: number): void {
    if (take.subject === "bodies") includeEveryone(framing, cast);
    else if (take.subject === "necks") includeNecks(framing, cast);
    else framing.includeUncovered(headOf(cast, director.star), radius);
    if (take.subject === "faces") framing.includeUncovered(headOf(cast, director.coStar), radius);
  }

  function openingYaw(take: CameraSetup, cast: CameraSubjects): number {
    if (take.facing === "sun") return SUN_BEARING;
    if (take.facing === "face") return cast.frame.view.giraffes[director.star]!.pose[POSE_HEADING]! + Math.PI;
    // Staying on one side of the line keeps each giraffe on its own side of the screen across a cut.
    return broadside(middleOf(between, cast, 0), cast, yaw);
  }

  /** A trunk straight behind the subject would seem to grow out of it: step aside, and pan away from it. */
  function setUp(take: CameraSetup, cast: CameraSubjects, hand: number): void {
    yaw = openingYaw(take, cast) + hand * take.turn;
    pan = -hand * take.pan;
    if (take.facing === "sun") return;
    for (const { x, z } of cast.frame.stage.arena.trees) {
      const off = wrapAngle(yaw - Math.atan2(x - subject.x, z - subject.z));
      if (Math.abs(off) > 2 * CLEAR_OF_TRUNK) continue;
      const side = off < 0 ? -1 : 1;
      yaw += side * Math.max(0, CLEAR_OF_TRUNK - Math.abs(off));
      pan = side * take.pan;
    }
  }

  function compose(take: CameraSetup, cast: CameraSubjects): void {
    standBack(goal, subject, 3);
    framing.begin(goal, COMPOSED, cast.clear);
    include(take, cast, 0.8);
    framing.finish();
  }

  return {
    film(view: Viewpoint, cast: CameraSubjects, dtSeconds: number): void {
      const cut = director.direct(cast.frame, dtSeconds);
      const take: CameraSetup = TAKES[director.take];
      const { age, length, hand } = director;
      findSubject(take, cast);
      if (cut) setUp(take, cast, hand);
      goal.aspect = view.aspect;
      orient(goal, yaw + pan * age, take.pitch);
      setLens(goal, take.slope);
      compose(take, cast);
      // A low setup looks up at the giraffes, so backing off too far would put the camera underground.
      const headroom = take.pitch < 0 ? (subject.y - LOWEST_EYE_METRES) / Math.sin(-take.pitch) : Infinity;
      const furthest = Math.min(FURTHEST_METRES, headroom);
      if (goal.focus > furthest) {
        goal.slope = Math.min(0.9, (goal.slope * goal.focus) / furthest);
        compose(take, cast);
      }
      goal.slope *= lerp(take.room[0], take.room[1], Math.sin((ramp(age, 0, length) * Math.PI) / 2));

      blendViewpoint(view, goal, cut ? 1 : easing(dtSeconds, LAG_SECONDS));
      framing.begin(view, IN_SIGHT, cast.clear);
      include(take, cast, 0.3);
      framing.finish();
    },
  };
}
