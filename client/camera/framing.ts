import { clamp } from "../../shared/math/scalar.ts";
import { addScaled, dot, set, subtract, vec3, type Vec3 } from "../../shared/math/vector.ts";
import type { CameraSubjects, SafeArea } from "./shot.ts";
import { blendViewpoint, type Viewpoint } from "./viewpoint.ts";

/** The area that cameras ease toward. The top is left to the HUD. */
export const COMPOSED: SafeArea = { side: 0.86, top: 0.66, bottom: 0.88 };
/** The area that cameras enforce on every picture, however far the easing lags. */
export const IN_SIGHT: SafeArea = { side: 0.97, top: 0.9, bottom: 0.97 };

/** The clear area of a page with no HUD. */
export const WHOLE_PICTURE: SafeArea = { side: 1, top: 1, bottom: 1 };

export const LOWEST_EYE_METRES = 0.6;
const CLOSEST_METRES = 2.5;

/** Two opposite edges of an area, as planes through the camera, and how far the furthest sphere reaches past each. */
class Edges {
  isAcross = false;
  lowSlope = 0;
  highSlope = 0;
  pastLow = 0;
  pastHigh = 0;

  begin({ slope, aspect }: Viewpoint, area: SafeArea, isAcross: boolean): void {
    this.isAcross = isAcross;
    this.lowSlope = isAcross ? slope * aspect * area.side : slope * area.bottom;
    this.highSlope = isAcross ? this.lowSlope : slope * area.top;
    this.pastLow = this.pastHigh = -Infinity;
  }

  /** `centre` is in the camera's frame. It is passed whole, because the engine would box each of its numbers. */
  include({ x, y, z: depth }: Vec3, radius: number): void {
    const aside = this.isAcross ? x : y;
    const { lowSlope, highSlope } = this;
    // Measured across the picture, a ball reaches further past a slanting plane than its radius.
    const reach = radius * Math.sqrt(1 + Math.max(lowSlope * lowSlope, highSlope * highSlope));
    this.pastHigh = Math.max(this.pastHigh, aside + reach - highSlope * depth);
    this.pastLow = Math.max(this.pastLow, -aside + reach - lowSlope * depth);
  }
}

/** The picture's width or its height. */
class Axis {
  readonly all = new Edges();
  readonly uncovered = new Edges();
  /** How far the camera backs off. A field, because the engine would box a number that is passed or returned. */
  back = 0;

  /** Sets `back` so that every edge can hold. */
  measure(): void {
    const { all, uncovered } = this;
    this.back = Math.max(room(all, all), room(all, uncovered), room(uncovered, all), room(uncovered, uncovered));
  }

  /** Moves a camera that has backed off along this axis, as little as it must. */
  slide(position: Vec3, direction: Vec3): void {
    const { all, uncovered, back } = this;
    const least = Math.max(all.pastHigh - all.highSlope * back, uncovered.pastHigh - uncovered.highSlope * back);
    const most = Math.min(all.lowSlope * back - all.pastLow, uncovered.lowSlope * back - uncovered.pastLow);
    addScaled(position, position, direction, clamp(0, least, most));
  }
}

function room(low: Edges, high: Edges): number {
  return (low.pastLow + high.pastHigh) / (low.lowSlope + high.highSlope);
}

/** Names what must be in the picture, by calling `framing.include` or `framing.includeUncovered` for each thing. */
type Inclusion = (subjects: CameraSubjects) => void;

/**
 * Moves a camera as little as it must for some spheres to be in its picture, without turning it. Each edge of the
 * picture is a plane, so only the sphere that reaches furthest past each one counts.
 */
class Framing {
  private view!: Viewpoint;
  private readonly centre = vec3();
  private readonly across = new Axis();
  private readonly upward = new Axis();
  private pastNear = 0;

  /** `clear` is the part of the picture that the HUD leaves uncovered. */
  fit(view: Viewpoint, area: SafeArea, subjects: CameraSubjects, include: Inclusion, clear = subjects.clear): void {
    const { across, upward } = this;
    this.view = view;
    across.all.begin(view, area, true);
    across.uncovered.begin(view, clear, true);
    upward.all.begin(view, area, false);
    upward.uncovered.begin(view, clear, false);
    this.pastNear = -Infinity;
    include(subjects);
    across.measure();
    upward.measure();
    const back = (across.back = upward.back = Math.max(0, this.pastNear, across.back, upward.back));
    addScaled(view.position, view.position, view.forward, -back);
    across.slide(view.position, view.right);
    upward.slide(view.position, view.up);
    view.position.y = Math.max(view.position.y, LOWEST_EYE_METRES);
    view.focus += back;
  }

  /** Composes `goal`, and moves `view` a `share` of the way there. The subjects stay in sight however far it lags. */
  follow(view: Viewpoint, goal: Viewpoint, share: number, subjects: CameraSubjects, include: Inclusion): void {
    this.fit(goal, COMPOSED, subjects, include);
    blendViewpoint(view, goal, share);
    this.fit(view, IN_SIGHT, subjects, include);
  }

  include(centre: Vec3, radius: number): void {
    const { view } = this;
    const offset = subtract(this.centre, centre, view.position);
    set(offset, dot(offset, view.right), dot(offset, view.up), dot(offset, view.forward));
    this.across.all.include(offset, radius);
    this.upward.all.include(offset, radius);
    this.pastNear = Math.max(this.pastNear, CLOSEST_METRES - offset.z);
  }

  /** Includes something, such as a head, and keeps it clear of the HUD as well. */
  includeUncovered(centre: Vec3, radius: number): void {
    this.include(centre, radius);
    this.across.uncovered.include(this.centre, radius);
    this.upward.uncovered.include(this.centre, radius);
  }
}

/** It keeps nothing from one `fit` to the next, so every camera shares it. */
export const framing = new Framing();
