import {
  BlobSource,
  BufferTarget,
  Conversion,
  Input,
  MP4,
  Mp4OutputFormat,
  Output,
  WEBM,
  WebMOutputFormat,
} from "mediabunny";
import { PICTURES_A_SECOND } from "./plan.ts";
import { SOUND_BITS_A_SECOND, VIDEO_BITS_A_SECOND, type VideoWriter } from "./video-writer.ts";

/** Asked for a bare `video/mp4`, Chromium would put VP9 in it, which few chat programs play. */
const TYPES = ["video/mp4;codecs=avc1,mp4a.40.2", "video/mp4;codecs=avc1,opus", "video/webm;codecs=vp8,opus"];
const STILL_QUALITY = 0.92;
const STILLS_AHEAD = 6;
/** For the recorder to start before the first picture, and to take in the last. */
const MARGIN_SECONDS = 0.1;

/**
 * With MediaRecorder, which records only in real time. So the pictures are first kept as stills, however slowly they
 * come, and then played to it, which any device can do at full speed. Undefined where it is missing too.
 */
export function openRecorder(canvas: HTMLCanvasElement, cancelled: AbortSignal): VideoWriter | undefined {
  const mimeType = TYPES.find((type) => globalThis.MediaRecorder?.isTypeSupported(type));
  if (!mimeType) return undefined;
  const stills: Blob[] = [];
  // Now, while the press that asked for the clip still allows it to start.
  const context = new AudioContext();
  /** Undefined if the tab is hidden before it ends. */
  async function record(sound: AudioBuffer, onProgress: (share: number) => void): Promise<Blob | undefined> {
    const pen = canvas.getContext("2d")!;
    const decoded = stills.slice(0, STILLS_AHEAD).map((still) => createImageBitmap(still));
    pen.drawImage(await decoded[0]!, 0, 0);
    const speaker = new MediaStreamAudioDestinationNode(context);
    const source = new AudioBufferSourceNode(context, { buffer: sound });
    source.connect(speaker);
    const stream = new MediaStream([...canvas.captureStream().getTracks(), ...speaker.stream.getTracks()]);
    const rates = { videoBitsPerSecond: VIDEO_BITS_A_SECOND, audioBitsPerSecond: SOUND_BITS_A_SECOND };
    const recorder = new MediaRecorder(stream, { mimeType, ...rates });
    const recorded = new Promise<Blob>((resolve) => (recorder.ondataavailable = ({ data }) => resolve(data)));
    recorder.start();
    const startSeconds = performance.now() / 1000 + MARGIN_SECONDS;
    source.start(context.currentTime + MARGIN_SECONDS);
    try {
      for (let index = 0; index < stills.length; index++) {
        const next = stills[index + STILLS_AHEAD];
        if (next) decoded.push(createImageBitmap(next));
        const picture = await decoded.shift()!;
        await wait(startSeconds + index / PICTURES_A_SECOND - performance.now() / 1000, cancelled);
        if (document.hidden) return undefined;
        pen.drawImage(picture, 0, 0);
        picture.close();
        onProgress(index / stills.length);
      }
      await wait(MARGIN_SECONDS, cancelled);
    } finally {
      recorder.stop();
      source.stop();
      for (const track of stream.getTracks()) track.stop();
    }
    return recorded;
  }

  return {
    finishingShare: 0.25,
    async addPicture(index): Promise<void> {
      const still = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, "image/jpeg", STILL_QUALITY));
      if (!still) throw new Error("The browser ran out of memory.");
      stills[index] = still;
    },
    async finish(sound, onProgress): Promise<Blob> {
      for (;;) {
        // A hidden tab's timers are too slow to play to. A take that it interrupts is made again.
        while (document.hidden) await wait(0.2, cancelled);
        const take = await record(sound, onProgress);
        if (take) return withIndex(take, mimeType);
      }
    },
    close: () => void context.close(),
  };
}

/** A recorder's file states no length, and chat programs show it as 0:00. This copies its packets into a whole one. */
async function withIndex(take: Blob, mimeType: string): Promise<Blob> {
  const format = mimeType.includes("mp4") ? new Mp4OutputFormat({ fastStart: "in-memory" }) : new WebMOutputFormat();
  const input = new Input({ source: new BlobSource(take), formats: [MP4, WEBM] });
  const output = new Output({ format, target: new BufferTarget() });
  const conversion = await Conversion.init({ input, output, showWarnings: false });
  if (conversion.discardedTracks.length > 0) return new Blob([take], { type: format.mimeType });
  await conversion.execute();
  return new Blob([output.target.buffer!], { type: format.mimeType });
}

async function wait(seconds: number, cancelled: AbortSignal): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
  cancelled.throwIfAborted();
}
