import { clamp } from "../../shared/math/scalar.ts";
import { addScaled, scale, vec3, type Vec3 } from "../../shared/math/vector.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import type { Cheer } from "../../shared/protocol/party.ts";
import { FIRST_VERTEBRA } from "../../shared/protocol/stage.ts";
import { CameraSwitcher, type CameraName } from "../camera/camera-switcher.ts";
import { followClearArea } from "../camera/clear-area.ts";
import { WHOLE_PICTURE } from "../camera/framing.ts";
import { listenForGestures } from "../camera/gestures.ts";
import type { CameraSubjects } from "../camera/shot.ts";
import { rayThrough, toPicture, type Ray, type ScreenPoint, type Viewpoint } from "../camera/viewpoint.ts";
import { nextTask } from "../next-task.ts";
import { probeDevice } from "./device.ts";
import { Display, type PictureSize } from "./display.ts";
import { Effects, type LocalPlayers } from "./effects/effects.ts";
import { REACTIONS } from "./effects/reactions.ts";
import type { HoofFall } from "./giraffe/motion/animator.ts";
import { MatchClock } from "./match-clock.ts";
import { DETAIL, QualityGovernor, type QualityLevel } from "./quality.ts";
import { Scenery } from "./scenery.ts";
import type { SceneSettings } from "./settings.ts";

/** Nothing is drawn while the frame's stage is `baking`, or the WebGL context is `lost`. */
export type PictureState = "drawn" | "baking" | "lost";

export interface SceneStats {
  /** In the last picture, shadows included. */
  readonly drawCalls: number;
  readonly meshes: number;
  readonly materials: number;
  readonly textures: number;
  /** The level in use, which `auto` chooses. */
  readonly quality: QualityLevel;
  readonly contextLost: boolean;
  /** The stage is baked and every shader has compiled, so the next picture will be complete. */
  readonly ready: boolean;
  /** No finer version of the stage is on its way. */
  readonly settled: boolean;
  /** The camera used for the last picture, which may be a fallback for the chosen one. */
  readonly camera: CameraName | undefined;
}

const middle = vec3();

/**
 * Rejects with the PageError `noWebGl` when the browser cannot draw. With `fixedSize` it
 * draws that many pixels however long they take, on a canvas that need not be in the page.
 */
export async function createGameScene(
  canvas: HTMLCanvasElement,
  settings: SceneSettings,
  fixedSize?: PictureSize,
): Promise<GameScene> {
  // Antialiasing costs a GPU next to nothing, but doubles the work of software WebGL.
  const smoothEdges = !probeDevice().software || ["medium", "high"].includes(settings.quality);
  const display = new Display(canvas, smoothEdges, fixedSize);
  await nextTask();
  return new GameScene(display, settings);
}

/** Draws frames, wherever they come from. Make one for the page and keep it from match to match. */
export class GameScene {
  readonly #switcher = new CameraSwitcher();
  /** The camera as last drawn: `position` and `right` place the listener. */
  readonly viewpoint: Readonly<Viewpoint> = this.#switcher.viewpoint;
  /** For buttons; the gestures on the canvas need no wiring. */
  readonly trackball = this.#switcher.trackball;
  /** The part of the picture that the HUD leaves uncovered. Every camera but the trackball keeps heads in it. */
  clearArea = WHOLE_PICTURE;
  readonly canvas: HTMLCanvasElement;
  /** For sound. */
  onHoofFall: HoofFall | undefined;
  readonly #display: Display;
  readonly #effects: Effects;
  readonly #scenery: Scenery;
  readonly #clock = new MatchClock();
  readonly #spot: ScreenPoint = { x: 0, y: 0, visible: false };
  readonly #clear = { ...WHOLE_PICTURE };
  readonly #shake = (strength: number): void => this.#switcher.shake(strength);
  #settings: SceneSettings;
  #governor: QualityGovernor;
  #gestures: AbortController | undefined;
  #followSeat: number | undefined;
  #subjects: CameraSubjects | undefined;
  #isShowing = false;

