import { clamp, ramp } from "../../shared/math/scalar.ts";
import { wrapAngle } from "../../shared/math/trig.ts";
import { addScaled, distance, set, subtract, vec3 } from "../../shared/math/vector.ts";
import { NOBODY } from "../../shared/protocol/event.ts";
import { POSE_HEADING } from "../../shared/protocol/pose.ts";
import { BODY, FIRST_VERTEBRA } from "../../shared/protocol/stage.ts";
import { modeOf } from "../../shared/sim/modes/modes.ts";
import { COMPOSED, framing, IN_SIGHT } from "./framing.ts";
import { includeRaisedHead } from "./group.ts";
import { bearing, headOf, nearestRival, neckLength, type CameraSubjects, type Shot } from "./shot.ts";
import { blendViewpoint, easing, orient, setLens, standBack, Viewpoint } from "./viewpoint.ts";

/** The most that the camera looks away from the giraffe's heading, so that right on screen stays its right. */
const MAX_SKEW = 0.65;
/** How far apart the two giraffes should look, across the line of sight. */
const CLEARANCE_METRES = 2.3;
const ARROWHEAD_METRES = 0.35;
/** A radius from the top of the neck that includes the ossicones and the muzzle. */
const HEAD_METRES = 0.5;
const FORAGING_SKEW = 0.5;
const LAG_SECONDS = 0.22;
const CHANGE_SHOULDER_SECONDS = 0.7;
/** While foraging, the branches matter more than a distant partner. */
const PARTNER_RANGE_METRES = 5;

/** From behind one giraffe, a little to the side so that its neck does not hide its rival. */
export function createShoulderShot(): Shot {
  const goal = new Viewpoint();
  const point = vec3();
  const interest = vec3();
  let rival = 0;
  let shoulder = 1;
  let skew = 0;
  let showsRange = false;

  /** Everywhere that the neck, and so its arrows, can reach. */
  function includeReach(subjects: CameraSubjects, margin: number): void {
    framing.include(subjects.skeletons[subjects.seat]![FIRST_VERTEBRA]!.position, neckLength(subjects) + margin);
    framing.includeUncovered(headOf(subjects, subjects.seat), HEAD_METRES);
    framing.includeUncovered(interest, HEAD_METRES);
    // Show the leaves that a partner has pulled down, since this giraffe must eat them.
    const { heldBranch } = subjects.frame.view.giraffes[rival]!;
    if (heldBranch === NOBODY) return;
    const { x, y, z } = subjects.frame.stage.arena.branches[heldBranch]!.leaves;
    set(point, x, y - subjects.frame.view.branches[heldBranch]!.drop, z);
    if (margin === 0 && distance(point, headOf(subjects, subjects.seat)) < PARTNER_RANGE_METRES)
      framing.include(point, 0.7);
  }

  function includeComposed(subjects: CameraSubjects): void {
    includeReach(subjects, 0);
    includeRaisedHead(subjects, subjects.seat, HEAD_METRES);
    // The band that shows the range lies at the rival's feet.
    if (showsRange) framing.includeUncovered(subjects.skeletons[rival]![BODY]!.position, 0.1);
  }

  const includeArrows = (subjects: CameraSubjects): void => includeReach(subjects, ARROWHEAD_METRES);

  return (view, subjects, dtSeconds) => {
    const own = subjects.skeletons[subjects.seat]![BODY]!.position;
    const heading = subjects.frame.view.giraffes[subjects.seat]!.pose[POSE_HEADING]!;
    rival = nearestRival(subjects, subjects.seat, rival);
    const other = subjects.skeletons[rival]![BODY]!.position;
    const apart = Math.max(distance(own, other), 0.1);
    const foraging = modeOf(subjects.frame.setup.mode).isForaging;
    const attention = foraging ? Math.min(1, PARTNER_RANGE_METRES / apart) ** 3 : 1;
    const ownHead = headOf(subjects, subjects.seat);
    addScaled(interest, ownHead, subtract(point, headOf(subjects, rival), ownHead), attention);

    const toRival = bearing(own, other) - heading;
    const abeam = Math.asin(Math.sin(toRival));
    if (abeam * shoulder < -0.15 && !foraging) shoulder = -shoulder;
    const clear = Math.max(0.52, Math.asin(Math.min(1, CLEARANCE_METRES / apart)));
    const needed = clamp(clear - abeam * shoulder, 0, MAX_SKEW * 0.9);
    // With no rival to show, it still looks past its own neck, at the branch ahead.
    const wanted = -shoulder * (foraging ? FORAGING_SKEW : needed * Math.sign(Math.cos(toRival)));
    skew += (wanted - skew) * easing(dtSeconds, CHANGE_SHOULDER_SECONDS);

    goal.aspect = view.aspect;
    setLens(goal, 0.42);
    const behind = ramp(-Math.cos(toRival), 0.3, 1);
    // Higher when the rival is close or behind, and in a brawl, to see over bodies.
    const crowd = subjects.skeletons.length > 2 ? 1 : 0;
    const pitch = 0.14 + 0.09 * ramp(apart, 4.5, 2.5) + 0.12 * Math.max(behind, crowd);
    orient(goal, heading + skew, foraging ? 0.06 : pitch);
    addScaled(point, own, subtract(point, other, own), attention * Math.min(0.42, 1.8 / apart));
    point.y = foraging ? 3.8 : 3.3;
    standBack(goal, point, foraging ? 10 : 7.6 + 2 * crowd);
    showsRange = !foraging && apart < PARTNER_RANGE_METRES * 2;
    framing.fit(goal, COMPOSED, subjects, includeComposed);

    blendViewpoint(view, goal, easing(dtSeconds, LAG_SECONDS));
    orient(view, heading + clamp(wrapAngle(view.yaw - heading), -MAX_SKEW, MAX_SKEW), view.pitch);
    framing.fit(view, IN_SIGHT, subjects, includeArrows);
    view.focus = distance(view.position, ownHead);
  };
}
