import type { Scene } from "@babylonjs/core/scene.js";
import { clamp } from "../../shared/math/scalar.ts";
import { addScaled, scale, vec3, type Vec3 } from "../../shared/math/vector.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import type { Cheer } from "../../shared/protocol/party.ts";
import { FIRST_VERTEBRA } from "../../shared/protocol/stage.ts";
import { CameraSwitcher, type CameraName } from "../camera/camera-switcher.ts";
import { followClearArea } from "../camera/clear-area.ts";
import { WHOLE_PICTURE } from "../camera/framing.ts";
import { listenForGestures } from "../camera/gestures.ts";
import type { CameraSubjects, SafeArea } from "../camera/shot.ts";
import type { Trackball } from "../camera/trackball.ts";
import { rayThrough, toPicture, type Ray, type ScreenPoint, type Viewpoint } from "../camera/viewpoint.ts";
import { nextTask } from "../next-task.ts";
import { Display, type PictureSize } from "./display.ts";
import { Effects, type LocalPlayers } from "./effects/effects.ts";
import { REACTIONS } from "./effects/reactions.ts";
import { MatchClock } from "./match-clock.ts";
import { DETAIL, QualityGovernor, type QualityLevel } from "./quality.ts";
import { Scenery } from "./scenery.ts";
import type { SceneSettings } from "./settings.ts";

export type { LocalPlayers };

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

/** Draws frames, wherever they come from. Make one for the page and keep it from match to match. */
export interface GameScene {
  /** Follows the canvas's CSS size by itself. */
  draw(frame: Frame, players: LocalPlayers, nowMs: number): PictureState;
  /** Resolves once a first picture of the frame's stage can be drawn. */
  prepare(frame: Frame): Promise<void>;
  applySettings(settings: SceneSettings): void;
  /** `followSeat` is for `shoulder`; it defaults to the first local seat, or else seat 0. */
  setCamera(name: CameraName, followSeat?: number): void;
  /** Has a giraffe act a cheer or a taunt. */
  act(seat: number, cheer: Cheer): void;
  /** The part of the picture that the HUD leaves uncovered. Every camera but the trackball keeps heads in it. */
  clearArea: SafeArea;
  /** In CSS pixels from the canvas's top left. The answer is reused by the next call. */
  project(point: Vec3): Readonly<ScreenPoint>;
  /** The middle of a vertebra (0 is at the shoulders) as last drawn, like `project`. */
  vertebraOnScreen(seat: number, index: number): Readonly<ScreenPoint>;
  /** The line of sight through a CSS pixel. */
  rayAt(x: number, y: number): Ray;
  /** The camera as last drawn: `position` and `right` place the listener. */
  readonly viewpoint: Readonly<Viewpoint>;
  /** For buttons; the gestures on the canvas need no wiring. */
  readonly trackball: Pick<Trackball, "reset" | "toggleOrthographic" | "lookAt">;
  /** Called when a hoof lands, for sound. `point` is reused; `strength` is in 0..1. */
  onHoofFall: ((point: Vec3, strength: number) => void) | undefined;
  /** For overlays, such as the testbed's. */
  readonly babylon: Scene;
  stats(): SceneStats;
  dispose(): void;
}

/**
 * Rejects with the PageError `noWebGl` when the browser cannot draw. With `fixedSize` it
 * draws that many pixels however long they take, on a canvas that need not be in the page.
 */
