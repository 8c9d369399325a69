import { lerp, ramp } from "../../shared/math/scalar.ts";
import { wrapAngle } from "../../shared/math/trig.ts";
import { addScaled, copy, subtract, vec3 } from "../../shared/math/vector.ts";
import { POSE_HEADING } from "../../shared/protocol/pose.ts";
import { Director, CAMERA_SETUPS, type CameraSetup } from "./director.ts";
import { COMPOSED, framing, IN_SIGHT, LOWEST_EYE_METRES } from "./framing.ts";
import { broadside, includeEveryone, includeNecks, middleOf } from "./group.ts";
import { headOf, SUN_BEARING, type CameraSubjects, type Shot } from "./shot.ts";
import { blendViewpoint, easing, orient, setLens, standBack, Viewpoint } from "./viewpoint.ts";

/** The camera lags the action, as a hand-held one would. */
const LAG_SECONDS = 0.55;
/** Beyond this the lens widens instead, which keeps the camera inside the ring of background trees. */
const FURTHEST_METRES = 24;
const CLEAR_OF_TRUNK = 0.55;

/** The documentary camera: `Director` picks the setup, and this frames it. */
export function createDocumentaryShot(): Shot {
  const director = new Director();
  const goal = new Viewpoint();
  const subject = vec3();
  const between = vec3();
  let yaw = SUN_BEARING;
  let pan = 0;

  function findSubject(setup: CameraSetup, subjects: CameraSubjects): void {
    if (setup.subject === "bodies" || setup.subject === "necks") {
      middleOf(subject, subjects, setup.subject === "bodies" ? 2.9 : 3.8);
      return;
    }
    copy(subject, headOf(subjects, director.seat));
    if (setup.subject === "faces") {
      addScaled(subject, subject, subtract(between, headOf(subjects, director.otherSeat), subject), 0.5);
    }
  }

  function include(subjects: CameraSubjects, radius: number): void {
    const setup = CAMERA_SETUPS[director.setup];
    if (setup.subject === "bodies") includeEveryone(subjects);
    else if (setup.subject === "necks") includeNecks(subjects);
    else framing.includeUncovered(headOf(subjects, director.seat), radius);
    if (setup.subject === "faces") framing.includeUncovered(headOf(subjects, director.otherSeat), radius);
  }

  const includeRoomily = (subjects: CameraSubjects): void => include(subjects, 0.8);
  const includeTightly = (subjects: CameraSubjects): void => include(subjects, 0.3);

  function firstYaw(setup: CameraSetup, subjects: CameraSubjects): number {
    if (setup.facing === "sun") return SUN_BEARING;
    if (setup.facing === "face") return subjects.frame.view.giraffes[director.seat]!.pose[POSE_HEADING]! + Math.PI;
    // Staying on one side of the line keeps each giraffe on its own side of the screen across a cut.
    return broadside(middleOf(between, subjects, 0), subjects, yaw);
  }

  /** A trunk straight behind the subject would seem to grow out of it: step aside, and pan away from it. */
  function chooseAngle(setup: CameraSetup, subjects: CameraSubjects, direction: number): void {
    yaw = firstYaw(setup, subjects) + direction * setup.turn;
    pan = -direction * setup.pan;
    if (setup.facing === "sun") return;
    for (const { x, z } of subjects.frame.stage.arena.trees) {
      const off = wrapAngle(yaw - Math.atan2(x - subject.x, z - subject.z));
      if (Math.abs(off) > 2 * CLEAR_OF_TRUNK) continue;
      const side = off < 0 ? -1 : 1;
      yaw += side * Math.max(0, CLEAR_OF_TRUNK - Math.abs(off));
      pan = side * setup.pan;
    }
  }

  function compose(subjects: CameraSubjects): void {
    standBack(goal, subject, 3);
    framing.fit(goal, COMPOSED, subjects, includeRoomily);
  }

  return (view, subjects, dtSeconds) => {
    const cut = director.direct(subjects.frame, dtSeconds);
    const setup: CameraSetup = CAMERA_SETUPS[director.setup];
    const { age, length, direction } = director;
    findSubject(setup, subjects);
    if (cut) chooseAngle(setup, subjects, direction);
    goal.aspect = view.aspect;
    orient(goal, yaw + pan * age, setup.pitch);
    setLens(goal, setup.slope);
    compose(subjects);
    // A low setup looks up at the giraffes, so backing off too far would put the camera underground.
    const headroom = setup.pitch < 0 ? (subject.y - LOWEST_EYE_METRES) / Math.sin(-setup.pitch) : Infinity;
    const furthest = Math.min(FURTHEST_METRES, headroom);
    if (goal.focus > furthest) {
      goal.slope = Math.min(0.9, (goal.slope * goal.focus) / furthest);
      compose(subjects);
    }
    goal.slope *= lerp(setup.room[0], setup.room[1], Math.sin((ramp(age, 0, length) * Math.PI) / 2));

    blendViewpoint(view, goal, cut ? 1 : easing(dtSeconds, LAG_SECONDS));
    framing.fit(view, IN_SIGHT, subjects, includeTightly);
  };
}
