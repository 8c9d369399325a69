import type { Scene } from "@babylonjs/core/scene.js";
import { vec3, type Vec3 } from "../../../shared/math/vector.ts";
import type { Intent } from "../../../shared/protocol/intent.ts";
import { modeOf } from "../../../shared/sim/modes/modes.ts";
import { headOf, type CameraSubjects } from "../../camera/shot.ts";
import type { Viewpoint } from "../../camera/viewpoint.ts";
import { numbersOf } from "../../situation.ts";
import type { Detail } from "../quality.ts";
import { drawAir } from "./air.ts";
import { drawArrows } from "./arrows.ts";
import { createAtlas } from "./atlas.ts";
import { drawFlatShadow } from "./flat-shadows.ts";
import { drawGuard } from "./guard.ts";
import { LOOKS, SEAT_COLOURS } from "./looks.ts";
import { MAX_PARTICLES, Particles } from "./particles.ts";
import { drawRangeBand } from "./range-band.ts";
import { SpriteBatch } from "./sprite-batch.ts";
import { drawBlindness, drawKnockOutWarning, drawWayBack, drawWindUp, emitTells } from "./tells.ts";
import { Trail } from "./trail.ts";

/** In a picture whose half-height is less, particles shrink to match, or a burst would hide both faces. */
const CLOSE_UP_METRES = 3;

/** The people at this machine. */
export interface LocalPlayers {
  readonly localSeats: readonly number[];
  /** Each local player's current intent, in the same order. The target arrows draw these. */
  readonly intents: readonly Readonly<Intent>[];
}

export const NOBODY_PLAYS: LocalPlayers = { localSeats: [], intents: [] };

/** Everything in the picture that is neither land nor giraffe, in three draw calls. */
export class Effects {
  readonly particles = new Particles();
  private readonly view: Viewpoint;
  private readonly trails = SEAT_COLOURS.map((colour) => new Trail(colour));
  private readonly shade: SpriteBatch;
  private readonly world: SpriteBatch;
  private readonly overlay: SpriteBatch;

  constructor(scene: Scene, view: Viewpoint) {
    const atlas = createAtlas(scene);
    this.view = view;
    this.shade = new SpriteBatch("shade", 80, atlas, view);
    this.world = new SpriteBatch("world", MAX_PARTICLES + 240, atlas, view);
    this.overlay = new SpriteBatch("overlay", MAX_PARTICLES + 130, atlas, view);
  }

  kickUpDust(point: Vec3, strength: number): void {
    // Off the ground, which would cut a puff in half.
    const puff = vec3(point.x, point.y + 0.2 + 0.4 * strength ** 2, point.z);
    this.particles.emit(LOOKS.dust, puff, { count: 1 + 8 * strength ** 3, strength: 0.7 + 2 * strength ** 2 });
  }

  /** What the local players alone see: their arrows and ranges, and the slobber in a lone player's eye. */
  drawForPlayers(subjects: CameraSubjects, { localSeats, intents }: LocalPlayers): void {
    const { setup } = subjects.frame;
    const { phase, giraffes } = subjects.frame.view;
    if (localSeats.length === 0 || phase === "roundOver" || phase === "finished") return;
    for (let player = 0; player < localSeats.length; player++) {
      const seat = localSeats[player]!;
      const intent = intents[player];
      if (!intent || giraffes[seat]?.condition !== "standing") continue;
      drawArrows(this.overlay, subjects, seat, intent, numbersOf(setup).tuning);
      if (!modeOf(setup.mode).isForaging) drawRangeBand(this.world, subjects, seat);
    }
    if (localSeats.length === 1) drawBlindness(this.overlay, this.view, giraffes[localSeats[0]!]?.blindness ?? 0);
  }

  /** Finishes the picture. `seconds` is the scenery's clock. */
  draw(subjects: CameraSubjects, detail: Detail, seconds: number, dtSeconds: number): void {
    const { particles, shade, world, overlay } = this;
    drawAir(world, seconds, detail.density);
    for (let seat = 0; seat < subjects.skeletons.length; seat++) {
      if (detail.shadowMap === 0) drawFlatShadow(shade, subjects.skeletons[seat]!, subjects.frame.stage.rig);
      drawWayBack(world, subjects, seat, seconds);
      drawWindUp(world, overlay, subjects, seat, seconds);
      drawGuard(overlay, subjects, seat);
      drawKnockOutWarning(overlay, subjects, seat, seconds);
      this.trails[seat]!.draw(world, headOf(subjects, seat), dtSeconds);
      emitTells(particles, subjects, seat, dtSeconds);
    }
    particles.draw(world, overlay, dtSeconds, Math.min(1, (this.view.focus * this.view.slope) / CLOSE_UP_METRES));
    shade.flush();
    world.flush();
    overlay.flush();
  }
}
