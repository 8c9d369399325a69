import { canEncodeAudio, Quality } from "mediabunny";
import { download } from "../download.ts";
import { CHANNELS, SAMPLE_RATE } from "./soundtrack.ts";
import { SOUND_BITS_A_SECOND } from "./video-writer.ts";

export const SOUND = {
  numberOfChannels: CHANNELS,
  sampleRate: SAMPLE_RATE,
  quality: new Quality({ bitrate: SOUND_BITS_A_SECOND }),
};

/**
 * Chat programs play an MP4 mute unless its sound is AAC, which browsers on Linux, and pages on plain HTTP, cannot
 * encode. They download an encoder. False if they cannot run it.
 */
export async function prepareAac(): Promise<boolean> {
  if (await canEncodeAudio("aac", SOUND)) return true;
  if (!("WebAssembly" in globalThis)) return false;
  (await download(import("@mediabunny/aac-encoder"))).registerAacEncoder();
  return true;
}
