import { effect } from "@preact/signals";
import { expect, test } from "vitest";
import { Readout, updateReadout } from "../../../../../client/app/display/readout.ts";
import { addressOf, linkTo, routeOf } from "../../../../../client/app/platform/route.ts";
import { sentenceOf } from "../../../../../client/ui/words/events.ts";
import { verdictOf } from "../../../../../client/ui/words/verdict.ts";
import { vec3 } from "../../../../../shared/math/vector.ts";
import { EVENT_KINDS, NOBODY, type MatchEvent } from "../../../../../shared/protocol/event.ts";
import type { Frame } from "../../../../../shared/protocol/frame.ts";
import type { MatchSetup } from "../../../../../shared/protocol/setup.ts";
import { createView } from "../../../../../shared/protocol/view.ts";
import { buildStage } from "../../../../../shared/sim/stage.ts";

function duel() {
  const setup: MatchSetup = { mode: "duel", seats: ["human", "human"], seed: 0, tuning: {} };
  const seats = ["Ann", "Ben"].map(
    (name) => ({ name, presence: "present", graceSeconds: 0, wantsRematch: false }) as const,
  );
  const view = Object.assign(createView(2, 0), { phase: "fighting", phaseEndTick: 600 });
  const frame: Frame = { setup, stage: buildStage(setup), view, seats, events: [] };
  const readout = new Readout(setup);
  const show = (...events: MatchEvent[]) => updateReadout(readout, { ...frame, events });
  const verdict = (...localSeats: number[]) =>
    plain(Object.values(verdictOf(frame, readout.decidingEvents.value, localSeats)).join(" / "));
  return { view: frame.view, ann: view.giraffes[0]!, ben: view.giraffes[1]!, readout, show, verdict };
}

function event(kind: MatchEvent["kind"], rest: Partial<MatchEvent> = {}): MatchEvent {
  return {
    id: 1,
    tick: 1,
    kind,
    actor: 0,
    target: 1,
    part: "neck",
    point: vec3(),
    normal: vec3(),
    speed: 0,
    amount: 0.12,
    ...rest,
  };
}

const plain = (text: string) => text.replace(/[\u2068\u2069]/g, "");

test("the lead goes to the most poise, then to the most rounds, and to nobody while level", () => {
  const { ann, ben, readout, show } = duel();
  const leader = () => (show(), readout.ahead.value);
  expect(leader()).toBe(NOBODY);
  ben.roundsWon = 1;
  expect(leader()).toBe(1);
  ben.poise = 0.9;
  expect(leader()).toBe(0);
  ann.poise = 0.001;
  expect(leader()).toBe(1);
  expect(readout.fighters[0]!.poise.value).toBe(1);
});

test("a picture in which nothing visible changes leaves the HUD alone", () => {
  const { view, ann, readout, show } = duel();
  show();
  const shown: unknown[] = [];
  effect(() => void shown.push([readout.seconds.value, readout.fighters[0]!.stamina.value]));
  for (view.tick = 1; view.tick <= 60; view.tick++) {
    ann.stamina -= 0.00005;
    show();
  }
  expect(shown).toEqual([
    [10, 100],
    [9, 100],
  ]);
});

test("both ends of a tongue hold are shown, and losing poise outranks them", () => {
  const { ann, ben, readout, show } = duel();
  const statuses = () => (show(), readout.fighters.map(({ status }) => status.value));
  ann.heldSeat = 1;
  expect(statuses()).toEqual(["holding", "held"]);
  ben.keepingAway = true;
  expect(statuses()).toEqual(["holding", "keepingAway"]);
});

test("the threat of a knock-out outranks the blindness that allows it", () => {
  const { ann, ben, readout, show } = duel();
  const status = () => (show(), readout.fighters[0]!.status.value);
  ann.blindness = 0.1;
  expect(status()).toBe("blinded");
  ben.windUp = 1;
  expect(status()).toBe("inPeril");
});

test("a lost round says why, to each side in its own words", () => {
  const { view, ben, show, verdict } = duel();
  view.phase = "roundOver";
  ben.condition = "yielded";
  show();
  expect(verdict()).toBe("Ann wins the round / Ben ran out of poise.");
  show(event("yield", { actor: 1, target: NOBODY }));
  expect(verdict(1)).toBe("Ann wins the round / You kept away and ran out of poise.");
  ben.condition = "knockedOut";
  expect(verdict(0)).toBe("You win the round / Ben took one perfect blow to the head.");
});

test("a round won at the bell by less than the bars show is not called a draw", () => {
  const { view, ben, show, verdict } = duel();
  view.phase = "roundOver";
  ben.poise = 0.998;
  show(event("roundWon"));
  expect(verdict()).toMatch(/^Ann wins the round \/ Time ran out/);
});

test("affection is a win for both", () => {
  const { view, ann, ben, verdict } = duel();
  Object.assign(view, { phase: "finished", ending: "affection" });
  ann.won = ben.won = true;
  expect(verdict(0)).toBe("Affection! / The bond is full. You and Ben win together.");
});

test("every event has a sentence, and a name is never read as a part of its template", () => {
  for (const kind of EVENT_KINDS) expect(sentenceOf(event(kind), ["Ann", "Ben"])).toMatch(/^[^{}]+[.!]$/);
  expect(plain(sentenceOf(event("blow"), ["{T}", "$&"]))).toBe("{T} hits $& on the neck for 12.");
});

test("links keep the path prefix, and only the player's own address keeps the quality", () => {
  const here = "https://example.org/games/necking/?watch=old&quality=low#top";
  const route = { page: "join", id: "a&b" } as const;
  expect(linkTo(route, here)).toBe("https://example.org/games/necking/?join=a%26b");
  expect(addressOf({ page: "title" }, here)).toBe("https://example.org/games/necking/?quality=low");
  expect(routeOf(linkTo(route, here))).toEqual(route);
});
