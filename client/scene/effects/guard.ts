import { rotate } from "../../../shared/math/rotation.ts";
import { addScaled, copy, length, set, subtract, vec3, type Vec3 } from "../../../shared/math/vector.ts";
import { BODY, FIRST_VERTEBRA, HEAD, VERTEBRAE } from "../../../shared/protocol/stage.ts";
import type { CameraSubjects } from "../../camera/shot.ts";
import { WHITE } from "../colour.ts";
import { SEAT_COLOURS, STEEL } from "./looks.ts";
import { Sprite, type SpriteSink } from "./sprite.ts";

/** How far the wall stands from the middle of the neck, at its ends and in between. */
const END_METRES = 0.35;
const BULGE_METRES = 0.3;

const wall = new Sprite("bar", { colour: STEEL, alpha: 0.7 });
const gleam = new Sprite("bar", { colour: WHITE });
const shield = new Sprite("shield");
const aside = vec3();
const from = vec3();
const to = vec3();

/** A wall along the guarded side of a neck, with a shield on it in the giraffe's own colour. */
export function drawGuard(out: SpriteSink, subjects: CameraSubjects, seat: number): void {
  const { guard } = subjects.frame.view.giraffes[seat]!;
  if (guard === 0) return;
  rotate(aside, subjects.skeletons[seat]![BODY]!.rotation, set(aside, guard, 0, 0));
  besideNeck(to, subjects, seat, FIRST_VERTEBRA);
  for (let bone = FIRST_VERTEBRA + 1; bone <= HEAD; bone++) {
    copy(from, to);
    subtract(wall.axis, besideNeck(to, subjects, seat, bone), from);
    addScaled(wall.position, from, wall.axis, 0.5);
    wall.height = gleam.height = length(wall.axis) * 0.8;
    wall.width = 0.13;
    out.add(wall);
    copy(gleam.position, wall.position);
    copy(gleam.axis, wall.axis);
    gleam.width = 0.04;
    out.add(gleam);
  }
  besideNeck(shield.position, subjects, seat, FIRST_VERTEBRA + 2);
  shield.colour = SEAT_COLOURS[seat]!;
  shield.width = shield.height = 0.42;
  out.add(shield);
}

function besideNeck(out: Vec3, { skeletons }: CameraSubjects, seat: number, bone: number): Vec3 {
  const metres = END_METRES + BULGE_METRES * Math.sin((Math.PI * (bone - FIRST_VERTEBRA)) / VERTEBRAE);
  return addScaled(out, skeletons[seat]![bone]!.position, aside, metres);
}
