import { expect, test } from "vitest";
import { calloutOf, sentenceOf } from "../../../../../client/ui/words/events.ts";
import { EVENT_KINDS, NOBODY, type MatchEvent } from "../../../../../shared/protocol/event.ts";
import { presentSeat } from "../../../../../shared/protocol/frame.ts";
import { blowOf, WEAK } from "../../../../support/blows.ts";
import { subjectsOf, eventOf } from "../../../../support/filming.ts";

const unmarked = (text: string) => text.replace(/[\u2068\u2069]/g, "");

function calloutFor(you: number | undefined, event: MatchEvent, ...others: MatchEvent[]) {
  const context = {
    setup: subjectsOf().frame.setup,
    seats: ["Ann", "Ben"].map(presentSeat),
    events: [event, ...others],
  };
  return calloutOf(event, context, you);
}

test.each(["blow", "guardBroken"] as const)(
  "a %s is a plus to its dealer, and a named loss to everyone else",
  (kind) => {
    const event = eventOf(kind, { amount: 0.17 });
    expect(calloutFor(0, event)).toMatchObject({ seat: 1, tone: "dealt", text: "+17" });
    expect(calloutFor(0, event)!.owner).toBeUndefined();
    expect(calloutFor(1, event)).toMatchObject({ seat: 1, tone: "taken", text: "−17", owner: "You" });
    for (const bystander of [undefined, 2]) {
      expect(calloutFor(bystander, event)).toMatchObject({ seat: 1, tone: "lost", text: "−17", owner: "Ben" });
    }
  },
);

test("a weak blow names its cause, a great one its reason, and a fair or an old one its place", () => {
  const detail = (event: MatchEvent) => calloutFor(0, event)!.detail;
  expect(Object.values(WEAK).map((factors) => detail(blowOf(factors)))).toEqual([
    "not wound up",
    "tired",
    "too close",
    "glancing",
  ]);
  expect(detail(blowOf({ defence: 1.4 }))).toBe("wide open!");
  expect(detail(blowOf())).toBe("full swing!");
  expect(detail(blowOf({ speed: 0.8 }))).toBe("on the flank");
  expect(detail(eventOf("blow"))).toBe("on the neck");
});

test("the striker's tiredness does not read as that of the giraffe on which it is written", () => {
  for (const you of [1, undefined]) expect(calloutFor(you, blowOf(WEAK.tired))!.detail).toBe("a tired blow");
});

test("a hold that breaks a guard is called out once, and a held branch on its holder", () => {
  expect(calloutFor(0, eventOf("hold"), eventOf("guardBroken"))).toBeUndefined();
  expect(calloutFor(0, eventOf("hold"))).toMatchObject({ seat: 1, text: "Held!" });
  expect(calloutFor(0, eventOf("hold", { target: NOBODY, part: "branch" }))).toMatchObject({
    seat: 0,
    text: "Got it!",
  });
});

test("every event has a sentence, and a name is never read as a part of its template", () => {
  for (const kind of EVENT_KINDS) expect(sentenceOf(eventOf(kind), ["Ann", "Ben"])).toMatch(/^[^{}]+[.!]$/);
  expect(unmarked(sentenceOf(eventOf("blow", { amount: 0.12 }), ["{T}", "$&"]))).toBe(
    "{T} hits $& on the neck for 12.",
  );
});
