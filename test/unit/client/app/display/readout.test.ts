import { Signal } from "@preact/signals";
import { expect, test } from "vitest";
import { Readout, updateReadout } from "../../../../../client/app/display/readout.ts";
import { NOBODY, type MatchEvent } from "../../../../../shared/protocol/event.ts";
import type { Frame } from "../../../../../shared/protocol/frame.ts";
import type { MatchSetup } from "../../../../../shared/protocol/setup.ts";
import { createView } from "../../../../../shared/protocol/view.ts";
import { buildStage } from "../../../../../shared/sim/stage.ts";
import { eventOf } from "../../../../support/filming.ts";

function duel() {
  const setup: MatchSetup = { mode: "duel", seats: ["human", "human"], seed: 0, tuning: {} };
  const seats = ["Ann", "Ben"].map(
    (name) => ({ name, presence: "present", graceSeconds: 0, wantsRematch: false }) as const,
  );
  const view = Object.assign(createView(2, 0), { phase: "fighting", phaseEndTick: 600 });
  const frame: Frame = { setup, stage: buildStage(setup), view, seats, events: [] };
  const readout = new Readout(setup);
  const show = (...events: MatchEvent[]) => updateReadout(readout, { ...frame, events });
  return { view: frame.view, ann: view.giraffes[0]!, ben: view.giraffes[1]!, readout, show };
}

test("the lead goes to the most poise, then to the most rounds, and to nobody while level", () => {
  const { ann, ben, readout, show } = duel();
  const ahead = () => (show(), readout.ahead.value);
  expect(ahead()).toBe(NOBODY);
  ben.roundsWon = 1;
  expect(ahead()).toBe(1);
  ben.poise = 0.9;
  expect(ahead()).toBe(0);
  ann.poise = 0.001;
  expect(ahead()).toBe(1);
  expect(readout.fighters[0]!.poise.value).toBe(1);
});

test("a picture in which nothing visible changes leaves the HUD alone", () => {
  const { view, ann, readout, show } = duel();
  show();
  const changes: string[] = [];
  const values = [readout, ...readout.fighters].flatMap((part) => Object.entries(part));
  for (const [name, value] of values) if (value instanceof Signal) value.subscribe(() => changes.push(name));
  expect(changes.splice(0)).toContain("stamina");
  for (view.tick = 1; view.tick <= 60; view.tick++) {
    for (const meter of ["stamina", "poise"] as const) ann[meter] -= 0.00005;
    ann.windUp += 0.00005;
    view.bond += 0.00005;
    show();
  }
  expect(changes).toEqual(["seconds"]);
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

test("the events that decide a round are kept until the next one", () => {
  const { view, readout, show } = duel();
  show(eventOf("blow"), eventOf("yield"));
  show(eventOf("roundWon"));
  expect(readout.decidingEvents.value.map(({ kind }) => kind)).toEqual(["yield", "roundWon"]);
  view.round++;
  show();
  expect(readout.decidingEvents.value).toEqual([]);
});
