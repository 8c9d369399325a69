import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { findTool } from "./tools.ts";

const [WIDTH, HEIGHT] = [64, 36];

async function output(tool: string, args: string[]): Promise<Buffer> {
  const options = { encoding: "buffer", maxBuffer: 1e8 } as const;
  const { stdout, stderr } = await promisify(execFile)(findTool(tool, "ffmpeg"), ["-v", "error", ...args], options);
  if (stderr.length > 0) throw new Error(`${tool}: ${stderr.toString()}`);
  return stdout;
}

/** What FFmpeg makes of a video file. It throws on any complaint of FFmpeg's. */
export async function examineVideo(path: string) {
  const probe = await output("ffprobe", ["-of", "json", "-show_format", "-show_streams", path]);
  const { format, streams } = JSON.parse(probe.toString());
  const grey = await output("ffmpeg", [
    "-i",
    path,
    "-fps_mode",
    "passthrough",
    "-enc_time_base",
    "1:90000",
    "-s",
    `${WIDTH}x${HEIGHT}`,
    "-pix_fmt",
    "gray",
    "-f",
    "rawvideo",
    "-",
  ]);
  const samples = await output("ffmpeg", ["-i", path, "-ac", "1", "-f", "s16le", "-"]);
  const size = WIDTH * HEIGHT;
  const frames = Array.from({ length: grey.length / size }, (_, index) =>
    grey.subarray(index * size, (index + 1) * size),
  );
  const changeBetween = (a: Buffer, b: Buffer) =>
    a.reduce((sum, value, at) => sum + Math.abs(value - b[at]!), 0) / size;
  let peak = 0;
  for (let at = 0; at < samples.length; at += 2) peak = Math.max(peak, Math.abs(samples.readInt16LE(at)) / 32_768);
  return {
    codecs: streams.map(({ codec_name }: { codec_name: string }) => codec_name) as string[],
    height: streams.find(({ codec_type }: { codec_type: string }) => codec_type === "video").height as number,
    seconds: Number(format.duration),
    bytes: Number(format.size),
    frames: frames.length,
    /** Between each frame and the next, in grey levels. */
    changes: frames.slice(1).map((frame, index) => changeBetween(frame, frames[index]!)),
    /** Of the sound, in 0..1. */
    peak,
  };
}
