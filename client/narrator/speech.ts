import { onGesture } from "../audio/gestures.ts";

const TAP_MS = 500;

/** The voice for a nature film: English, British if possible. Never a remote one, which would send players' names away. */
export function chooseVoice<Voice extends Pick<SpeechSynthesisVoice, "lang" | "localService" | "default" | "name">>(
  voices: readonly Voice[],
): Voice | undefined {
  const merit = ({ lang, name, default: preferred }: Voice): number =>
    Number(/^en[-_]GB/i.test(lang)) * 4 + Number(/Daniel|George|Arthur/.test(name)) * 2 + Number(preferred);
  return voices
    .filter(({ lang, localService }) => localService && /^en/i.test(lang))
    .toSorted((a, b) => merit(b) - merit(a))[0];
}

/** Privacy settings remove speech, or make it throw. The captions go on without it. */
function withSpeech(use: (speech: SpeechSynthesis) => void): void {
  try {
    use(speechSynthesis);
  } catch {
    // Silence is the fallback.
  }
}

/** iOS drops all speech until one utterance has been spoken inside a gesture, so this speaks an empty one. */
export function prepareSpeech(): void {
  withSpeech((speech) => {
    // Asking starts the browser loading its voices, in time for the first line.
    speech.getVoices();
    const unlocked = new AbortController();
    onGesture(() => {
      // Not every key is a gesture.
      if (navigator.userActivation?.isActive === false) return;
      withSpeech(() => speech.speak(Object.assign(new SpeechSynthesisUtterance(""), { volume: 0 })));
      // After the whole tap: which of its events counts differs between versions.
      setTimeout(() => unlocked.abort(), TAP_MS);
    }, unlocked.signal);
  });
}

export function hasVoice(): boolean {
  let found = false;
  withSpeech((speech) => (found = chooseVoice(speech.getVoices()) !== undefined));
  return found;
}

/** Speaks a line, interrupting the previous one, if the browser has a voice and allows speech yet. */
export function speak(line: string, volume: number): void {
  withSpeech((speech) => {
    const voice = chooseVoice(speech.getVoices());
    if (!voice || volume === 0 || navigator.userActivation?.hasBeenActive === false) return;
    speech.cancel();
    speech.speak(Object.assign(new SpeechSynthesisUtterance(line), { voice, lang: voice.lang, volume, pitch: 0.85 }));
  });
}

export function stopSpeaking(): void {
  withSpeech((speech) => speech.cancel());
}
