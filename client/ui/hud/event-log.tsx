import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { sentenceOf } from "../event-words.ts";
import { useFrames } from "./use-frames.ts";

const KEPT = 200;

/** The match in sentences, for screen readers. Each line carries its event in data attributes. */
export function EventLog(): JSX.Element {
  const log = useRef<HTMLDivElement>(null);
  useFrames(() => ({ events, seats }) => {
    for (let index = 0; index < events.length; index++) {
      const event = events[index]!;
      if (event.kind === "bump") continue;
      const { kind, tick, actor, target, part, amount } = event;
      const line = document.createElement("p");
      line.textContent = sentenceOf(
        event,
        seats.map(({ name }) => name),
      );
      Object.assign(line.dataset, { kind, tick, actor, target, part, amount });
      log.current!.append(line);
      if (log.current!.childElementCount > KEPT) log.current!.firstElementChild!.remove();
    }
  });
  return <div ref={log} class="unseen" role="log" aria-label="Match events" />;
}
