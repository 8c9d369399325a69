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

/** Speaks a line, interrupting the previous one, if the browser has a voice and allows speech yet. */
export function speak(line: string, volume: number): void {
  if (!globalThis.speechSynthesis || volume === 0 || navigator.userActivation?.hasBeenActive === false) return;
  const voice = chooseVoice(speechSynthesis.getVoices());
  if (!voice) return;
  stopSpeaking();
  speechSynthesis.speak(
    Object.assign(new SpeechSynthesisUtterance(line), { voice, lang: voice.lang, volume, pitch: 0.85 }),
  );
}

export function stopSpeaking(): void {
  globalThis.speechSynthesis?.cancel();
}
