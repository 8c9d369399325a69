import { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { Scene } from "@babylonjs/core/scene.js";
import { NEAR_METRES, type Viewpoint } from "../camera/viewpoint.ts";
import { PageError } from "../page-error.ts";
import { DETAIL, type QualityStep } from "./quality.ts";
import { HAZE_AWAY } from "./savanna/daylight.ts";

const FAR_METRES = 1500;
/** An orthographic picture is as large at the lens as at the subject, so it has to see behind the camera too. */
const ORTHOGRAPHIC_DEPTH_METRES = 150;

/** Babylon's input makes the canvas a Tab stop, and throws where the page may not read pads. */
class SceneWithoutInput extends Scene {
  override attachControl(): void {}
}

export interface PictureSize {
  readonly width: number;
  readonly height: number;
}

/** The canvas, Babylon's engine and its camera: everything between a viewpoint and pixels. */
export class Display {
  readonly scene: Scene;
  /** In CSS pixels. */
  width: number;
  height: number;
  contextLost = false;
  drawCalls = 0;
  readonly canvas: HTMLCanvasElement;
  private readonly engine: Engine;
  private readonly camera: TargetCamera;
  private readonly projection = new Matrix();
  private readonly sizes: ResizeObserver;
  readonly isFixed: boolean;

  constructor(canvas: HTMLCanvasElement, smoothEdges: boolean, fixedSize?: PictureSize) {
    try {
      const options = { alpha: false, stencil: false, audioEngine: false, loseContextOnDispose: !!fixedSize };
      this.engine = new Engine(canvas, smoothEdges, options);
    } catch (cause) {
      throw new PageError("noWebGl", "The browser would not start WebGL 2.", cause);
    }
    this.engine.onContextLostObservable.add(() => (this.contextLost = true));
    this.engine.onContextRestoredObservable.add(() => (this.contextLost = false));

    this.scene = new SceneWithoutInput(this.engine);
    this.scene.clearColor = new Color4(...HAZE_AWAY, 1);
    // Otherwise the canvas is black until the first picture.
    this.engine.clear(this.scene.clearColor, true, false);
    // The shaders move the vertices, so a mesh's bounds must not be used for culling.
    this.scene.skipFrustumClipping = true;
    this.camera = new TargetCamera("camera", Vector3.Zero(), this.scene);
    this.camera.rotationQuaternion = new Quaternion();
    this.camera.minZ = NEAR_METRES;
    this.camera.maxZ = FAR_METRES;

    this.canvas = canvas;
    this.isFixed = fixedSize !== undefined;
    this.width = fixedSize?.width ?? Math.max(1, canvas.clientWidth);
    this.height = fixedSize?.height ?? Math.max(1, canvas.clientHeight);
    // Reading the size on each picture would force a layout after every change to the HUD.
    this.sizes = new ResizeObserver(() => {
      this.width = canvas.clientWidth || this.width;
      this.height = canvas.clientHeight || this.height;
    });
    this.sizes.observe(canvas);
  }

  render(view: Viewpoint, step: QualityStep): void {
    if (this.contextLost) return;
    this.resize(step);
    this.aim(view);
    const counter = this.engine._drawCalls;
    counter.fetchNewFrame();
    this.engine.beginFrame();
    this.scene.render();
    this.engine.endFrame();
    this.drawCalls = counter.current;
  }

  /** Draws these meshes alone and unseen, so that the first picture has less to set up. */
  drawUnseen(meshes: readonly AbstractMesh[]): void {
    const { engine, scene } = this;
    if (this.contextLost) return;
    const others = scene.meshes.filter((mesh) => mesh.isVisible && !meshes.includes(mesh));
    for (const mesh of others) mesh.isVisible = false;
    engine.enableScissor(0, 0, 1, 1);
    scene.render();
    engine.disableScissor();
    for (const mesh of others) mesh.isVisible = true;
    engine.clear(scene.clearColor, true, false);
  }

  dispose(): void {
    this.sizes.disconnect();
    this.engine.dispose();
  }

  private resize({ level, scale }: QualityStep): void {
    const affordable = Math.sqrt(DETAIL[level].pixels / (this.width * this.height));
    const ratio = this.isFixed ? 1 : scale * Math.min(devicePixelRatio, affordable);
    const width = Math.max(1, Math.round(this.width * ratio));
    const height = Math.max(1, Math.round(this.height * ratio));
    if (width !== this.canvas.width || height !== this.canvas.height) this.engine.setSize(width, height);
  }

  private aim(view: Viewpoint): void {
    const { camera, projection } = this;
    camera.position.set(view.position.x, view.position.y, view.position.z);
    Quaternion.RotationYawPitchRollToRef(view.yaw, view.pitch, view.roll, camera.rotationQuaternion!);
    camera.upVector.set(view.up.x, view.up.y, view.up.z);
    if (view.orthographic) {
      const height = 2 * view.slope * view.focus;
      Matrix.OrthoLHToRef(height * view.aspect, height, -ORTHOGRAPHIC_DEPTH_METRES, FAR_METRES, projection);
    } else {
      Matrix.PerspectiveFovLHToRef(2 * Math.atan(view.slope), view.aspect, NEAR_METRES, FAR_METRES, projection);
    }
    camera.freezeProjectionMatrix(projection);
  }
}
