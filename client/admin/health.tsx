import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { HealthRow } from "../../shared/protocol/admin.ts";
import { every } from "../app/platform/lifetime.ts";
import { useLifetime } from "../ui/dom/effects.ts";
import { Face } from "../ui/parts/face.tsx";
import type { Desk } from "./desk.ts";

const REFRESH_MS = 5000;
const VERDICTS = {
  ok: { words: "All is well", mood: "happy", mark: "OK" },
  warning: { words: "It needs a look", mood: "dazed", mark: "Look" },
  fault: { words: "Something is wrong", mood: "down", mark: "Fault" },
} as const;

/** One verdict, which is the worst check's, and then every check. */
export function Health({ desk }: { desk: Desk }): JSX.Element {
  const rows = useSignal<readonly HealthRow[]>([]);
  useLifetime((lifetime) => {
    async function load(): Promise<void> {
      const remedy = "See whether it runs, and read its log. This page keeps asking.";
      rows.value = await desk
        .list<HealthRow>("health")
        .catch(({ message }: Error) => [{ check: "server", state: "fault", finding: message, remedy } as const]);
    }
    every(lifetime, REFRESH_MS, () => document.hidden || load());
    void load();
  });
  const [worst] = rows.value;
  if (!worst) return <p role="status">Looking…</p>;
  const { words, mood } = VERDICTS[worst.state];
  const checks = worst.state === "ok" ? rows.value : rows.value.slice(1);
  return (
    <>
      <section class="verdict card row" role="status" data-health={worst.state}>
        <Face mood={mood} />
        <div class="grow">
          <h2>{words}</h2>
          {worst.state !== "ok" && <Finding row={worst} />}
        </div>
      </section>
      <dl class="checks">
        {checks.map((row) => (
          <div key={row.check} data-check={row.check} data-health={row.state}>
            <dt>
              {row.check} <b class="chip">{VERDICTS[row.state].mark}</b>
            </dt>
            <dd>
              <Finding row={row} />
            </dd>
          </div>
        ))}
      </dl>
    </>
  );
}

function Finding({ row: { finding, remedy } }: { row: HealthRow }): JSX.Element {
  return (
    <p>
      {finding} <b>{remedy}</b>
    </p>
  );
}
