import { lerp } from "../../shared/math/scalar.ts";
import { wrapAngle } from "../../shared/math/trig.ts";
import { addScaled, copy, cross, dot, set, subtract, vec3, type Vec3 } from "../../shared/math/vector.ts";

/** Where the picture is taken from. Angles are radians. */
export class Viewpoint {
  readonly position = vec3(0, 4, -14);
  /** As a heading: 0 looks along +z, π/2 along +x. */
  yaw = 0;
  /** Positive looks down. */
  pitch = 0;
  /** Positive turns the camera anticlockwise. */
  roll = 0;
  /** Half the picture's height at a distance of one metre. */
  slope = 0.4;
  /** Width over height. */
  aspect = 16 / 9;
  /** Metres to the subject. An orthographic picture keeps the scale that perspective has there. */
  focus = 14;
  orthographic = false;
  /** Unit vectors, set by `orient`. */
  readonly right = vec3(1, 0, 0);
  readonly up = vec3(0, 1, 0);
  readonly forward = vec3(0, 0, 1);
}

/** A place in a picture. */
export interface Spot {
  x: number;
  y: number;
}

export interface ScreenPoint extends Spot {
  /** False behind the camera or beyond an edge. */
  visible: boolean;
}

export interface Ray {
  readonly origin: Vec3;
  /** A unit vector. */
  readonly direction: Vec3;
}

export const NEAR_METRES = 0.3;

export function orient(view: Viewpoint, yaw: number, pitch: number, roll = 0): void {
  view.yaw = yaw;
  view.pitch = pitch;
  view.roll = roll;
  const { right, up, forward } = view;
  set(forward, Math.sin(yaw) * Math.cos(pitch), -Math.sin(pitch), Math.cos(yaw) * Math.cos(pitch));
  cross(up, forward, set(right, Math.cos(yaw), 0, -Math.sin(yaw)));
  set(right, right.x * Math.cos(roll), 0, right.z * Math.cos(roll));
  cross(up, forward, addScaled(right, right, up, Math.sin(roll)));
}

/** Stands `metres` back from `subject`, facing it. */
export function standBack(view: Viewpoint, subject: Vec3, metres: number): void {
  addScaled(view.position, subject, view.forward, -metres);
  view.focus = metres;
}

/** Sets the lens by the picture's height, but widens it on an upright screen so that its sides see enough. */
export function setLens(view: Viewpoint, slope: number): void {
  view.slope = slope / Math.sqrt(Math.min(1, view.aspect / 1.2));
}

/** Moves `out` a `share` of the way to `goal`, turning the short way round. */
export function blendViewpoint(out: Viewpoint, goal: Viewpoint, share: number): void {
  addScaled(out.position, out.position, subtract(offset, goal.position, out.position), share);
  const yaw = out.yaw + wrapAngle(goal.yaw - out.yaw) * share;
  orient(out, yaw, lerp(out.pitch, goal.pitch, share), out.roll + wrapAngle(goal.roll - out.roll) * share);
  out.slope = lerp(out.slope, goal.slope, share);
  out.focus = lerp(out.focus, goal.focus, share);
  out.aspect = goal.aspect;
  out.orthographic = goal.orthographic;
}

/** The share of a gap that closes in `dtSeconds` when it shrinks by e every `lagSeconds`, at any frame rate. */
export function easing(dtSeconds: number, lagSeconds: number): number {
  return 1 - Math.exp(-dtSeconds / lagSeconds);
}

const offset = vec3();

/** Where `point` is in the picture: x and y run from -1 to 1, rightward and upward. */
export function toPicture(out: ScreenPoint, view: Viewpoint, point: Vec3): ScreenPoint {
  subtract(offset, point, view.position);
  const depth = view.orthographic ? view.focus : dot(offset, view.forward);
  const halfHeight = Math.max(depth, NEAR_METRES) * view.slope;
  out.x = dot(offset, view.right) / (halfHeight * view.aspect);
  out.y = dot(offset, view.up) / halfHeight;
  out.visible = depth >= NEAR_METRES && Math.abs(out.x) <= 1 && Math.abs(out.y) <= 1;
  return out;
}

/** The line of sight through a place in the picture: the inverse of `toPicture`. */
export function rayThrough(view: Viewpoint, x: number, y: number): Ray {
  const across = addScaled(vec3(), vec3(), view.right, x * view.slope * view.aspect);
  addScaled(across, across, view.up, y * view.slope);
  if (view.orthographic) {
    return { origin: addScaled(across, view.position, across, view.focus), direction: copy(vec3(), view.forward) };
  }
  addScaled(across, across, view.forward, 1);
  const direction = addScaled(vec3(), vec3(), across, 1 / Math.sqrt(dot(across, across)));
  return { origin: copy(vec3(), view.position), direction };
}
