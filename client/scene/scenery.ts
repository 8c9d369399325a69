import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Frame } from "../../shared/protocol/frame.ts";
import type { Skeleton } from "../../shared/protocol/pose.ts";
import { measurementsOf, type Stage } from "../../shared/protocol/stage.ts";
import type { Viewpoint } from "../camera/viewpoint.ts";
import { nextTask } from "../next-task.ts";
import { bakeStage, type BakedStage } from "./baking/baker.ts";
import { GiraffeModel } from "./giraffe/giraffe-model.ts";
import type { HoofFall } from "./giraffe/motion/animator.ts";
import type { Detail } from "./quality.ts";
import type { SceneryUniforms } from "./savanna/materials.ts";
import { Savanna } from "./savanna/savanna.ts";

/** What the scenery is asked to show. */
interface BuildRequest {
  readonly stage: Stage;
  readonly seats: number;
  readonly detail: Detail;
  /** With coarse giraffes, which are quick to bake. */
  readonly isDraft: boolean;
}

/** The land and the giraffes on it. Both are baked in the background, and only when a measurement changes. */
export class Scenery {
  /** By seat, as last posed. */
  skeletons: readonly Skeleton[] = [];
  readonly uniforms: SceneryUniforms;
  private readonly scene: Scene;
  private readonly onHoofFall: HoofFall;
  savanna: Savanna | undefined;
  models: readonly GiraffeModel[] = [];
  private built: BuildRequest | undefined;
  private building: Promise<void> | undefined;
  private failure: { readonly error: unknown } | undefined;

  constructor(scene: Scene, view: Viewpoint, onHoofFall: HoofFall) {
    this.scene = scene;
    this.uniforms = { view, seconds: 0 };
    this.onHoofFall = onHoofFall;
  }

  /** False while something is being baked. */
  get isSettled(): boolean {
    return this.building === undefined;
  }

  /** Builds a draft, and runs the first picture's cold code in parts. Call it before `pose`, if at all. */
  async prepare(frame: Frame, detail: Detail, drawUnseen: (meshes: readonly AbstractMesh[]) => void): Promise<void> {
    const { stage, view } = frame;
    await this.build({ stage, seats: view.giraffes.length, detail, isDraft: detail.giraffe !== "low" });
    await inTasks(this.scene, [
      () => this.models.forEach((model) => model.update(frame, true, 0)),
      () => drawUnseen([]),
      ...oneMeshPerMaterial(this.scene).map((mesh) => () => drawUnseen([mesh])),
    ]);
  }

  /** False if it cannot show this frame yet. Until a new level of detail or a new rig is baked, the old one serves. */
  pose(frame: Frame, detail: Detail, blood: boolean, dtSeconds: number): boolean {
    if (this.needsBuilding(frame, detail) && !this.canStandIn(frame)) return false;
    for (let seat = 0; seat < this.models.length; seat++) this.models[seat]!.update(frame, blood, dtSeconds);
    return true;
  }

  /** Starts whatever building is needed, and throws what the last one threw. */
  private needsBuilding({ stage, view }: Frame, detail: Detail): boolean {
    if (this.failure) throw this.failure.error;
    const { built } = this;
    const seats = view.giraffes.length;
    const isAlike = built?.detail === detail && built.seats === seats && !built.isDraft;
    if (isAlike && built.stage === stage) return false;
    if (isAlike && equal(built.stage, stage)) {
      this.built = { ...built, stage };
      return false;
    }
    this.building ??= this.build({ stage, seats, detail, isDraft: false })
      .catch((error: unknown) => void (this.failure = { error }))
      .finally(() => (this.building = undefined));
    return true;
  }

  private canStandIn({ stage, view }: Frame): boolean {
    const { built } = this;
    if (built?.seats !== view.giraffes.length) return false;
    return built.stage === stage || equal(built.stage.arena, stage.arena);
  }

  /** In several tasks, so that a slow phone goes on answering. Nothing is drawn between them. */
  private async build(request: BuildRequest): Promise<void> {
    const { stage, seats, detail, isDraft } = request;
    const baked = await bakeStage(stage, seats, detail, isDraft);
    const { scene } = this;
    const old = this.built?.detail === detail ? this.built : undefined;
    this.built = undefined;
    const isSameLand = equal(stage.arena, old?.stage.arena);
    const steps = [
      () => {
        if (isSameLand) return;
        this.savanna?.dispose();
        this.savanna = new Savanna(scene, stage.arena, baked.land, detail, this.uniforms);
      },
      // Their materials hold the land's shadow map.
      () => this.placeGiraffes(baked, isSameLand && equal(stage.rig, old?.stage.rig) && !old?.isDraft, detail),
    ];
    await inTasks(scene, steps);
    // The first picture would otherwise prepare every shader at once.
    await inTasks(
      scene,
      oneMeshPerMaterial(scene).map((mesh) => () => mesh.isReady(true)),
    );
    this.built = request;
  }

  private placeGiraffes({ shape, patches }: BakedStage, canKeep: boolean, detail: Detail): void {
    const kept = canKeep ? this.models.slice(0, patches.length) : [];
    for (const model of this.models.slice(kept.length)) model.dispose();
    const shadows = this.savanna?.shadows;
    this.models = patches.map(
      (own, seat) => kept[seat] ?? new GiraffeModel(this.scene, shape, own, seat, detail.giraffe, shadows),
    );
    for (const { animator } of this.models) animator.onHoofFall = this.onHoofFall;
    shadows?.castBy(this.models);
    this.skeletons = this.models.map(({ animator }) => animator.skeleton);
  }
}

function oneMeshPerMaterial({ meshes }: Scene): AbstractMesh[] {
  return [...new Map(meshes.map((mesh) => [mesh.material, mesh])).values()];
}

async function inTasks(scene: Scene, steps: readonly (() => unknown)[]): Promise<void> {
  for (const step of steps) {
    await nextTask();
    if (!scene.isDisposed) step();
  }
}

function equal(a: unknown, b: unknown): boolean {
  return measurementsOf(a) === measurementsOf(b);
}
