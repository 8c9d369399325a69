import { expect, test } from "vitest";
import { vec3 } from "../../shared/math/vector.ts";
import { EventLedger } from "../../shared/netcode/event-ledger.ts";
import type { EventKind, MatchEvent } from "../../shared/protocol/event.ts";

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

function shown(ledger: EventLedger, tick: number) {
  const events: MatchEvent[] = [];
  ledger.deliver(events, tick);
  return events.map(({ kind, tick }) => `${kind}@${tick}`);
}

test("a blow sounds once, though rollbacks move it and the server reports it later", () => {
  const ledger = new EventLedger();
  ledger.predict(event("blow", 100));
  expect(shown(ledger, 100)).toEqual(["blow@100"]);
  ledger.predict(event("blow", 102));
  ledger.predict(event("blow", 99));
  ledger.confirm(event("blow", 101));
  expect(shown(ledger, 110)).toEqual([]);
});

test("two blows that the server reports both sound, and so does the rival's answer", () => {
  const ledger = new EventLedger();
  ledger.predict(event("blow", 100));
  for (const real of [event("blow", 100), event("blow", 101, 1), event("blow", 108)]) ledger.confirm(real);
  expect(shown(ledger, 110)).toEqual(["blow@100", "blow@101", "blow@108"]);
});

test("a knock-out waits for the server", () => {
  const ledger = new EventLedger();
  ledger.predict(event("knockOut", 100));
  expect(shown(ledger, 104)).toEqual([]);
  ledger.confirm(event("knockOut", 100));
  expect(shown(ledger, 106)).toEqual(["knockOut@100"]);
});

test("a spectator hears a blow when the picture reaches it, and not one from long ago", () => {
  const ledger = new EventLedger();
  ledger.confirm(event("blow", 100));
  ledger.confirm(event("blow", 1000));
  expect(shown(ledger, 999.5)).toEqual([]);
  expect(shown(ledger, 1000.2)).toEqual(["blow@1000"]);
});