  constructor(display: Display, settings: SceneSettings) {
    this.#display = display;
    this.canvas = display.canvas;
    this.#settings = settings;
    this.#governor = new QualityGovernor(settings.quality, probeDevice());
    this.#effects = new Effects(display.scene, this.viewpoint);
    this.#scenery = new Scenery(display.scene, this.viewpoint, (point, strength) => {
      this.#effects.kickUpDust(point, strength);
      this.onHoofFall?.(point, strength);
    });
  }

  /** Follows the canvas's CSS size by itself. */
  draw(frame: Frame, players: LocalPlayers, nowMs: number): PictureState {
    const clock = this.#clock;
    const display = this.#display;
    const switcher = this.#switcher;
    const scenery = this.#scenery;
    const { particles } = this.#effects;
    const { blood, reducedMotion } = this.#settings;
    clock.advance(frame, nowMs);
    // The backdrop's frame rate is capped on purpose, so it must not lower the quality.
    const isTimed = !display.contextLost && !display.isFixed && switcher.chosen !== "backdrop";
    if (isTimed) this.#governor.observe(clock.intervalMs);
    if (clock.jumped) {
      particles.clear();
      switcher.cut();
    }
    const detail = DETAIL[this.#governor.step.level];
    this.#isShowing = scenery.pose(frame, detail, blood, clock.matchSeconds);
    if (!this.#isShowing) return "baking";
    if (!reducedMotion) scenery.uniforms.seconds += clock.matchSeconds;

    const subjects = (this.#subjects ??= { frame, skeletons: [], seat: 0, reducedMotion, clear: this.#clear });
    subjects.frame = frame;
    subjects.skeletons = scenery.skeletons;
    subjects.seat = clamp(this.#followSeat ?? players.localSeats[0] ?? 0, 0, subjects.skeletons.length - 1);
    subjects.reducedMotion = reducedMotion;
    for (let index = 0; index < frame.events.length; index++) {
      const event = frame.events[index]!;
      REACTIONS[event.kind](event, { particles, subjects, blood, shake: this.#shake });
    }

    const aspect = display.width / display.height;
    followClearArea(this.#clear, this.clearArea, aspect === this.viewpoint.aspect ? clock.realSeconds : Infinity);
    switcher.film(subjects, players.localSeats.length, aspect, clock.realSeconds);
    scenery.savanna?.update(subjects, this.viewpoint, switcher.justCut ? Infinity : clock.realSeconds);
    this.#effects.drawForPlayers(subjects, players);
    this.#effects.draw(subjects, detail, scenery.uniforms.seconds, clock.matchSeconds);
    display.render(this.viewpoint, this.#governor.step);
    return display.contextLost ? "lost" : "drawn";
  }

  /** Resolves once a first picture of the frame's stage can be drawn. */
  prepare(frame: Frame): Promise<void> {
    const detail = DETAIL[this.#governor.step.level];
    return this.#scenery.prepare(frame, detail, (meshes) => this.#display.drawUnseen(meshes));
  }

  applySettings(next: SceneSettings): void {
    if (next.quality !== this.#settings.quality) this.#governor = new QualityGovernor(next.quality, probeDevice());
    this.#settings = next;
  }

  /** `followSeat` is for `shoulder`; it defaults to the first local seat, or else seat 0. */
  setCamera(name: CameraName, followSeat?: number): void {
    if (name === this.#switcher.chosen && followSeat === this.#followSeat) return;
    this.#switcher.chosen = name;
    this.#followSeat = followSeat;
    this.#switcher.cut();
    this.#gestures?.abort();
    this.#gestures = name === "trackball" ? new AbortController() : undefined;
    if (this.#gestures) listenForGestures(this.canvas, this.trackball, this.#gestures.signal);
  }

  /** Has a giraffe act a cheer or a taunt. */
  act(seat: number, cheer: Cheer): void {
    const model = this.#scenery.models[seat];
    if (model) model.animator.act = { cheer, seconds: 0 };
  }

  /** In CSS pixels from the canvas's top left. The answer is reused by the next call. */
  project(point: Vec3): Readonly<ScreenPoint> {
    const spot = toPicture(this.#spot, this.viewpoint, point);
    spot.x = ((1 + spot.x) / 2) * this.#display.width;
    spot.y = ((1 - spot.y) / 2) * this.#display.height;
    return spot;
  }

  /** The middle of a vertebra (0 is at the shoulders) as last drawn, like `project`. */
  vertebraOnScreen(seat: number, index: number): Readonly<ScreenPoint> {
    const from = this.#scenery.skeletons[seat]?.[FIRST_VERTEBRA + index];
    const to = this.#scenery.skeletons[seat]?.[FIRST_VERTEBRA + index + 1];
    if (from && to) return this.project(scale(middle, addScaled(middle, from.position, to.position, 1), 0.5));
    this.#spot.visible = false;
    return this.#spot;
  }

  /** The line of sight through a CSS pixel. */
  rayAt(x: number, y: number): Ray {
    return rayThrough(this.viewpoint, (2 * x) / this.#display.width - 1, 1 - (2 * y) / this.#display.height);
  }

  stats(): SceneStats {
    const { scene, drawCalls, contextLost } = this.#display;
    return {
      drawCalls,
      meshes: scene.meshes.length,
      materials: scene.materials.length,
      textures: scene.textures.length,
      quality: this.#governor.step.level,
      contextLost,
      ready: this.#isShowing && !contextLost && scene.isReady(),
      settled: this.#scenery.isSettled,
      camera: this.#switcher.active,
    };
  }

  dispose(): void {
    this.#gestures?.abort();
    this.#display.dispose();
  }
}
