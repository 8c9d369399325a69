import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { FACTS } from "../../narrator/facts.ts";

const READING_MS = 11_000;

/** Something to read while waiting. */
export function Fact(): JSX.Element {
  const index = useSignal(Math.floor(Math.random() * FACTS.length));
  useLayoutEffect(() => {
    const timer = setInterval(() => (index.value = (index.value + 1) % FACTS.length), READING_MS);
    return () => clearInterval(timer);
  }, [index]);
  return (
    <aside class="fact">
      <h2>Field note</h2>
      <p>{FACTS[index.value]}</p>
    </aside>
  );
}
