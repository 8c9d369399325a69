import { addScaled, dot, subtract, vec3, type Vec3 } from "../../../shared/math/vector.ts";
import { NEAR_METRES, type Spot } from "../../camera/viewpoint.ts";
import type { GameScene } from "../../scene/game-scene.ts";

interface Ink {
  readonly colour: string;
  readonly width?: number;
  readonly dashed?: boolean;
  /** The opacity of a closed shape's inside. */
  readonly fill?: number;
}

const CIRCLE = Array.from(
  { length: 20 },
  (_, at) => [Math.cos((at * Math.PI) / 10), Math.sin((at * Math.PI) / 10)] as const,
);
/** Under every line, so that it reads against sky and grass alike. */
const SHADOW = "rgb(20 12 8 / 55%)";

/** Draws world-space shapes on a 2D canvas over the picture, where nothing can hide them. */
export class Pen {
  readonly #context: CanvasRenderingContext2D;
  readonly #scene: GameScene;

  constructor(canvas: HTMLCanvasElement, scene: GameScene) {
    this.#context = canvas.getContext("2d")!;
    this.#scene = scene;
  }

  clear(): void {
    const context = this.#context;
    const { canvas } = context;
    const width = Math.round(canvas.clientWidth * devicePixelRatio);
    const height = Math.round(canvas.clientHeight * devicePixelRatio);
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    context.reset();
    context.scale(devicePixelRatio, devicePixelRatio);
    context.lineJoin = context.lineCap = "round";
    context.font = "700 12px ui-monospace, monospace";
  }

  line(points: readonly Vec3[], ink: Ink): void {
    this.#trace(this.#spots(points), ink);
  }

  /** The outline of all that lies within `radius` metres of the hull of `core`. */
  solid(core: readonly Vec3[], radius: number, ink: Ink): void {
    const { right, up } = this.#scene.viewpoint;
    const rim = core.flatMap((centre) =>
      CIRCLE.map(([x, y]) => addScaled(vec3(), addScaled(vec3(), centre, right, x * radius), up, y * radius)),
    );
    this.#trace(closedHull(this.#spots(rim)), ink);
  }

  dot(point: Vec3, px: number, colour: string): void {
    const [at] = this.#spots([point]);
    if (at) this.#trace([at, { x: at.x + 0.01, y: at.y }], { colour, width: px * 2 });
  }

  label(point: Vec3, text: string, colour: string): void {
    const [at] = this.#spots([point]);
    if (!at) return;
    const context = this.#context;
    context.fillStyle = "rgb(20 12 8 / 80%)";
    context.fillRect(at.x + 8, at.y - 22, context.measureText(text).width + 10, 18);
    context.fillStyle = colour;
    context.fillText(text, at.x + 13, at.y - 9);
  }

  /** Empty if any point is behind the camera. */
  #spots(points: readonly Vec3[]): Spot[] {
    const { position, forward } = this.#scene.viewpoint;
    if (points.some((point) => dot(subtract(vec3(), point, position), forward) < NEAR_METRES)) return [];
    return points.map((point) => ({ ...this.#scene.project(point) }));
  }

  #trace(spots: readonly Spot[], { colour, width = 1.25, dashed, fill }: Ink): void {
    const context = this.#context;
    context.beginPath();
    for (const { x, y } of spots) context.lineTo(x, y);
    if (fill) {
      context.globalAlpha = fill;
      context.fillStyle = colour;
      context.fill();
      context.globalAlpha = 1;
    }
    context.setLineDash(dashed ? [4, 6] : []);
    for (const [style, extra] of [[SHADOW, 1.5] as const, [colour, 0] as const]) {
      context.strokeStyle = style;
      context.lineWidth = width + extra;
      context.stroke();
    }
  }
}

/** By monotone chain. It ends where it began. */
function closedHull(spots: readonly Spot[]): Spot[] {
  const chain = (sorted: readonly Spot[]): Spot[] => {
    const kept: Spot[] = [];
    for (const c of sorted) {
      while (kept.length > 1) {
        const [a, b] = kept.slice(-2) as [Spot, Spot];
        if ((b.x - a.x) * (c.y - a.y) > (b.y - a.y) * (c.x - a.x)) break;
        kept.pop();
      }
      kept.push(c);
    }
    return kept;
  };
  const sorted = spots.toSorted((a, b) => a.x - b.x || a.y - b.y);
  return [...chain(sorted), ...chain(sorted.toReversed())];
}
