import { PageError } from "../page-error.ts";
import type { DeviceHints } from "./quality.ts";

let probed: DeviceHints | undefined;

/** Probes a spare canvas, because the real one's options cannot change once it has a context. */
export function probeDevice(): DeviceHints {
  if (probed) return probed;
  const gl = document.createElement("canvas").getContext("webgl2");
  if (!gl) throw new PageError("noWebGl", "This browser has no WebGL 2.");
  const plain = String(gl.getParameter(gl.RENDERER));
  const unmasked = plain.includes("WebKit") && gl.getExtension("WEBGL_debug_renderer_info");
  const renderer = unmasked ? String(gl.getParameter(unmasked.UNMASKED_RENDERER_WEBGL)) : plain;
  gl.getExtension("WEBGL_lose_context")?.loseContext();
  return (probed = {
    software: /swiftshader|llvmpipe|software|basic render/i.test(renderer),
    handheld: matchMedia("(pointer: coarse)").matches,
  });
}
