import { nextBetween, seeded } from "../../../shared/math/random.ts";
import { clamp } from "../../../shared/math/scalar.ts";
import { TURN } from "../../../shared/math/trig.ts";
import type { Vec3 } from "../../../shared/math/vector.ts";
import { colour, css, mix, WHITE, type Colour } from "../colour.ts";
import { SHADE, TO_SUN } from "./daylight.ts";
import { type ShadowCaster } from "./scenery-builder.ts";

const STRAW = colour("#dba545");
export const EARTH = colour("#dd9660");
const PATCHES = [colour("#efc35c"), colour("#a89a3c"), colour("#c98838"), colour("#e8b44e")];
const TUSSOCKS = [colour("#f8d470"), colour("#b08a34")];
const DUST = [colour("#eeb37c"), colour("#c97a4a"), colour("#e8a56c")];

/** A top-down texture of the ground, with the scenery's shadows. Its border is plain straw, and extends outward. */
export interface GroundMap {
  readonly pixels: ImageData;
  /** Metres from the centre to each side. */
  readonly reach: number;
}

type Brush = CanvasRenderingContext2D;

export function paintGround(radius: number, casters: readonly ShadowCaster[], side: number): GroundMap {
  const reach = radius + 42;
  const brush = createBrush(side, reach, STRAW);
  const random = seeded(5);
  const between = (min: number, max: number): number => nextBetween(random, min, max);
  const scatter = (
    count: number,
    from: number,
    to: number,
    draw: (x: number, z: number, index: number) => void,
  ): void => {
    for (let index = 0; index < count; index++) {
      const bearing = between(0, TURN);
      const metres = Math.sqrt(between(from * from, to * to));
      draw(Math.sin(bearing) * metres, Math.cos(bearing) * metres, index);
    }
  };

  scatter(260, radius, reach - 7, (x, z, index) => cloud(brush, x, z, between(2, 6.5), PATCHES[index % 4]!, 0.55));
  scatter(26, radius + 3, reach - 10, (x, z) => cloud(brush, x, z, between(1.5, 3.5), EARTH, 0.8));
  scatter(7000, radius, reach - 12, (x, z, index) => dab(brush, x, z, between(0.08, 0.26), TUSSOCKS[index % 2]!, 0.4));
  scatter(260, radius - 0.2, radius + 0.9, (x, z) => dab(brush, x, z, between(0.3, 0.9), EARTH, 0.7));
  dab(brush, 0, 0, radius + 0.3, EARTH, 1);
  scatter(90, 0, radius - 1.5, (x, z, index) => cloud(brush, x, z, between(1, 3), DUST[index % 3]!, 0.45));
  cloud(brush, 0, 0, radius * 0.75, DUST[0]!, 0.6);
  scatter(700, 0, radius, (x, z, index) => dab(brush, x, z, between(0.05, 0.3), DUST[index % 3]!, 0.3));
  // Worn tracks around the arena.
  for (let index = 0; index < 46; index++) {
    const from = between(0, TURN);
    ring(
      brush,
      between(1.5, radius - 0.8),
      from,
      from + between(0.3, 1.3),
      between(0.05, 0.16),
      css(DUST[index % 2]!, 0.35),
    );
  }
  ring(brush, radius - 0.1, 0, TURN, 1.1, css(colour("#b5633c"), 0.35));
  ring(brush, radius - 0.2, 0, TURN, 0.2, css(colour("#fbe6c0"), 0.85));

  brush.resetTransform();
  brush.globalCompositeOperation = "multiply";
  brush.drawImage(paintShade(casters, side, reach), 0, 0);
  return { pixels: brush.getImageData(0, 0, side, side), reach };
}

export function groundColour({ pixels, reach }: GroundMap, at: Vec3): Colour {
  const cell = (metres: number): number =>
    clamp(Math.floor((metres / reach + 1) * 0.5 * pixels.width), 0, pixels.width - 1);
  const index = 4 * (cell(at.z) * pixels.width + cell(at.x));
  return [pixels.data[index]! / 255, pixels.data[index + 1]! / 255, pixels.data[index + 2]! / 255];
}

/** On a separate canvas, so that overlapping shadows are no darker than one. */
function paintShade(casters: readonly ShadowCaster[], side: number, reach: number): HTMLCanvasElement {
  const brush = createBrush(side, reach, WHITE);
  brush.lineCap = "round";
  brush.globalCompositeOperation = "darken";
  for (const { from, to, radius } of casters) {
    const [x, z] = shadowOf(from);
    const [toX, toZ] = shadowOf(to);
    if (Math.max(Math.hypot(x, z), Math.hypot(toX, toZ)) + radius * 1.3 > reach - 2) continue;
    // The higher the caster, the wider its penumbra.
    const blur = 0.03 + to.y * 0.03;
    for (const [widen, depth] of [
      [1, 0.2],
      [0, 0.45],
      [-1, 0.68],
    ] as const) {
      if (radius + widen * blur <= 0) continue;
      brush.strokeStyle = css(mix(WHITE, SHADE, depth));
      brush.lineWidth = 2 * (radius + widen * blur);
      brush.beginPath();
      brush.moveTo(x, z);
      brush.lineTo(toX + 0.01, toZ);
      brush.stroke();
    }
  }
  return brush.canvas;
}

function shadowOf({ x, y, z }: Vec3): [x: number, z: number] {
  const along = Math.max(0, y) / TO_SUN.y;
  return [x - TO_SUN.x * along, z - TO_SUN.z * along];
}

/** A canvas whose units are metres. */
function createBrush(side: number, reach: number, paper: Colour): Brush {
  const canvas = Object.assign(document.createElement("canvas"), { width: side, height: side });
  const brush = canvas.getContext("2d", { willReadFrequently: true })!;
  brush.fillStyle = css(paper);
  brush.fillRect(0, 0, side, side);
  brush.setTransform(side / (2 * reach), 0, 0, side / (2 * reach), side / 2, side / 2);
  return brush;
}

function disc(brush: Brush, x: number, z: number, radius: number, fill: string | CanvasGradient): void {
  brush.fillStyle = fill;
  brush.beginPath();
  brush.arc(x, z, radius, 0, TURN);
  brush.fill();
}

function dab(brush: Brush, x: number, z: number, radius: number, paint: Colour, alpha: number): void {
  disc(brush, x, z, radius, css(paint, alpha));
}

function cloud(brush: Brush, x: number, z: number, radius: number, paint: Colour, alpha: number): void {
  const fade = brush.createRadialGradient(x, z, radius * 0.3, x, z, radius);
  fade.addColorStop(0, css(paint, alpha));
  fade.addColorStop(1, css(paint, 0));
  disc(brush, x, z, radius, fade);
}

function ring(brush: Brush, radius: number, from: number, to: number, width: number, stroke: string): void {
  brush.strokeStyle = stroke;
  brush.lineWidth = width;
  brush.beginPath();
  brush.arc(0, 0, radius, from, to);
  brush.stroke();
}
