import {
  AudioBufferSource,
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
import { prepareAac, SOUND } from "./aac.ts";
import { PICTURES_A_SECOND } from "./plan.ts";
import { SOUND_BITS_A_SECOND, VIDEO_BITS_A_SECOND, type VideoWriter } from "./video-writer.ts";

/** Asked for a bare `video/mp4`, Chromium would put VP9 in it, which few chat programs play. */
const [MP4_TYPE, WEBM_TYPE] = ["video/mp4;codecs=avc1", "video/webm;codecs=vp8,opus"];
const STILL_QUALITY = 0.92;
const STILLS_AHEAD = 6;
/** For the recorder to start before the first picture, and to take in the last. */
const MARGIN_SECONDS = 0.1;

/**
 * With MediaRecorder, which records only in real time. So the pictures are first kept as stills, however slowly they
 * come, and then played to it, which any device can do at full speed. Undefined where it is missing too.
 */
export async function openRecorder(
  canvas: HTMLCanvasElement,
  cancelled: AbortSignal,
): Promise<VideoWriter | undefined> {
  const isMp4 = globalThis.MediaRecorder?.isTypeSupported(MP4_TYPE) && (await prepareAac());
  const mimeType = isMp4 ? MP4_TYPE : WEBM_TYPE;
  if (!globalThis.MediaRecorder?.isTypeSupported(mimeType)) return undefined;
  const stills: Blob[] = [];
  // Only a WebM's sound is played to the recorder. Safari would not start a context so long after the press.
  const context = isMp4 ? undefined : new AudioContext();
  /** Undefined if the tab is hidden before it ends. */
  async function record(sound: AudioBuffer, onProgress: (share: number) => void): Promise<Blob | undefined> {
    const pen = canvas.getContext("2d")!;
    const decoded = stills.slice(0, STILLS_AHEAD).map((still) => createImageBitmap(still));
    pen.drawImage(await decoded[0]!, 0, 0);
    const stream = canvas.captureStream();
    const source = context && new AudioBufferSourceNode(context, { buffer: sound });
    if (source) {
      const speaker = new MediaStreamAudioDestinationNode(context);
      source.connect(speaker);
      stream.addTrack(speaker.stream.getTracks()[0]!);
    }
    const rates = { videoBitsPerSecond: VIDEO_BITS_A_SECOND, audioBitsPerSecond: SOUND_BITS_A_SECOND };
    const recorder = new MediaRecorder(stream, { mimeType, ...rates });
    const recorded = new Promise<Blob>((resolve) => (recorder.ondataavailable = ({ data }) => resolve(data)));
    recorder.start();
    const startSeconds = performance.now() / 1000 + MARGIN_SECONDS;
    source?.start(source.context.currentTime + MARGIN_SECONDS);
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
      source?.stop();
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
        if (take) return complete(take, isMp4, sound);
      }
    },
    close: () => void context?.close(),
  };
}

/**
 * A recorder's file states no length, and chat programs show it as 0:00. This copies its packets into a whole one, and
 * gives an MP4 its sound.
 */
async function complete(take: Blob, isMp4: boolean, sound: AudioBuffer): Promise<Blob> {
  const format = isMp4 ? new Mp4OutputFormat({ fastStart: "in-memory" }) : new WebMOutputFormat();
  const input = new Input({ source: new BlobSource(take), formats: [MP4, WEBM] });
  const output = new Output({ format, target: new BufferTarget() });
  // Firefox's Opus starts just before 0, and without a tolerance would have to be encoded again.
  const conversion = await Conversion.init({ input, output, composable: true, copy: { shiftTolerance: 0.1 } });
  if (conversion.discardedTracks.length > 0) return new Blob([take], { type: format.mimeType });
  const sounds =
    isMp4 && new AudioBufferSource({ codec: "aac", quality: SOUND.quality }, { startTimestamp: MARGIN_SECONDS });
  if (sounds) output.addAudioTrack(sounds);
  await output.start();
  await Promise.all([conversion.execute(), sounds && sounds.add(sound)]);
  await output.finalize();
  return new Blob([output.target.buffer!], { type: format.mimeType });
}

async function wait(seconds: number, cancelled: AbortSignal): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
  cancelled.throwIfAborted();
}
