import type { JSX } from "preact";
import { FACTS } from "../../narrator/facts.ts";
import { usePolled } from "../dom/effects.ts";

const READING_MS = 11_000;

/** Something to read while waiting. */
export function Fact(): JSX.Element {
  const index = usePolled<number>(
    READING_MS,
    (last = Math.floor(Math.random() * FACTS.length)) => (last + 1) % FACTS.length,
  );
  return (
    <aside class="fact card">
      <h2>Field note</h2>
      <p>{FACTS[index]}</p>
    </aside>
  );
}
