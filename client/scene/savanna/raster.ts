import { clamp } from "../../../shared/math/scalar.ts";
import { TURN } from "../../../shared/math/trig.ts";
import type { Vec3 } from "../../../shared/math/vector.ts";
import type { Colour } from "../colour.ts";

/** Takes the index of a pixel, and its middle. */
type PixelVisitor = (at: number, x: number, z: number) => void;

/**
 * A square of RGBA pixels, painted in metres from its centre. It is not a canvas, because a browser that resists
 * fingerprinting answers a canvas's read-back with noise.
 */
export class Raster {
  readonly pixels: Uint8ClampedArray;
  readonly #side: number;
  readonly #reach: number;
  /** A pixel's side. */
  readonly #metres: number;

  constructor(side: number, reach: number, [red, green, blue]: Colour) {
    this.pixels = new Uint8ClampedArray(side * side * 4);
    this.#side = side;
    this.#reach = reach;
    this.#metres = (2 * reach) / side;
    this.pixels.set([red * 255, green * 255, blue * 255, 255]);
    new Uint32Array(this.pixels.buffer).fill(new Uint32Array(this.pixels.buffer)[0]!);
  }

  /** `softness` is the share of the radius over which it fades out. Most of the painting is here, so it calls nothing. */
  disc(x: number, z: number, radius: number, [red, green, blue]: Colour, alpha: number, softness = 0): void {
    const { pixels } = this;
    const edge = Math.max(1, (radius * softness) / this.#metres);
    const outer = radius / this.#metres + 0.5;
    const middleColumn = (x + this.#reach) / this.#metres - 0.5;
    const middleRow = (z + this.#reach) / this.#metres - 0.5;
    const last = this.#side - 1;
    for (let row = Math.max(0, Math.ceil(middleRow - outer)); row <= Math.min(last, middleRow + outer); row++) {
      const down = (row - middleRow) * (row - middleRow);
      const half = Math.sqrt(Math.max(0, outer * outer - down));
      const lastColumn = Math.min(last, middleColumn + half);
      for (let column = Math.max(0, Math.ceil(middleColumn - half)); column <= lastColumn; column++) {
        const inside = outer - Math.sqrt((column - middleColumn) * (column - middleColumn) + down);
        const cover = inside < edge ? (alpha * inside) / edge : alpha;
        const at = 4 * (row * this.#side + column);
        pixels[at]! += (red * 255 - pixels[at]!) * cover;
        pixels[at + 1]! += (green * 255 - pixels[at + 1]!) * cover;
        pixels[at + 2]! += (blue * 255 - pixels[at + 2]!) * cover;
      }
    }
  }

  /** A part of a ring about the centre. */
  arc(radius: number, fromAngle: number, sweep: number, width: number, paint: Colour, alpha: number): void {
    const half = (width + this.#metres) / 2;
    const outer = radius + half;
    this.#visit(-outer, -outer, outer, outer, (at, x, z) => {
      const inside = half - Math.abs(Math.sqrt(x * x + z * z) - radius);
      if (inside <= 0 || (Math.atan2(z, x) - fromAngle + 2 * TURN) % TURN > sweep) return;
      const cover = alpha * Math.min(1, inside / this.#metres);
      paint.forEach(
        (share, channel) => (this.pixels[at + channel]! += (share * 255 - this.pixels[at + channel]!) * cover),
      );
    });
  }

  /** Darkens what is near a line toward `paint`, and no further where two overlap. The edge fades over `blur`. */
  shade({ x, z }: Vec3, { x: toX, z: toZ }: Vec3, radius: number, blur: number, paint: Colour): void {
    const edge = Math.max(this.#metres, blur);
    const outer = radius + edge / 2;
    const [alongX, alongZ] = [toX - x, toZ - z];
    const squared = alongX * alongX + alongZ * alongZ || 1;
    const [left, top] = [Math.min(x, toX) - outer, Math.min(z, toZ) - outer];
    this.#visit(left, top, Math.max(x, toX) + outer, Math.max(z, toZ) + outer, (at, atX, atZ) => {
      const share = clamp(((atX - x) * alongX + (atZ - z) * alongZ) / squared, 0, 1);
      const offX = atX - x - alongX * share;
      const offZ = atZ - z - alongZ * share;
      const depth = Math.min(1, (outer - Math.sqrt(offX * offX + offZ * offZ)) / edge);
      for (let channel = 0; depth > 0 && channel < 3; channel++) {
        this.pixels[at + channel] = Math.min(this.pixels[at + channel]!, 255 * (1 - depth * (1 - paint[channel]!)));
      }
    });
  }

  multiply({ pixels: by }: Raster): void {
    for (let at = 0; at < by.length; at++) if (by[at]! < 255) this.pixels[at]! *= by[at]! / 255;
  }

  #visit(left: number, top: number, right: number, bottom: number, paint: PixelVisitor): void {
    const cell = (metres: number): number =>
      clamp(Math.floor((metres + this.#reach) / this.#metres), 0, this.#side - 1);
    const [firstColumn, lastColumn, lastRow] = [cell(left), cell(right), cell(bottom)];
    for (let row = cell(top); row <= lastRow; row++) {
      const z = (row + 0.5) * this.#metres - this.#reach;
      for (let column = firstColumn; column <= lastColumn; column++) {
        paint(4 * (row * this.#side + column), (column + 0.5) * this.#metres - this.#reach, z);
      }
    }
  }
}