export async function createGameScene(
  canvas: HTMLCanvasElement,
  firstSettings: SceneSettings,
  fixedSize?: PictureSize,
): Promise<GameScene> {
  let settings = firstSettings;
  // Antialiasing costs a GPU next to nothing, but doubles the work of software WebGL.
  const display = new Display(
    canvas,
    ({ software }) => !software || ["medium", "high"].includes(settings.quality),
    fixedSize,
  );
  await nextTask();
  const switcher = new CameraSwitcher();
  const { viewpoint } = switcher;
  const effects = new Effects(display.scene, viewpoint);
  const scenery = new Scenery(display.scene, viewpoint, (point, strength) => {
    effects.kickUpDust(point, strength);
    gameScene.onHoofFall?.(point, strength);
  });
  const clock = new MatchClock();
  const shake = (strength: number): void => switcher.shake(strength);
  const spot = { x: 0, y: 0, visible: false };
  const middle = vec3();
  const clear = { ...WHOLE_PICTURE };
  let governor = new QualityGovernor(settings.quality, display.device);
  let gestures: AbortController | undefined;
  let followSeat: number | undefined;
  let subjects: CameraSubjects | undefined;
  let isShowing = false;

  function draw(frame: Frame, players: LocalPlayers, nowMs: number): PictureState {
    clock.advance(frame, nowMs);
    // The backdrop's frame rate is capped on purpose, so it must not lower the quality.
    if (!display.contextLost && !fixedSize && switcher.chosen !== "backdrop") governor.observe(clock.intervalMs);
    if (clock.jumped) {
      effects.particles.clear();
      switcher.cut();
    }
    const detail = DETAIL[governor.step.level];
    isShowing = scenery.pose(frame, detail, settings.blood, clock.matchSeconds);
    if (!isShowing) return "baking";
    if (!settings.reducedMotion) scenery.uniforms.seconds += clock.matchSeconds;

    subjects ??= { frame, skeletons: [], seat: 0, reducedMotion: false, clear };
    subjects.frame = frame;
    subjects.skeletons = scenery.skeletons;
    subjects.seat = clamp(followSeat ?? players.localSeats[0] ?? 0, 0, subjects.skeletons.length - 1);
    subjects.reducedMotion = settings.reducedMotion;
    for (let index = 0; index < frame.events.length; index++) {
      const event = frame.events[index]!;
      REACTIONS[event.kind](event, { particles: effects.particles, subjects, blood: settings.blood, shake });
    }
    const aspect = display.width / display.height;
    followClearArea(clear, gameScene.clearArea, aspect === viewpoint.aspect ? clock.realSeconds : Infinity);
    switcher.film(subjects, players.localSeats.length, aspect, clock.realSeconds);
    scenery.updateLand(subjects, switcher.justCut ? Infinity : clock.realSeconds);
    effects.drawForPlayers(subjects, players);
    effects.draw(subjects, detail, scenery.uniforms.seconds, clock.matchSeconds);
    display.render(viewpoint, governor.step);
    return display.contextLost ? "lost" : "drawn";
  }

  function project(point: Vec3): ScreenPoint {
    toPicture(spot, viewpoint, point);
    spot.x = ((1 + spot.x) / 2) * display.width;
    spot.y = ((1 - spot.y) / 2) * display.height;
    return spot;
  }

  const gameScene: GameScene = {
    draw,
    prepare: (frame) => scenery.prepare(frame, DETAIL[governor.step.level], (meshes) => display.drawUnseen(meshes)),
    project,
    viewpoint,
    trackball: switcher.trackball,
    babylon: display.scene,
    onHoofFall: undefined,
    clearArea: WHOLE_PICTURE,
    applySettings(next): void {
      if (next.quality !== settings.quality) governor = new QualityGovernor(next.quality, display.device);
      settings = next;
    },
    setCamera(name, seat): void {
      if (name === switcher.chosen && seat === followSeat) return;
      switcher.chosen = name;
      followSeat = seat;
      switcher.cut();
      gestures?.abort();
      gestures = name === "trackball" ? new AbortController() : undefined;
      if (gestures) listenForGestures(canvas, switcher.trackball, gestures.signal);
    },
    act: (seat, cheer) => scenery.act(seat, cheer),
    vertebraOnScreen(seat, index): ScreenPoint {
      const from = scenery.skeletons[seat]?.[FIRST_VERTEBRA + index];
      const to = scenery.skeletons[seat]?.[FIRST_VERTEBRA + index + 1];
      if (from && to) return project(scale(middle, addScaled(middle, from.position, to.position, 1), 0.5));
      spot.visible = false;
      return spot;
    },
    rayAt: (x, y) => rayThrough(viewpoint, (2 * x) / display.width - 1, 1 - (2 * y) / display.height),
    stats: () => ({
      drawCalls: display.drawCalls,
      meshes: display.scene.meshes.length,
      materials: display.scene.materials.length,
      textures: display.scene.textures.length,
      quality: governor.step.level,
      contextLost: display.contextLost,
      ready: isShowing && !display.contextLost && display.scene.isReady(),
      settled: scenery.isSettled,
      camera: switcher.active,
    }),
    dispose(): void {
      gestures?.abort();
      display.dispose();
    },
  };
  return gameScene;
}
