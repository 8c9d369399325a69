import { addScaled, dot, subtract, vec3 } from "../../shared/math/vector.ts";
import type { Ray } from "../camera/viewpoint.ts";
import type { GameScene } from "../scene/game-scene.ts";
import { chosenOverlays } from "./overlays/overlays.ts";
import { listJoints, solidAlong } from "./world-parts.ts";
import { startGrab } from "./grab.ts";
import { selected } from "./selection.ts";
import type { Workbench } from "./workbench.ts";

const JOINT_PICK_PX = 6;

/** A press on a body selects it and a drag pulls it. Any other press is left to the trackball. */
export function attachPointer(scene: GameScene, bench: Workbench): void {
  const { canvas } = scene;
  const rayOf = (event: PointerEvent): Ray => scene.rayAt(event.offsetX, event.offsetY);

  function press(event: PointerEvent): void {
    (document.activeElement as HTMLElement | null)?.blur();
    if (event.button !== 0 || !event.isPrimary) return;
    const { match } = bench;
    const hit = solidAlong(match, rayOf(event));
    const joint = listJoints(match).find(({ frame }) => {
      const { x, y, visible } = scene.project(frame.position);
      return visible && Math.hypot(x - event.offsetX, y - event.offsetY) < JOINT_PICK_PX;
    });
    if (joint && chosenOverlays.value.includes("joints")) {
      selected.value = { kind: "joint", seat: joint.seat, bone: joint.bone };
    } else if (hit) {
      selected.value = { kind: "collider", handle: hit.solid.collider.handle };
    }
    if (!hit?.solid.owner) return;
    event.preventDefault();
    canvas.setPointerCapture(event.pointerId);
    bench.grab = startGrab(match, hit.solid.owner.seat, hit.solid.owner.bone, hit.point);
  }

  /** The goal slides in the plane that faces the camera. */
  function move(event: PointerEvent): void {
    const ray = rayOf(event);
    if (!bench.grab) {
      canvas.style.cursor = event.buttons === 0 && solidAlong(bench.match, ray)?.solid.owner ? "grab" : "";
      return;
    }
    const { goal } = bench.grab;
    const { forward } = scene.viewpoint;
    const metres = dot(subtract(vec3(), goal, ray.origin), forward) / dot(ray.direction, forward);
    addScaled(goal, ray.origin, ray.direction, metres);
  }

  canvas.addEventListener("pointerdown", press, { capture: true });
  canvas.addEventListener("pointermove", move);
  canvas.addEventListener("lostpointercapture", () => (bench.grab = undefined));
}
