import { lerp, ramp } from "../../../shared/math/scalar.ts";
import { addScaled, copy, distance, subtract, vec3 } from "../../../shared/math/vector.ts";
import { NOBODY } from "../../../shared/protocol/event.ts";
import { BODY, HEAD } from "../../../shared/protocol/stage.ts";
import { headOf, nearestRival, type CameraSubjects } from "../../camera/shot.ts";
import type { Viewpoint } from "../../camera/viewpoint.ts";
import { facesKnockOut, isFullyWound } from "../../situation.ts";
import { ALARM, FLAME, GOLD, LOOKS, SEAT_COLOURS, SPIT } from "./looks.ts";
import type { Particles } from "./particles.ts";
import { Sprite, type SpriteSink } from "./sprite.ts";

const FLUNG = { velocity: vec3(0, 1.6, 0) };
const FAINT = { strength: 0.55 };
/** Where slobber lands on the lens: x and y in the picture, then size and turn. */
const SMEARS = [
  [0, 0.15, 0.75, 0],
  [-0.5, 0.3, 0.55, 0.5],
  [0.5, -0.05, 0.6, -0.4],
  [-0.2, -0.4, 0.4, 0.2],
] as const;

const halo = new Sprite("ring");
const sights = new Sprite("sights", { colour: ALARM });
const pointer = new Sprite("chevron", { flat: true, colour: FLAME });
const smear = new Sprite("splat", { colour: SPIT });

/** Signs of a giraffe's state, for as long as it lasts. */
export function emitTells(particles: Particles, subjects: CameraSubjects, seat: number, dtSeconds: number): void {
  const { view } = subjects.frame;
  const giraffe = view.giraffes[seat]!;
  if (giraffe.condition !== "standing") return;
  const head = headOf(subjects, seat);
  const straining = view.phase === "fighting" && giraffe.leaning;
  const holding = giraffe.heldSeat !== NOBODY;
  const loving = view.ending === "affection" || (giraffe.caressing && view.ending === "none");
  if (straining && particles.chance(5, dtSeconds)) particles.emit(LOOKS.sweat, head, FLUNG);
  if ((holding || giraffe.blindness > 0) && particles.chance(5, dtSeconds)) {
    particles.emit(LOOKS.slobber, subjects.skeletons[seat]![HEAD + 1]!.position, FAINT);
  }
  if (loving && particles.chance(1 + 2.5 * view.bond, dtSeconds)) particles.emit(LOOKS.heart, head);
}

/** A ring that closes on the head as a swing is stored, so that everyone sees it coming, even through a body. */
export function drawWindUp(
  world: SpriteSink,
  overlay: SpriteSink,
  subjects: CameraSubjects,
  seat: number,
  seconds: number,
): void {
  const giraffe = subjects.frame.view.giraffes[seat]!;
  const { windUp, condition } = giraffe;
  if (windUp < 0.1 || condition !== "standing") return;
  copy(halo.position, headOf(subjects, seat));
  halo.shape = "glow";
  halo.width = halo.height = 0.4 + windUp * 0.55;
  halo.colour = GOLD;
  halo.alpha = windUp * 0.6;
  world.add(halo);
  const full = isFullyWound(giraffe);
  halo.shape = full ? "spikes" : "ring";
  halo.width = halo.height = full ? 0.68 : lerp(0.95, 0.52, windUp);
  halo.spin = seconds * 2;
  halo.colour = full ? GOLD : SEAT_COLOURS[seat]!;
  halo.alpha = ramp(windUp, 0.1, 0.6);
  overlay.add(halo);
}

/** Sights on the head of a giraffe that one swing could now knock out. */
export function drawKnockOutWarning(out: SpriteSink, subjects: CameraSubjects, seat: number, seconds: number): void {
  if (!facesKnockOut(subjects.frame, seat)) return;
  copy(sights.position, headOf(subjects, seat));
  sights.width = sights.height = 0.8 + 0.1 * Math.sin(seconds * 14);
  out.add(sights);
}

/** Chevrons on the ground lead a giraffe that is losing poise for keeping away back to the fight. */
export function drawWayBack(out: SpriteSink, subjects: CameraSubjects, seat: number, seconds: number): void {
  if (!subjects.frame.view.giraffes[seat]!.keepingAway) return;
  const own = subjects.skeletons[seat]![BODY]!.position;
  const rival = subjects.skeletons[nearestRival(subjects, seat, NOBODY)]![BODY]!.position;
  const apart = distance(own, rival);
  subtract(pointer.axis, rival, own);
  for (let index = 0; index < 3; index++) {
    const along = (index + (seconds % 1)) / 3;
    addScaled(pointer.position, own, pointer.axis, (1.2 + along * 2.6) / apart).y = 0.04;
    pointer.alpha = Math.sin(along * Math.PI);
    out.add(pointer);
  }
}

/** What the licked giraffe sees: slobber that slides down the lens as `blindness` fades. */
export function drawBlindness(out: SpriteSink, view: Viewpoint, blindness: number): void {
  if (blindness <= 0) return;
  for (const [x, y, size, turn] of SMEARS) {
    addScaled(smear.position, view.position, view.forward, 1);
    addScaled(smear.position, smear.position, view.right, x * view.slope * view.aspect);
    addScaled(smear.position, smear.position, view.up, (y - (1 - blindness) ** 2 * 0.7) * view.slope);
    smear.width = smear.height = size * view.slope * 1.3;
    smear.spin = turn;
    smear.alpha = 0.85 * ramp(blindness, 0, 0.5);
    out.add(smear);
  }
}
