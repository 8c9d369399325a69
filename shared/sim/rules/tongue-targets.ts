import { rotate } from "../../math/rotation.ts";
import { toLocal, toWorld } from "../../math/transform.ts";
import { addScaled, distance, dot, set, subtract, vec3, type Vec3 } from "../../math/vector.ts";
import { NOBODY } from "../../protocol/event.ts";
import { FULL } from "../../protocol/intent.ts";
import { mouth } from "../../protocol/pose.ts";
import { FIRST_VERTEBRA, HEAD, type Part } from "../../protocol/stage.ts";
import { ticksIn } from "../../protocol/tick.ts";
import { nearestOnShapes } from "../surface.ts";
import type { Giraffe, Match } from "../types.ts";
import { leavesOf, twigOf } from "./branches.ts";
import { isStanding } from "./rivals.ts";

export interface TongueTarget {
  readonly kind: "giraffe" | "leaves" | "twig";
  /** A seat, or a branch's index. */
  readonly index: number;
  readonly bone: number;
  readonly part: Part;
  readonly point: Vec3;
}

/** The cosine of the widest angle from the muzzle to which a tongue curls. */
const WIDEST = -0.35;
/** Leaves are a clump: the tongue need only reach its edge. In metres. */
const CLUMP_RADIUS = 0.3;
/** A bias in metres toward the parts that the tongue prefers. */
const APPEAL: Partial<Record<Part, number>> = { eye: 1, ossicone: 0.25, ear: 0.2 };
/** In `browse` a tongue also curls back for leaves over its head, and a partner's neck never draws it from them. */
const FORAGE_WIDEST = -0.8;
const FORAGE_APPEAL = 2;
const AHEAD = vec3(0, 0, 1);

const lips = vec3();
const muzzle = vec3();
const aimed = vec3();
const local = vec3();
const point = vec3();

/**
 * What a tongue that is out strains toward: of all that is in reach, the thing nearest to where it is aimed. Hitting
 * an ear with 45 cm of tongue on the end of a swaying neck would otherwise be luck.
 */
export function findTongueTarget(match: Match, giraffe: Giraffe): TongueTarget | undefined {
  if (giraffe.view.dizziness > 0 || giraffe.view.swinging) return undefined;
  const { tuning, stage } = match;
  const { intent, skeleton } = giraffe;
  const reach = ((tuning.tongueLength + tuning.tongueStretch) * intent.tongueReach) / FULL;
  mouth(lips, skeleton, stage.rig);
  rotate(muzzle, skeleton[HEAD]!.rotation, AHEAD);
  rotate(aimed, skeleton[HEAD]!.rotation, set(aimed, intent.tongueX / FULL, intent.tongueY / FULL, 1));
  addScaled(aimed, lips, aimed, tuning.tongueLength / 2);

  let best: TongueTarget | undefined;
  let least = Infinity;
  const consider = (kind: TongueTarget["kind"], index: number, bone: number, part: Part): void => {
    const metres = distance(lips, point);
    const isForage = part === "branch" && match.rules.isForaging;
    const widest = isForage ? FORAGE_WIDEST : WIDEST;
    if (metres > reach || dot(subtract(local, point, lips), muzzle) < widest * metres) return;
    const cost = distance(aimed, point) - (isForage ? FORAGE_APPEAL : (APPEAL[part] ?? 0));
    if (cost >= least) return;
    least = cost;
    best = { kind, index, bone, part, point: vec3(point.x, point.y, point.z) };
  };

  // In `browse` a grab ignores giraffes, or partners reaching for one twig would catch each other.
  const harmless = intent.grip === 1 && match.rules.stakes === "none";
  for (const other of match.giraffes) {
    if (other === giraffe || !isStanding(other) || harmless) continue;
    for (let bone = FIRST_VERTEBRA; bone <= HEAD; bone++) {
      const frame = other.skeleton[bone]!;
      if (distance(lips, frame.position) > reach + tuning.muzzleLength * 1.5) continue;
      nearestOnShapes(point, stage.rig.bones[bone]!.shapes, toLocal(local, frame, lips));
      toWorld(point, frame, point);
      if (bone < HEAD || !intent.grip) consider("giraffe", other.seat, bone, bone < HEAD ? "neck" : "head");
      if (bone < HEAD) continue;
      const side = toLocal(local, frame, lips).x < 0 ? -1 : 1;
      for (const [part, { x, y, z }] of features(match, giraffe, other)) {
        toWorld(point, frame, set(point, x * side, y, z));
        consider("giraffe", other.seat, bone, part);
      }
    }
  }
  stage.arena.branches.forEach((branch, index) => {
    if (match.view.branches[index]!.leaves === 0) return;
    leavesOf(point, match, index);
    const metres = distance(lips, point);
    addScaled(point, point, subtract(local, lips, point), Math.min(0.5, CLUMP_RADIUS / metres));
    // High leaves take two: a giraffe that rears right under them must not reach them alone.
    if (!branch.twig || match.view.branches[index]!.drop > 0) consider("leaves", index, NOBODY, "branch");
    if (!branch.twig || !intent.grip) return;
    twigOf(point, match, index);
    consider("twig", index, NOBODY, "branch");
  });
  return best;
}

/** The targets on the right side of a head: ear and ossicone for a grab, and the eye for a flick. */
function features(match: Match, giraffe: Giraffe, other: Giraffe): (readonly [Part, Vec3])[] {
  const { rig } = match.stage;
  if (giraffe.intent.grip) {
    const ossicone = rig.bones[HEAD]!.shapes.findLast((shape) => shape.part === "ossicone");
    return [["ear", rig.ear], ...(ossicone?.kind === "capsule" ? [["ossicone", ossicone.to] as const] : [])];
  }
  const flick = giraffe.state.tongueOutTicks < ticksIn(match.tuning.flickSeconds);
  // A giraffe that is braced, on guard or fully wound up, has its eyes screwed shut.
  const braced = other.view.guard !== 0 || (other.view.windUp === 1 && other.view.dizziness === 0);
  const unwary = other.state.blinkTicks === 0 && !other.view.caressing && !braced;
  return flick && unwary && match.rules.stakes !== "none" ? [["eye", rig.eye]] : [];
}
