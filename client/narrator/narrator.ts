import { signal, type ReadonlySignal } from "@preact/signals";
import { seeded } from "../../shared/math/random.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import type { AudioSettings } from "../audio/settings.ts";
import { Commentary } from "./commentary.ts";
import { speak, stopSpeaking } from "./speech.ts";

/** Comments on the frames that it is shown. */
export interface Narrator {
  /** It holds players' names: show it as text. */
  readonly caption: ReadonlySignal<string | undefined>;
  update(frame: Frame, nowMs: number): void;
  /** Stops in mid-sentence: for leaving a match, seeking in a replay, or being switched off. */
  hush(): void;
  applySettings(settings: AudioSettings): void;
}

export function createNarrator(initial: AudioSettings): Narrator {
  const commentary = new Commentary(seeded(Date.now()));
  const caption = signal<string | undefined>(undefined);
  let volume = initial.master * initial.narrator;
  // Asking starts the browser loading its voices, in time for the first line.
  globalThis.speechSynthesis?.getVoices();

  return {
    caption,
    update(frame, nowMs): void {
      const line = commentary.update(frame, nowMs);
      if (line && line !== caption.peek()) speak(line, volume);
      caption.value = line;
    },
    hush(): void {
      if (caption.peek()) stopSpeaking();
      commentary.stop();
      caption.value = undefined;
    },
    applySettings({ master, narrator }): void {
      volume = master * narrator;
      if (volume === 0) stopSpeaking();
    },
  };
}
