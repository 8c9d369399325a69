import { hypot, ramp } from "../../shared/math/scalar.ts";
import { moveAim, type Axes, type Reading } from "./reading.ts";
import { ROLES, type Drives, type Inversion } from "./settings.ts";

/** A two-axis control's deflection, and what the player has given it to drive. */
interface Stick extends Axes {
  drives: Drives;
}

export function createStick(): Stick {
  return { x: 0, y: 0, drives: "none" };
}

/**
 * Applies a round dead zone, from whose edge the deflection grows from nothing. Sensitivity bends the response and
 * leaves its ends alone, so a full swing is in reach at every setting.
 */
export function shape(out: Axes, x: number, y: number, deadZone: number, sensitivity = 1): void {
  const radius = hypot(x, y);
  const gain = radius > deadZone ? ramp(radius, deadZone, 1) ** (1 / sensitivity) / radius : 0;
  out.x = x * gain;
  out.y = y * gain;
}

/** Gives each role to the stick that pushes it hardest. Inversion is for aiming: it never reverses walking. */
export function applySticks(reading: Reading, sticks: readonly Stick[], { invertX, invertY }: Inversion): void {
  for (const role of ROLES) {
    let x = 0;
    let y = 0;
    for (const stick of sticks) {
      if (stick.drives === role && hypot(stick.x, stick.y) > hypot(x, y)) ({ x, y } = stick);
    }
    const aiming = role !== "body";
    moveAim(reading, role, aiming && invertX ? -x : x, aiming && invertY ? -y : y);
  }
}
