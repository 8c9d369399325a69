import {
  AudioBufferSource,
  BufferTarget,
  canEncodeAudio,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  Quality,
  WebMOutputFormat,
} from "mediabunny";
import { prepareAac, SOUND } from "./aac.ts";
import { PICTURES_A_SECOND } from "./plan.ts";
import { VIDEO_BITS_A_SECOND, type VideoWriter } from "./video-writer.ts";

/** The first that the browser can encode. */
const CHOICES = [
  {
    format: () => new Mp4OutputFormat({ fastStart: "in-memory" }),
    videos: ["avc"],
    audio: "aac",
    hasAudio: prepareAac,
  },
  {
    format: () => new WebMOutputFormat(),
    videos: ["vp9", "vp8"],
    audio: "opus",
    hasAudio: () => canEncodeAudio("opus", SOUND),
  },
] as const;

/** With WebCodecs, at whatever pace the pictures come. Undefined where that is missing, as on a plain-HTTP page. */
export async function openEncoder(canvas: HTMLCanvasElement): Promise<VideoWriter | undefined> {
  const quality = new Quality({ bitrate: VIDEO_BITS_A_SECOND });
  const { width, height } = canvas;
  for (const { format, videos, audio, hasAudio } of CHOICES) {
    const video = await getFirstEncodableVideoCodec([...videos], { width, height, quality });
    if (!video || !(await hasAudio())) continue;

    const output = new Output({ format: format(), target: new BufferTarget() });
    const pictures = new CanvasSource(canvas, { codec: video, quality });
    const sounds = new AudioBufferSource({ codec: audio, quality: SOUND.quality });
    output.addVideoTrack(pictures, { frameRate: PICTURES_A_SECOND });
    output.addAudioTrack(sounds);
    await output.start();
    return {
      finishingShare: 0.03,
      addPicture: (index) => pictures.add(index / PICTURES_A_SECOND, 1 / PICTURES_A_SECOND),
      async finish(sound): Promise<Blob> {
        await sounds.add(sound);
        await output.finalize();
        return new Blob([output.target.buffer!], { type: output.format.mimeType });
      },
      close(): void {
        if (output.state === "started") void output.cancel();
      },
    };
  }
  return undefined;
}
