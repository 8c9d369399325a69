import type { Quality } from "./settings.ts";

export type QualityLevel = Exclude<Quality, "auto">;

export type GiraffeDetail = "low" | "high";

export interface Detail {
  /** The most pixels in a picture; a larger canvas is drawn smaller and stretched. */
  readonly pixels: number;
  /** The shadow map's side. At 0, giraffes' shadows are drawn as flat shapes instead. */
  readonly shadowMap: number;
  /** The side of the painted ground. */
  readonly groundMap: number;
  /** Scales how much grass, foliage and dust there is. */
  readonly density: number;
  readonly giraffe: GiraffeDetail;
}

export const DETAIL: Readonly<Record<QualityLevel, Detail>> = {
  low: { pixels: 1280 * 720, shadowMap: 0, groundMap: 1024, density: 0.2, giraffe: "low" },
  medium: { pixels: 1920 * 1080, shadowMap: 1024, groundMap: 1024, density: 0.55, giraffe: "high" },
  high: { pixels: 2880 * 1800, shadowMap: 2048, groundMap: 2048, density: 1, giraffe: "high" },
};

export interface DeviceHints {
  /** WebGL runs on the CPU. */
  readonly software: boolean;
  readonly handheld: boolean;
}

export interface QualityStep {
  readonly level: QualityLevel;
  /** Of the picture's width and height. */
  readonly scale: number;
}

const LADDER: readonly QualityStep[] = [
  { level: "high", scale: 1 },
  { level: "high", scale: 0.75 },
  { level: "medium", scale: 1 },
  { level: "medium", scale: 0.75 },
  { level: "low", scale: 1 },
  { level: "low", scale: 0.8 },
  { level: "low", scale: 0.65 },
];

const WINDOW_MS = 2000;
/** Under about 42 pictures a second. */
const SLOW_MS = 24;
/** Longer than this is a hidden tab or a load, not a slow picture. */
const STALL_MS = 1000;

/**
 * Chooses the level and resolution. `auto` may lower both; a chosen level lowers only the resolution. If the lowest
 * step is no faster than the highest, drawing was not the limit (a 30 Hz power-saving mode, say), so it goes back up
 * and stays.
 */
export class QualityGovernor {
  private readonly steps: readonly QualityStep[];
  private index = 0;
  private settled = false;
  private topMs = 0;
  private window = { ms: 0, pictures: 0, slow: 0 };
  private slowWindows = 0;

  constructor(quality: Quality, device: DeviceHints) {
    const guess = device.software ? "low" : device.handheld ? "medium" : "high";
    this.steps =
      quality === "auto"
        ? LADDER.slice(LADDER.findIndex(({ level }) => level === guess))
        : LADDER.filter(({ level, scale }) => level === quality && (scale === 1 || level === "low"));
  }

  get step(): QualityStep {
    return this.steps[this.index]!;
  }

  /** Takes the time between two pictures. */
  observe(intervalMs: number): void {
    if (this.settled || intervalMs > STALL_MS) return;
    const { window } = this;
    window.ms += intervalMs;
    window.pictures++;
    if (intervalMs > SLOW_MS) window.slow++;
    if (window.ms < WINDOW_MS) return;
    const meanMs = window.ms / window.pictures;
    this.slowWindows = window.slow * 2 > window.pictures ? this.slowWindows + 1 : 0;
    window.ms = window.pictures = window.slow = 0;
    // One slow window may be shaders compiling, or the last step's rebuilding.
    if (this.slowWindows < 2) return;
    this.slowWindows = 0;
    if (this.index === 0) this.topMs = meanMs;
    if (this.index < this.steps.length - 1) {
      this.index++;
      return;
    }
    this.settled = true;
    if (meanMs > this.topMs * 0.9) this.index = 0;
  }
}
