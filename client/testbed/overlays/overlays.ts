import { signal } from "@preact/signals";
import { fromBend, quat, rotate } from "../../../shared/math/rotation.ts";
import { clamp } from "../../../shared/math/scalar.ts";
import { toWorld } from "../../../shared/math/transform.ts";
import { addScaled, distance, vec3, type Vec3 } from "../../../shared/math/vector.ts";
import {
  createSkeleton,
  placeSkeleton,
  POSE_TONGUE_LENGTH,
  tongueTip,
  type Pose,
} from "../../../shared/protocol/pose.ts";
import { FIRST_VERTEBRA, HEAD, type Rig } from "../../../shared/protocol/stage.ts";
import { ticksIn } from "../../../shared/protocol/tick.ts";
import type { Contact } from "../../../shared/sim/types.ts";
import { GROUP_COLOURS, listJoints, listSolids, type Joint } from "../world-parts.ts";
import { grabbedPoint } from "../grab.ts";
import { isJoint, isSolid, selected } from "../selection.ts";
import type { Sample } from "../history.ts";
import type { Workbench } from "../workbench.ts";
import type { Pen } from "./pen.ts";

const WHITE = "#fff";
const HOT = "#ff6a4d";
const TARGET = "#7dffb0";
const CONE_METRES = 0.2;
const NORMAL_METRES = 0.5;
/** A blow lasts one tick, so its mark is left up for longer. */
const BLOW_TICKS = ticksIn(1.5);
const TRAIL_TICKS = ticksIn(1.2);

export const OVERLAYS = {
  colliders: {
    title: "Colliders",
    draw(pen, { match }) {
      for (const { core, radius, group } of listSolids(match)) {
        pen.solid(core, radius, { colour: GROUP_COLOURS[group], fill: 0.1, dashed: group === "footprint" });
      }
    },
  },
  joints: {
    title: "Joints and limits",
    draw(pen, { match }) {
      for (const joint of listJoints(match)) drawJoint(pen, joint, 1);
    },
  },
  contacts: {
    title: "Contacts and blows",
    draw(pen, { history, cursor, moment }) {
      const recent = history.slice(Math.max(0, cursor - BLOW_TICKS), cursor + 1).flatMap(({ contacts }) => contacts);
      const blows = recent.filter(({ damage }) => damage > 0);
      const [hardest] = moment.contacts.toSorted((a, b) => b.force - a.force);
      for (const contact of moment.contacts)
        drawContact(pen, contact, WHITE, contact === hardest && blows.length === 0);
      for (const blow of blows) drawContact(pen, blow, HOT, true);
    },
  },
  target: {
    title: "Target and real pose",
    draw(pen, { match }) {
      for (const { view, target } of match.giraffes) {
        const wanted = target.slice();
        wanted.set(view.pose.subarray(0, POSE_TONGUE_LENGTH));
        const [real, aimed] = [spine(match.stage.rig, view.pose), spine(match.stage.rig, wanted)];
        pen.line(aimed, { colour: TARGET, width: 2, dashed: true });
        pen.line(real, { colour: WHITE });
        const head = HEAD - FIRST_VERTEBRA;
        const lag = distance(real[head]!, aimed[head]!);
        pen.dot(aimed[head]!, 3, TARGET);
        if (lag > 0.3) pen.label(aimed[head]!, `${lag.toFixed(2)} m off`, TARGET);
      }
    },
  },
  trail: {
    title: "Head trail",
    draw(pen, { history, before, moment }) {
      const trail = (samples: readonly Sample[]): Vec3[] =>
        samples
          .filter(({ tick }) => tick <= moment.tick && tick > moment.tick - TRAIL_TICKS)
          .map(({ heads }) => heads[0]!.position);
      pen.line(trail(before), { colour: "#c9c2d6", dashed: true });
      // A dot a tick: their spacing is the speed.
      for (const point of trail(history)) pen.dot(point, 1.5, "#ffcb3d");
    },
  },
} satisfies Record<string, { readonly title: string; draw(pen: Pen, bench: Workbench): void }>;

export type OverlayName = keyof typeof OVERLAYS;

export const chosenOverlays = signal<readonly OverlayName[]>(["target", "trail", "contacts"]);

/** The chosen overlays, then the selection and the grab, which always show. */
export function drawOverlays(pen: Pen, bench: Workbench): void {
  const selection = selected.value;
  const { match, grab } = bench;
  pen.clear();
  for (const name of chosenOverlays.value) OVERLAYS[name].draw(pen, bench);
  if (selection) {
    for (const joint of listJoints(match)) if (isJoint(selection, joint)) drawJoint(pen, joint, 2.5);
    for (const solid of listSolids(match)) {
      if (isSolid(selection, solid)) pen.solid(solid.core, solid.radius, { colour: WHITE, width: 2.5, fill: 0.2 });
    }
  }
  if (!grab) return;
  pen.line([grabbedPoint(match, grab), grab.goal], { colour: WHITE, width: 2 });
  pen.dot(grab.goal, 4, WHITE);
}

function spine(rig: Rig, pose: Pose): Vec3[] {
  const skeleton = placeSkeleton(createSkeleton(), rig, pose);
  return [...skeleton.slice(FIRST_VERTEBRA).map(({ position }) => position), tongueTip(vec3(), skeleton, pose)];
}

function drawContact(pen: Pen, contact: Contact, colour: string, labelled: boolean): void {
  const { point, normal, damage, force, strikerSpeed, struckSpeed } = contact;
  pen.line([point, addScaled(vec3(), point, normal, NORMAL_METRES)], { colour, width: 2 });
  pen.dot(point, 4, colour);
  const worth = damage > 0 ? `blow ${(damage * 100).toFixed(1)}%` : `${force.toFixed(0)} N`;
  if (labelled) pen.label(point, `${worth} · ${Math.max(0, strikerSpeed + struckSpeed).toFixed(1)} m/s`, colour);
}

/** Each axis has its own limit, so the cone's rim is a square bent over a sphere. It turns red at a limit. */
function drawJoint(pen: Pen, { frame, limits, bend, bone }: Joint, size: number): void {
  const upright = bone < HEAD;
  const along = upright ? vec3(0, CONE_METRES * size, 0) : vec3(0, 0, (CONE_METRES * size) / (bone > HEAD ? 2 : 1));
  const tip = ({ x, y, z }: Vec3): Vec3 => toWorld(vec3(), frame, rotate(vec3(), fromBend(quat(), x, y, z), along));
  const most = (limit: number): number => 2 * Math.sin(limit / 2);
  const rim = Array.from({ length: 17 }, (_, at) => {
    const a = clamp(Math.cos((at * Math.PI) / 8) * Math.SQRT2, -1, 1);
    const b = clamp(Math.sin((at * Math.PI) / 8) * Math.SQRT2, -1, 1);
    return tip(vec3(a * most(limits.x), upright ? 0 : b * most(limits.y), upright ? b * most(limits.z) : 0));
  });
  const strained = (["x", "y", "z"] as const).some((axis) => Math.abs(bend[axis]) > most(limits[axis]) * 0.97);
  const colour = strained ? HOT : "#9fdcff";
  pen.solid([frame.position, ...rim], 0, { colour, width: 0.75, fill: 0.25 });
  pen.line(rim, { colour, width: 0.75 });
  pen.line([frame.position, tip(bend)], { colour: WHITE, width: size });
  pen.dot(frame.position, 2 + size, WHITE);
}
