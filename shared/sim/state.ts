import { NOBODY } from "../protocol/event.ts";
import type { Part } from "../protocol/stage.ts";
import { copyView, createView, type MatchView } from "../protocol/view.ts";

/** What the rules remember of a giraffe beyond its view. Flat, so a spread copies it. Timers count down in ticks. */
const FRESH_GIRAFFE = {
  /** In m/s, over the last step. */
  headSpeed: 0,
  /** The neck's real bend on the last tick, as an aim. */
  bendX: 0,
  bendY: 0,
  /** The unit aim in which the neck is wound up. */
  windX: 0,
  windY: 0,
  /** The wind-up that the present swing was thrown with. */
  swingPower: 0,
  swingTicks: 0,
  /** Where the head was, on the ground plan, when the swing was thrown. */
  swingFromX: 0,
  swingFromZ: 0,
  /** The rival in reach when the swing began, and how far its head has moved since. */
  swingRival: NOBODY,
  rivalTravel: 0,
  /** While above 0, this neck has just scored and cannot score again. */
  spentTicks: 0,
  /** While above 0, the neck follows an outward movement of the aim, and may score with no wind-up. */
  strokeTicks: 0,
  /** Where the aim's last movement ended. */
  strokeAimX: 0,
  strokeAimY: 0,
  /** While above 0, the neck is on its way back from a swing, and no stroke begins. */
  recoilTicks: 0,
  /** Counts the ticks for which the neck has been aimed to one side: up for the right, down for the left. */
  guardTicks: 0,
  lastAimX: 0,
  awayTicks: 0,
  /** Counts up while its neck is caught on `lockRival`'s, which it last touched less than `lockGapTicks` ago. */
  lockTicks: 0,
  lockGapTicks: 0,
  lockRival: NOBODY,
  slipTicks: 0,
  /** Rises during a gentle touch and falls otherwise, because resting contacts flicker. */
  caressTicks: 0,
  groomTicks: 0,
  bumpTicks: 0,
  tongueLength: 0,
  /** Counts up while the tongue is out. */
  tongueOutTicks: 0,
  /** The held point, in the frame of the held giraffe's bone. */
  holdBone: 0,
  holdPart: "none" as Part,
  holdX: 0,
  holdY: 0,
  holdZ: 0,
  holdTicks: 0,
  /** The current hold broke a guard. */
  wrenching: false,
  blinkTicks: 0,
  chewTicks: 0,
};
export type GiraffeSimState = typeof FRESH_GIRAFFE;

/** What the rules remember of the whole match. Flat too. */
const FRESH_MATCH = {
  lastEventId: 0,
  /** Whether the bond was filling on the last tick. */
  bonding: false,
  /** For how many ticks of this round's fight leaves have been growing. */
  growTicks: 0,
  /** The tutorial's progress through the present lesson, 0..1. */
  lessonDone: 0,
  /** A countdown interrupts the round, and the world stands still. */
  isFrozen: false,
  /** While frozen: what is left of the round's clock, or 0 if it has none. */
  roundTicksLeft: 0,
  /** For how many steps the world has moved since the match finished. */
  afterTicks: 0,
};

/** With the physics world, everything that a match carries from one tick to the next. */
export type SimState = typeof FRESH_MATCH & { readonly view: MatchView; giraffes: GiraffeSimState[] };

export function freshGiraffeSimState(): GiraffeSimState {
  return { ...FRESH_GIRAFFE };
}

export function createState(giraffes: number, branches: number): SimState {
  const view = createView(giraffes, branches);
  return { view, giraffes: Array.from({ length: giraffes }, freshGiraffeSimState), ...FRESH_MATCH };
}

/** Keeps the identity of `out` and of every object in it. */
export function copyState(out: SimState, { view, giraffes, ...rest }: SimState): SimState {
  copyView(out.view, view);
  giraffes.forEach((giraffe, seat) => Object.assign(out.giraffes[seat]!, giraffe));
  return Object.assign(out, rest);
}
