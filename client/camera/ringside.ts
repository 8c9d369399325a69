/** Two close shots that never cut, for the few seconds of a clip or an instant replay. */
import { wrapAngle } from "../../shared/math/trig.ts";
import { addScaled, scale, vec3, type Vec3 } from "../../shared/math/vector.ts";
import { BODY, FIRST_VERTEBRA } from "../../shared/protocol/stage.ts";
import { framing } from "./framing.ts";
import { broadside, includeNecks, middleOf } from "./group.ts";
import { bearing, headOf, SUN_BEARING, type CameraSubjects, type Shot } from "./shot.ts";
import { easing, orient, setLens, standBack, Viewpoint } from "./viewpoint.ts";

interface CloseShot {
  readonly pitch: number;
  readonly slope: number;
  /** The camera stands no nearer. */
  readonly metres: number;
  /** The heading at the start, and by how many radians a second it then turns. */
  start(subjects: CameraSubjects): readonly [yaw: number, pan: number];
  findSubject(out: Vec3, subjects: CameraSubjects): Vec3;
  readonly include: (subjects: CameraSubjects) => void;
}

const LAG_SECONDS = 0.5;
/** Seen square on, a sideways swing comes straight at the lens and hardly seems to move. */
const OBLIQUE = 0.75;
/** How far an instant replay stands to one side of the winner's back. */
const OFF_LINE = 0.95;

const point = vec3();

/** Every neck, with the sun behind them if it can be. */
export function createRingsideShot(): Shot {
  return createCloseShot({
    pitch: -0.08,
    slope: 0.3,
    metres: 7,
    start(subjects) {
      const square = broadside(middleOf(point, subjects, 0), subjects, SUN_BEARING);
      const side = wrapAngle(SUN_BEARING - square) < 0 ? -1 : 1;
      return [square + side * OBLIQUE, -side * 0.04];
    },
    findSubject: (out, subjects) => middleOf(out, subjects, 3.4),
    include: includeNecks,
  });
}

/** From below and past the winner, on the side that the swing goes to: it crosses the picture and hides no face. */
export function createReplayShot(): Shot {
  return createCloseShot({
    pitch: -0.2,
    slope: 0.3,
    metres: 5.5,
    start({ frame, skeletons }) {
      const { actor, target, normal } = frame.replayed!;
      const toLoser = bearing(skeletons[actor]![BODY]!.position, skeletons[target]![BODY]!.position);
      const side = normal.x * Math.cos(toLoser) - normal.z * Math.sin(toLoser) < 0 ? -1 : 1;
      return [toLoser - side * OFF_LINE, -side * 0.16];
    },
    findSubject(out, subjects) {
      const { target, point: contact } = subjects.frame.replayed!;
      return scale(out, addScaled(out, contact, headOf(subjects, target), 1), 0.5);
    },
    include(subjects) {
      const { actor, target, point: contact } = subjects.frame.replayed!;
      framing.includeUncovered(contact, 0.5);
      framing.includeUncovered(headOf(subjects, target), 0.5);
      framing.includeUncovered(headOf(subjects, actor), 0.4);
      framing.include(subjects.skeletons[target]![FIRST_VERTEBRA]!.position, 0.2);
    },
  });
}

function createCloseShot(shot: CloseShot): Shot {
  const goal = new Viewpoint();
  const subject = vec3();
  let yaw = 0;
  let pan = 0;
  return (view, subjects, dtSeconds) => {
    if (dtSeconds === Infinity) [yaw, pan] = shot.start(subjects);
    else yaw += pan * dtSeconds;
    goal.aspect = view.aspect;
    setLens(goal, shot.slope);
    orient(goal, yaw, shot.pitch);
    standBack(goal, shot.findSubject(subject, subjects), shot.metres);
    framing.follow(view, goal, easing(dtSeconds, LAG_SECONDS), subjects, shot.include);
  };
}
