/** Models of how people handle the controls. They are models: nobody was measured for them. */
import { nextBetween, seeded } from "../../../shared/math/random.ts";
import { FULL } from "../../../shared/protocol/intent.ts";
import { TICK_SECONDS } from "../../../shared/protocol/tick.ts";
import { watcher, type Policy } from "./loop.ts";

/** The share of the way to its goal that a pointer goes in a tick, so that it crosses in about 0.15 s. */
const POINTER_PACE = 0.25;
/** How far off a pointer may land, in full aims. */
const POINTER_ERROR = 0.12;

const key = (value = 0, slack: number) => (Math.abs(value) > slack * FULL ? Math.sign(value) * FULL : 0);

/** Plays a policy through W A S D and a pointer that takes time and lands a little off. */
export function withHumanHands(policy: Policy, seed: number): Policy {
  const random = seeded(seed);
  const error = () => nextBetween(random, -POINTER_ERROR, POINTER_ERROR) * FULL;
  const pointer = { x: 0, y: 0 };
  let goal = { x: 0, y: 0, errorX: 0, errorY: 0 };
  return (view) => {
    const wish = policy(view);
    const { aimX: x = 0, aimY: y = 0 } = wish;
    if (Math.hypot(x - goal.x, y - goal.y) > POINTER_ERROR * FULL) goal = { x, y, errorX: error(), errorY: error() };
    pointer.x += (goal.x + goal.errorX - pointer.x) * POINTER_PACE;
    pointer.y += (goal.y + goal.errorY - pointer.y) * POINTER_PACE;
    return { ...wish, aimX: pointer.x, aimY: pointer.y, drive: key(wish.drive, 0.6), turn: key(wish.turn, 0.45) };
  };
}

/** Walks up to a distance of its own choosing, often too near, and moves the pointer from side to side. */
function newcomer(
  seat: number,
  seed: number,
  sideSeconds: readonly [number, number],
  shape: (share: number) => number,
): Policy {
  const random = seeded(seed);
  const watch = watcher(seat);
  const metres = nextBetween(random, 2.4, 3.8);
  const height = nextBetween(random, -0.5, 0.1);
  let stroke = { side: 1, share: 1, seconds: 1, width: 0, lift: 0 };
  return (view) => {
    const rival = watch(view);
    if (view.phase !== "fighting") return {};
    if ((stroke.share += TICK_SECONDS / stroke.seconds) >= 1) {
      const [width, lift] = [nextBetween(random, 0.6, 1), nextBetween(random, -0.2, 0.2)];
      stroke = { side: -stroke.side, share: 0, seconds: nextBetween(random, ...sideSeconds), width, lift };
    }
    return {
      drive: rival.metres > metres && Math.abs(rival.bearing) < 1 ? FULL : 0,
      turn: key(rival.bearing * FULL, 0.2),
      aimX: FULL * stroke.side * stroke.width * shape(stroke.share),
      aimY: FULL * (height + stroke.lift),
    };
  };
}

export const NEWCOMERS: Record<string, (seat: number, seed: number) => Policy> = {
  /** Waves the pointer once or twice a second. */
  waver: (seat, seed) => newcomer(seat, seed, [0.25, 0.5], (share) => Math.sin(Math.PI * share)),
  /** Holds each side and then throws, as the tutorial teaches. */
  pupil: (seat, seed) => newcomer(seat, seed, [1.2, 2], (share) => Math.min(1, 16 * share, 16 * (1 - share))),
};
