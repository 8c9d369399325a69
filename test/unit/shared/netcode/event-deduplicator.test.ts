import { expect, test } from "vitest";
import { vec3 } from "../../../../shared/math/vector.ts";
import { EventDeduplicator } from "../../../../shared/netcode/event-deduplicator.ts";
import type { EventKind, MatchEvent } from "../../../../shared/protocol/event.ts";

function event(kind: EventKind, tick: number, actor = 0): MatchEvent {
  return {
    id: tick,
    tick,
    kind,
    actor,
    target: 1 - actor,
    part: "neck",
    point: vec3(),
    normal: vec3(),
    speed: 5,
    amount: 0.1,
  };
}

function shown(deduplicator: EventDeduplicator, tick: number) {
  const events: MatchEvent[] = [];
  deduplicator.deliver(events, tick);
  return events.map(({ kind, tick }) => `${kind}@${tick}`);
}

test("a blow sounds once, though rollbacks move it and the server reports it later", () => {
  const deduplicator = new EventDeduplicator();
  deduplicator.predict(event("blow", 100));
  expect(shown(deduplicator, 100)).toEqual(["blow@100"]);
  deduplicator.predict(event("blow", 102));
  deduplicator.predict(event("blow", 99));
  deduplicator.confirm(event("blow", 101));
  expect(shown(deduplicator, 110)).toEqual([]);
});

test("two blows that the server reports both sound, and so does the rival's answer", () => {
  const deduplicator = new EventDeduplicator();
  deduplicator.predict(event("blow", 100));
  for (const real of [event("blow", 100), event("blow", 101, 1), event("blow", 108)]) deduplicator.confirm(real);
  expect(shown(deduplicator, 110)).toEqual(["blow@100", "blow@101", "blow@108"]);
});

test("a knock-out waits for the server", () => {
  const deduplicator = new EventDeduplicator();
  deduplicator.predict(event("knockOut", 100));
  expect(shown(deduplicator, 104)).toEqual([]);
  deduplicator.confirm(event("knockOut", 100));
  expect(shown(deduplicator, 106)).toEqual(["knockOut@100"]);
});

test("a spectator hears a blow when the picture reaches it, and not one from long ago", () => {
  const deduplicator = new EventDeduplicator();
  deduplicator.confirm(event("blow", 100));
  deduplicator.confirm(event("blow", 1000));
  expect(shown(deduplicator, 999.5)).toEqual([]);
  expect(shown(deduplicator, 1000.2)).toEqual(["blow@1000"]);
});
