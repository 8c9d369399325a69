import { onGesture } from "./gestures.ts";

/** WebKit lets sound start only during a press, or just after one. */
export const isWebKit = (): boolean => navigator.vendor.startsWith("Apple");

let output: AudioContext | undefined;
let wasPressed = false;

/** Whether a press came while the page was loading. */
export const wasPressedEarly = (): boolean => wasPressed;

/** The page's one audio context. Undefined where privacy settings remove Web Audio, or make it throw. */
export function openOutput(): AudioContext | undefined {
  try {
    // As for a video, an iPhone's silent switch then leaves the sound alone, and a player hears the ring.
    if ("audioSession" in navigator) Object.assign(navigator.audioSession!, { type: "playback" });
    return (output ??= new AudioContext());
  } catch {
    return undefined;
  }
}

/** Until `loaded`, when `Sound` takes over. The press that joins the queue may be the only one before the ring. */
export function openOutputEarly(isWanted: () => boolean, loaded: AbortSignal): void {
  onGesture(() => {
    wasPressed = true;
    // Made during a press, it starts by itself.
    if (isWebKit() && isWanted() && navigator.userActivation?.isActive !== false) openOutput();
  }, loaded);
}
