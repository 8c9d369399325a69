import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { MatchEvent } from "../../../shared/protocol/event.ts";
import type { SeatView } from "../../../shared/protocol/frame.ts";
import { ISOLATED } from "../../isolated.ts";
import { sentenceOf } from "../words/events.ts";
import { useFrames } from "../hooks/use-frames.ts";
import { nameElement } from "./name-element.ts";

const KEPT = 200;

/** The match in sentences, for screen readers. Each line carries its event in data attributes. */
export function EventLog(): JSX.Element {
  const log = useRef<HTMLDivElement>(null);
  useFrames(() => {
    const lines = new WeakMap<MatchEvent, HTMLElement>();
    return ({ events, revisions, seats }) => {
      revisions?.forEach(({ shown, actual }) => {
        const line = lines.get(shown);
        if (line && actual) write(line, actual, seats);
        else line?.remove();
      });
      for (let index = 0; index < events.length; index++) {
        const event = events[index]!;
        if (event.kind === "bump") continue;
        const line = document.createElement("p");
        write(line, event, seats);
        lines.set(event, log.current!.appendChild(line));
        if (log.current!.childElementCount > KEPT) log.current!.firstElementChild!.remove();
      }
    };
  });
  return <div ref={log} class="unseen" role="log" aria-label="Match events" />;
}

function write(line: HTMLElement, event: MatchEvent, seats: readonly SeatView[]): void {
  const { kind, tick, actor, target, part, amount } = event;
  const names = seats.map(({ name }) => name);
  for (const part of sentenceOf(event, names).split(ISOLATED)) {
    line.append(ISOLATED.test(part) ? nameElement(part) : part);
  }
  Object.assign(line.dataset, { kind, tick, actor, target, part, amount });
}
