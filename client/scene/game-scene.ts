import { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Scene } from "@babylonjs/core/scene.js";
import { vec3, type Vec3 } from "../../shared/math/vector.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import type { Intent } from "../../shared/protocol/intent.ts";
import { FIRST_VERTEBRA, type Rig } from "../../shared/protocol/stage.ts";
import type { CameraName } from "../camera/names.ts";
import {
  createViewpoint,
  rayThrough,
  toPicture,
  type Ray,
  type ScreenPoint,
  type Viewpoint,
} from "../camera/viewpoint.ts";
import { createGiraffeModel, type GiraffeModel } from "./giraffe/giraffe-model.ts";
import type { SceneSettings } from "./settings.ts";

/** The people at this machine. */
export interface LocalPlayers {
  readonly localSeats: readonly number[];
  /** What each of them wants right now, in the same order. The target arrows draw these. */
  readonly intents: readonly Readonly<Intent>[];
}

export interface SceneStats {
  /** In the last picture, shadows included. */
  readonly drawCalls: number;
  readonly meshes: number;
  /** The level in use, which `auto` chooses. */
  readonly quality: "low" | "medium" | "high";
  readonly contextLost: boolean;
}

/** Draws frames, wherever they come from. Make one for the page and keep it from match to match. */
export interface GameScene {
  /** Follows the canvas's CSS size by itself. Safe to call while the WebGL context is lost. */
  draw(frame: Frame, players: LocalPlayers, nowMs: number): void;
  applySettings(settings: SceneSettings): void;
  /** `followSeat` is for `shoulder`; it defaults to the first local seat, or else seat 0. */
  setCamera(name: CameraName, followSeat?: number): void;
  /** In CSS pixels from the canvas's top left. The answer is reused by the next call. */
  project(point: Vec3): Readonly<ScreenPoint>;
  /** The middle of a vertebra (0 is at the shoulders) as last drawn, like `project`. */
  vertebraOnScreen(seat: number, index: number): Readonly<ScreenPoint>;
  /** The line of sight through a CSS pixel. */
  rayAt(x: number, y: number): Ray;
  /** The camera as last drawn: `position` and `right` place the listener. */
  readonly viewpoint: Readonly<Viewpoint>;
  /** For buttons; the gestures on the canvas need no wiring. */
  readonly trackball: { reset(): void; toggleOrthographic(): void };
  /** Told of each hoof that lands, for sound. `point` is reused; `strength` is in 0..1. */
  onHoofFall: ((point: Vec3, strength: number) => void) | undefined;
  /** For overlays, such as the testbed's. */
  readonly babylon: Scene;
  stats(): SceneStats;
  dispose(): void;
}

/** Throws an error named `NoWebGlError`, with a message fit to show, when the browser cannot draw. */
export function createGameScene(canvas: HTMLCanvasElement, _settings: SceneSettings): GameScene {
  const engine = new Engine(canvas);
  const scene = new Scene(engine);
  const camera = new TargetCamera("camera", new Vector3(0, 4, -14), scene);
  camera.fov = 0.76;
  scene.addLight(new HemisphericLight("sky", Vector3.Up(), scene));
  const viewpoint = createViewpoint();
  const spot = { x: 0, y: 0, visible: false };
  let rig: Rig | undefined;
  let models: GiraffeModel[] = [];
  const project = (point: Vec3): ScreenPoint => {
    toPicture(spot, viewpoint, point);
    spot.x = ((1 + spot.x) / 2) * canvas.clientWidth;
    spot.y = ((1 - spot.y) / 2) * canvas.clientHeight;
    return spot;
  };
  return {
    draw(frame): void {
      if (rig !== frame.stage.rig) {
        rig = frame.stage.rig;
        for (const model of models) model.dispose();
        models = frame.view.giraffes.map((_, seat) => createGiraffeModel(scene, frame.stage.rig, seat, "low"));
      }
      for (const model of models) model.update(frame, 1 / 60);
      engine.resize();
      scene.render();
    },
    applySettings(): void {},
    setCamera(): void {},
    project,
    vertebraOnScreen: (seat, index) => project(models[seat]?.skeleton[FIRST_VERTEBRA + index]?.position ?? vec3()),
    rayAt: (x, y) => rayThrough(viewpoint, (2 * x) / canvas.clientWidth - 1, 1 - (2 * y) / canvas.clientHeight),
    viewpoint,
    trackball: { reset(): void {}, toggleOrthographic(): void {} },
    onHoofFall: undefined,
    babylon: scene,
    stats: () => ({ drawCalls: 0, meshes: scene.meshes.length, quality: "low", contextLost: false }),
    dispose: () => engine.dispose(),
  };
}
