import { computed, effect } from "@preact/signals";
import { h, render } from "preact";
import { presentSeat, type Frame } from "../../shared/protocol/frame.ts";
import { formatTuningFile, parseTuningFile } from "../../shared/sim/tuning-file.ts";
import { loadPhysics } from "../../shared/sim/physics.ts";
import { asksLowQuality } from "../app/platform/route.ts";
import { Sound } from "../audio/sound.ts";
import { createControls } from "../input/controls.ts";
import { playerColour } from "../palette.ts";
import { NOBODY_PLAYS } from "../scene/effects/effects.ts";
import { createGameScene } from "../scene/game-scene.ts";
import { defaultSettings, openSettings, SETTINGS_KEY } from "../settings/settings.ts";
import { openStorageSlot, type StorageSlot } from "../settings/storage-slot.ts";
import { drawOverlays } from "./overlays/overlays.ts";
import { Pen } from "./overlays/pen.ts";
import { Inspector } from "./panels/inspector.tsx";
import { Sidebar } from "./panels/sidebar.tsx";
import { Timeline } from "./panels/timeline.tsx";
import { attachPointer } from "./pointer.ts";
import { listenForShortcuts } from "./shortcuts.ts";
import type { Changes } from "./history.ts";
import { Playback } from "./playback.ts";
import { Workbench } from "./workbench.ts";
import "./panels/testbed.css";

const CAMERA_PITCH = 0.18;

/** Takes over `root` for the rest of the page's life. Rejects if the physics or the picture cannot start. */
export async function start(root: HTMLElement): Promise<void> {
  await loadPhysics();
  const settings = openSettings(
    openStorageSlot(() => localStorage, SETTINGS_KEY),
    defaultSettings(false),
  ).current.value;
  const picture = Object.assign(document.createElement("canvas"), { className: "picture" });
  const overlay = Object.assign(document.createElement("canvas"), { className: "overlay" });
  const panels = Object.assign(document.createElement("div"), { className: "panels" });
  // Shake and slow motion would misalign the picture and the overlays.
  const quality = asksLowQuality(location.href) ? "low" : settings.scene.quality;
  const scene = await createGameScene(picture, { ...settings.scene, quality, reducedMotion: true });
  scene.setCamera("trackball");
  root.classList.add("testbed");
  root.replaceChildren(picture, overlay, panels);

  const draft = openStorageSlot(() => sessionStorage, "necking.testbed");
  const controls = createControls(settings.input);
  controls.lendMouse(true);
  const sound = new Sound({ ...settings.audio, ambience: 0 });
  const bench = new Workbench(readDraft(draft), () => controls.intents(0));
  const playback = new Playback(bench);
  const pen = new Pen(overlay, scene);

  effect(() => draft.write(formatTuningFile(playback.changes.value)));
  effect(() => controls.setEnabled(playback.bench.pilots.includes("you")));
  const lookAtScene = (): void => {
    const { subject, yaw, metres } = bench.scene.camera(bench.match);
    scene.trackball.lookAt(subject, yaw, CAMERA_PITCH, metres);
  };
  computed(() => playback.bench.scene).subscribe(lookAtScene);
  const camera = { recentre: lookAtScene, toggleOrthographic: () => scene.trackball.toggleOrthographic() };
  attachPointer(scene, bench);
  listenForShortcuts(playback, controls);
  render(
    [h(Sidebar, { playback, controls, camera }), h(Timeline, { playback, controls }), h(Inspector, { playback })],
    panels,
  );

  const seats = bench.pilots.map((_, seat) => presentSeat(playerColour(seat).name));
  // The scene treats a new setup as a new match, and would reset the camera after every edit.
  const { setup } = bench.match;
  let lastMs = performance.now();
  requestAnimationFrame(function draw(nowMs) {
    const events = playback.advance(Math.max(0, nowMs - lastMs));
    lastMs = nowMs;
    const frame: Frame = { setup, stage: bench.match.stage, view: bench.match.view, seats, events };
    // A blow's flash would hide the contact that it comes from.
    scene.draw({ ...frame, events: [] }, NOBODY_PLAYS, nowMs);
    sound.update(frame, scene.viewpoint, NOBODY_PLAYS.localSeats);
    drawOverlays(pen, bench);
    requestAnimationFrame(draw);
  });
}

/** Edits outlive a reload. A draft that names a tunable which is gone is dropped. */
function readDraft(draft: StorageSlot): Changes {
  try {
    return parseTuningFile(new TextEncoder().encode(String(draft.read()))).changes;
  } catch {
    return {};
  }
}
