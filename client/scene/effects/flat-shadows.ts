import { toWorld } from "../../../shared/math/transform.ts";
import { addScaled, copy, length, set, subtract, vec3 } from "../../../shared/math/vector.ts";
import type { Skeleton } from "../../../shared/protocol/pose.ts";
import { BODY, FIRST_TONGUE_LINK, FIRST_VERTEBRA, HEAD, type Rig } from "../../../shared/protocol/stage.ts";
import { mix, tint, WHITE } from "../colour.ts";
import { castOnGround, SHADE } from "../savanna/daylight.ts";
import { EARTH } from "../savanna/ground-map.ts";
import { Sprite, type SpriteSink } from "./sprite.ts";

const bar = new Sprite("bar", { flat: true, colour: tint(EARTH, mix(SHADE, WHITE, 0.12)) });
const from = vec3();
const to = vec3();

/** A giraffe's shadow as a few soft bars laid on the ground, for devices that cannot afford a shadow map. */
export function drawFlatShadow(out: SpriteSink, skeleton: Skeleton, rig: Rig): void {
  const body = skeleton[BODY]!;
  const shoulders = rig.bones[FIRST_VERTEBRA]!.anchor;
  for (let leg = 0; leg < 4; leg++) {
    const x = leg & 1 ? 0.26 : -0.26;
    const z = leg & 2 ? shoulders.z : -shoulders.z;
    toWorld(from, body, set(from, x, 0, z));
    toWorld(to, body, set(to, x, shoulders.y * 0.8, z));
    lay(out, 0.1);
  }
  for (let slice = -2; slice <= 2; slice++) {
    toWorld(from, body, set(from, 0, shoulders.y * 0.68, slice * shoulders.z * 0.45));
    toWorld(to, body, set(to, 0, shoulders.y * (0.97 + slice * 0.03), slice * shoulders.z * 0.45));
    lay(out, 0.48);
  }
  for (let bone = FIRST_VERTEBRA; bone < FIRST_TONGUE_LINK; bone++) {
    copy(from, skeleton[bone]!.position);
    copy(to, skeleton[bone + 1]!.position);
    lay(out, bone === HEAD ? 0.24 : 0.3 - bone * 0.022);
  }
}

function lay(out: SpriteSink, radius: number): void {
  subtract(bar.axis, castOnGround(to), castOnGround(from));
  addScaled(bar.position, from, bar.axis, 0.5).y = 0.02;
  bar.width = radius * 1.3;
  bar.height = length(bar.axis) * 0.62 + radius * 1.6;
  out.add(bar);
}
