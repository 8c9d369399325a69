import { clamp } from "../../shared/math/scalar.ts";
import { addScaled, dot, set, subtract, vec3, type Vec3 } from "../../shared/math/vector.ts";
import type { Viewpoint } from "./viewpoint.ts";

/** How much of the way from the picture's centre to each edge a subject may go. */
export interface SafeArea {
  readonly side: number;
  readonly top: number;
  readonly bottom: number;
}

/** The area that cameras ease toward. The top is left to the HUD. */
export const COMPOSED: SafeArea = { side: 0.86, top: 0.66, bottom: 0.88 };
/** The area that cameras enforce on every picture, however far the easing lags. */
export const IN_SIGHT: SafeArea = { side: 0.97, top: 0.9, bottom: 0.97 };

/** The clear area of a page with no HUD. */
export const WHOLE_PICTURE: SafeArea = { side: 1, top: 1, bottom: 1 };

export const LOWEST_EYE_METRES = 0.6;
const CLOSEST_METRES = 2.5;

/** The four edges of an area, as planes through the camera, and how far the furthest sphere reaches past each. */
class Edges {
  readonly slope = { side: 0, top: 0, bottom: 0 };
  readonly past = { left: 0, right: 0, top: 0, bottom: 0 };

  begin(view: Viewpoint, area: SafeArea): void {
    const { slope, past } = this;
    slope.side = view.slope * view.aspect * area.side;
    slope.top = view.slope * area.top;
    slope.bottom = view.slope * area.bottom;
    past.left = past.right = past.top = past.bottom = -Infinity;
  }

  /** `centre` is in the camera's frame. */
  include({ x, y, z }: Vec3, radius: number): void {
    const { slope, past } = this;
    // Measured across the picture, a ball reaches further past a slanting plane than its radius.
    const wide = radius * Math.sqrt(1 + slope.side * slope.side);
    const tall = radius * Math.sqrt(1 + Math.max(slope.top * slope.top, slope.bottom * slope.bottom));
    past.right = Math.max(past.right, x + wide - slope.side * z);
    past.left = Math.max(past.left, -x + wide - slope.side * z);
    past.top = Math.max(past.top, y + tall - slope.top * z);
    past.bottom = Math.max(past.bottom, -y + tall - slope.bottom * z);
  }

  /** How far the camera must back off for its left and top edges to hold, with the right and bottom ones of `other`. */
  room(other: Edges): number {
    return Math.max(
      (this.past.left + other.past.right) / (this.slope.side + other.slope.side),
      (this.past.top + other.past.bottom) / (this.slope.top + other.slope.bottom),
    );
  }

  /** The least and the most that the camera may move right, once it has backed off. */
  leastAcross(back: number): number {
    return this.past.right - this.slope.side * back;
  }

  mostAcross(back: number): number {
    return this.slope.side * back - this.past.left;
  }

  leastUp(back: number): number {
    return this.past.top - this.slope.top * back;
  }

  mostUp(back: number): number {
    return this.slope.bottom * back - this.past.bottom;
  }
}

/**
 * Moves a camera as little as it must for some spheres to be in its picture, without turning it: `begin`, `include`
 * each, `finish`. Each edge of the picture is a plane, so only the sphere that reaches furthest past each one counts.
 */
export class Framing {
  private view!: Viewpoint;
  private readonly centre = vec3();
  private readonly all = new Edges();
  private readonly uncovered = new Edges();
  private pastNear = 0;

  /** `clear` is the part of the picture that the HUD leaves uncovered. */
  begin(view: Viewpoint, area: SafeArea, clear = WHOLE_PICTURE): void {
    this.view = view;
    this.all.begin(view, area);
    this.uncovered.begin(view, clear);
    this.pastNear = -Infinity;
  }

  include(centre: Vec3, radius: number): void {
    const { view } = this;
    const offset = subtract(this.centre, centre, view.position);
    this.all.include(set(offset, dot(offset, view.right), dot(offset, view.up), dot(offset, view.forward)), radius);
    this.pastNear = Math.max(this.pastNear, CLOSEST_METRES - offset.z);
  }

  /** Includes something, such as a head, and keeps it clear of the HUD as well. */
  includeUncovered(centre: Vec3, radius: number): void {
    this.include(centre, radius);
    this.uncovered.include(this.centre, radius);
  }

  finish(): void {
    const { view, all, uncovered } = this;
    const back = Math.max(
      0,
      this.pastNear,
      all.room(all),
      all.room(uncovered),
      uncovered.room(all),
      uncovered.room(uncovered),
    );
    const across = clamp(
      0,
      Math.max(all.leastAcross(back), uncovered.leastAcross(back)),
      Math.min(all.mostAcross(back), uncovered.mostAcross(back)),
    );
    const upward = clamp(
      0,
      Math.max(all.leastUp(back), uncovered.leastUp(back)),
      Math.min(all.mostUp(back), uncovered.mostUp(back)),
    );
    addScaled(view.position, view.position, view.forward, -back);
    addScaled(view.position, view.position, view.right, across);
    addScaled(view.position, view.position, view.up, upward);
    view.position.y = Math.max(view.position.y, LOWEST_EYE_METRES);
    view.focus += back;
  }
}
