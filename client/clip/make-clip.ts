/** Import this file only dynamically: it brings the video encoder. */
import { readReplay } from "../../shared/protocol/replay/replay.ts";
import { nextTask } from "../next-task.ts";
import { createGameScene, type GameScene } from "../scene/game-scene.ts";
import type { SceneSettings } from "../scene/settings.ts";
import { openEncoder } from "./encoder.ts";
import { loadOverlayFont } from "./overlay.ts";
import { planClip } from "./plan.ts";
import { ClipRenderer } from "./renderer.ts";

export interface ClipRequest {
  readonly replayFile: Blob;
  /** The moment to film around. */
  readonly tick: number;
  /** Its size is the clip's. It shows each picture as that is made. */
  readonly canvas: HTMLCanvasElement;
  readonly picture: SceneSettings;
  /** The server's name, for a corner of the picture. May be empty. */
  readonly site: string;
  readonly cancelled: AbortSignal;
  readonly onProgress: (share: number) => void;
}

/** Rejects when `cancelled` aborts, and otherwise with an error whose message is fit to show. */
export async function makeClip(request: ClipRequest): Promise<Blob> {
  const { replayFile, tick, canvas, picture, site, cancelled, onProgress } = request;
  if (!canReadCanvas()) {
    throw new Error(
      "The browser's fingerprint protection hides the picture. Allow canvas data for this site, by the icon in the address bar, and try again.",
    );
  }
  const [replay] = await Promise.all([readReplay(replayFile), loadOverlayFont()]);
  const writer = (await openEncoder(canvas)) ?? (await (await import("./recorder.ts")).openRecorder(canvas, cancelled));
  if (!writer) throw new Error("This browser can encode no video. Download the replay, and open it in another.");
  let scene: GameScene | undefined;
  try {
    scene = await createGameScene(document.createElement("canvas"), picture, canvas);
    const renderer = new ClipRenderer(replay, planClip(replay, tick), canvas, scene, site);
    while (!renderer.warmUp()) await nextTaskUnless(cancelled);
    const filmingShare = 1 - writer.finishingShare;
    for (let index = 0; index < renderer.pictures; index++) {
      await nextTaskUnless(cancelled);
      renderer.film(index);
      await writer.addPicture(index);
      onProgress((filmingShare * (index + 1)) / renderer.pictures);
    }
    const sound = await renderer.soundtrack.context.startRendering();
    return await writer.finish(sound, (share) => onProgress(filmingShare + share * writer.finishingShare));
  } finally {
    writer.close();
    scene?.dispose();
  }
}

/** Firefox, when it resists fingerprinting, answers with a pattern, and would film that. Others add only faint noise. */
function canReadCanvas(): boolean {
  const pen = document.createElement("canvas").getContext("2d")!;
  pen.fillStyle = "#808080";
  pen.fillRect(0, 0, 4, 4);
  return pen.getImageData(0, 0, 4, 4).data.every((value, at) => at % 4 === 3 || Math.abs(value - 0x80) < 16);
}

async function nextTaskUnless(cancelled: AbortSignal): Promise<void> {
  await nextTask();
  cancelled.throwIfAborted();
}
