/** For text that is written outside Preact, which `untranslated.ts` does not see. */
export function nameElement(name: string): HTMLElement {
  return Object.assign(document.createElement("bdi"), { translate: false, textContent: name });
}
