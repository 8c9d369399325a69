import { clamp } from "../../shared/math/scalar.ts";
import { addScaled, dot, subtract, vec3, type Vec3 } from "../../shared/math/vector.ts";
import type { Viewpoint } from "./viewpoint.ts";

/** How much of the way from the picture's centre to each edge a subject may go. */
export interface SafeArea {
  readonly side: number;
  readonly top: number;
  readonly bottom: number;
}

/** What cameras ease toward. The top is left to the HUD. */
export const COMPOSED: SafeArea = { side: 0.86, top: 0.66, bottom: 0.88 };
/** What they enforce on every picture, however far the easing lags. */
export const IN_SIGHT: SafeArea = { side: 0.97, top: 0.9, bottom: 0.97 };

export const LOWEST_EYE_METRES = 0.6;
const CLOSEST_METRES = 2.5;

/**
 * Moves a camera as little as it must for some spheres to be in its picture, without turning it: `begin`, `include`
 * each, `finish`. Each edge of the picture is a plane, so only the sphere that reaches furthest past each one counts.
 */
export class Framing {
  private view!: Viewpoint;
  private readonly offset = vec3();
  private readonly slope = { side: 0, top: 0, bottom: 0 };
  private readonly past = { left: 0, right: 0, top: 0, bottom: 0, near: 0 };

  begin(view: Viewpoint, area: SafeArea): void {
    const { slope, past } = this;
    this.view = view;
    slope.side = view.slope * view.aspect * area.side;
    slope.top = view.slope * area.top;
    slope.bottom = view.slope * area.bottom;
    past.left = past.right = past.top = past.bottom = past.near = -Infinity;
  }

  include(centre: Vec3, radius: number): void {
    const { view, slope, past } = this;
    const offset = subtract(this.offset, centre, view.position);
    const x = dot(offset, view.right);
    const y = dot(offset, view.up);
    const z = dot(offset, view.forward);
    // Measured across the picture, a ball reaches further past a slanting plane than its radius.
    const wide = radius * Math.sqrt(1 + slope.side * slope.side);
    const tall = radius * Math.sqrt(1 + slope.bottom * slope.bottom);
    past.right = Math.max(past.right, x + wide - slope.side * z);
    past.left = Math.max(past.left, -x + wide - slope.side * z);
    past.top = Math.max(past.top, y + tall - slope.top * z);
    past.bottom = Math.max(past.bottom, -y + tall - slope.bottom * z);
    past.near = Math.max(past.near, CLOSEST_METRES - z);
  }

  finish(): void {
    const { view, slope, past } = this;
    const back = Math.max(
      0,
      past.near,
      (past.left + past.right) / (2 * slope.side),
      (past.top + past.bottom) / (slope.top + slope.bottom),
    );
    const across = clamp(0, past.right - slope.side * back, slope.side * back - past.left);
    const upward = clamp(0, past.top - slope.top * back, slope.bottom * back - past.bottom);
    addScaled(view.position, view.position, view.forward, -back);
    addScaled(view.position, view.position, view.right, across);
    addScaled(view.position, view.position, view.up, upward);
    view.position.y = Math.max(view.position.y, LOWEST_EYE_METRES);
    view.focus += back;
  }
}
