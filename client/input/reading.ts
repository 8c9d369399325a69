import { clamp, hypot } from "../../shared/math/scalar.ts";
import { axis, type Intent } from "../../shared/protocol/intent.ts";
import { ROLES, type Role } from "./settings.ts";

/** Right and up are positive. */
export interface Axes {
  x: number;
  y: number;
}

/** A deflection in -1..1, and when it last changed by more than TREMOR. */
interface TimedAim extends Axes {
  readonly settled: Axes;
  movedAt: number;
}

/** The current state of one device, of any kind. */
export interface Reading extends Readonly<Record<Role, TimedAim>> {
  /** How far each of the tongue's two buttons is pressed, in 0..1. */
  grab: number;
  lick: number;
  secondAimMask: number;
  /** When the device was last touched; 0 if never. */
  usedAt: number;
}

/** A smaller change does not take an aim from another device, so a nudged desk cannot spoil a wind-up. */
const TREMOR = 0.05;
/** The share of the neck's aim that steers a tongue with no aim of its own. */
const TONGUE_FOLLOW = 0.6;

/** A counter for ordering inputs. Unlike a clock, it never gives two the same value. */
let inputCount = 0;

export function createReading(): Reading {
  const aim = (): TimedAim => ({ x: 0, y: 0, settled: { x: 0, y: 0 }, movedAt: 0 });
  return { body: aim(), neck: aim(), second: aim(), tongue: aim(), grab: 0, lick: 0, secondAimMask: 0, usedAt: 0 };
}

export function markUsed(reading: Reading): void {
  reading.usedAt = ++inputCount;
}

export function moveAim(reading: Reading, role: Role, x: number, y: number): void {
  const aim = reading[role];
  aim.x = x;
  aim.y = y;
  if (hypot(x - aim.settled.x, y - aim.settled.y) < TREMOR) return;
  aim.settled.x = x;
  aim.settled.y = y;
  aim.movedAt = reading.usedAt = ++inputCount;
}

export function pressTongue(reading: Reading, grab: number, lick: number): void {
  if ((grab > 0 && reading.grab === 0) || (lick > 0 && reading.lick === 0)) markUsed(reading);
  reading.grab = grab;
  reading.lick = lick;
}

export function relaxReading(reading: Reading): void {
  for (const role of ROLES) {
    const aim = reading[role];
    aim.x = aim.y = aim.settled.x = aim.settled.y = aim.movedAt = 0;
  }
  reading.grab = reading.lick = 0;
}

const IDLE = createReading();

/** One person's devices as one intent. Each neck aim goes to the device that moved it last. Allocates nothing. */
export function mergeReadings(out: Intent, readings: readonly Reading[]): Intent {
  let { body, neck, second, tongue } = IDLE;
  let latest = IDLE;
  let grab = 0;
  let lick = 0;
  for (const reading of readings) {
    if (hypot(reading.body.x, reading.body.y) > hypot(body.x, body.y)) body = reading.body;
    if (hypot(reading.tongue.x, reading.tongue.y) > hypot(tongue.x, tongue.y)) tongue = reading.tongue;
    if (reading.neck.movedAt > neck.movedAt) neck = reading.neck;
    if (reading.second.movedAt > second.movedAt) second = reading.second;
    if (reading.usedAt > latest.usedAt) latest = reading;
    grab = Math.max(grab, reading.grab);
    lick = Math.max(lick, reading.lick);
  }
  const reach = clamp(Math.max(grab, lick), 0, 1);
  const follow = tongue === IDLE.tongue ? reach * TONGUE_FOLLOW : 0;
  out.drive = axis(body.y);
  out.turn = axis(body.x);
  out.aimX = axis(neck.x);
  out.aimY = axis(neck.y);
  out.secondAimMask = latest.secondAimMask;
  // Send an unused second aim as 0, so that it costs no bytes.
  out.secondAimX = latest.secondAimMask === 0 ? 0 : axis(second.x);
  out.secondAimY = latest.secondAimMask === 0 ? 0 : axis(second.y);
  out.tongueReach = axis(reach);
  out.tongueX = axis(tongue.x + neck.x * follow);
  out.tongueY = axis(tongue.y + neck.y * follow);
  out.grip = Number(grab > 0);
  return out;
}
