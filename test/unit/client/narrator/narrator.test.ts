import { expect, test } from "vitest";
import { isolated } from "../../../../client/isolated.ts";
import { Commentary } from "../../../../client/narrator/commentary.ts";
import { FACTS } from "../../../../client/narrator/facts.ts";
import { SCRIPT, type Topic } from "../../../../client/narrator/script.ts";
import { chooseVoice } from "../../../../client/narrator/speech.ts";
import { createBot } from "../../../../shared/bots/bot.ts";
import { seeded } from "../../../../shared/math/random.ts";
import { vec3 } from "../../../../shared/math/vector.ts";
import type { MatchEvent } from "../../../../shared/protocol/event.ts";
import type { Frame } from "../../../../shared/protocol/frame.ts";
import { TICK_MS } from "../../../../shared/protocol/tick.ts";
import { createView } from "../../../../shared/protocol/view.ts";
import { buildStage } from "../../../../shared/sim/stage.ts";
import { openMatch, setupOf, step } from "../../../support/simulation.ts";

// The second name would be mangled by a careless `replace`.
const NAMES = ["Ada", "$& {actor}"];
const seats = NAMES.map((name) => ({ name, presence: "present" as const, graceSeconds: 0, wantsRematch: false }));

function linesOf(topic: Topic, actor = 0): string[] {
  return SCRIPT[topic].lines.map((line) =>
    line.replace(/\{actor\}|\{target\}/g, (who) => isolated(NAMES[who === "{actor}" ? actor : 1 - actor]!)),
  );
}

/** A narrator before a fight in which only what the test says happens. */
function studio() {
  const commentary = new Commentary(seeded(1));
  const setup = setupOf();
  const frame: Frame = {
    setup,
    stage: buildStage(setup),
    view: { ...createView(2, 0), phase: "fighting" },
    seats,
    events: [],
  };
  let nowMs = 0;
  let last: string | undefined;
  /** The lines begun in this time. */
  function hear(seconds: number, ...happenings: Partial<MatchEvent>[]): string[] {
    const blank = {
      id: 1,
      tick: 0,
      actor: 0,
      target: 1,
      part: "none",
      point: vec3(),
      normal: vec3(),
      speed: 0,
      amount: 0,
    };
    frame.events = happenings.map((happening) => ({ ...blank, ...happening }) as MatchEvent);
    const begun = [];
    for (const endMs = nowMs + seconds * 1000; nowMs < endMs; nowMs += 100) {
      const line = commentary.update(frame, nowMs);
      if (line && line !== last) begun.push(line);
      last = line;
      frame.events = [];
    }
    return begun;
  }
  return { frame, hear };
}

test("the narrator tells who did what to whom, at once", () => {
  const [line] = studio().hear(0.1, { kind: "hold", part: "ear", actor: 1, target: 0 });
  expect(linesOf("hold", 1)).toContain(line);
});

test.each(["guardBroken", "slip"] as const)("the narrator has words for %s", (kind) => {
  expect(linesOf(kind)).toContain(studio().hear(0.1, { kind })[0]);
});

test("the narrator sees a knock-out coming", () => {
  const { frame, hear } = studio();
  frame.view.giraffes[0]!.windUp = 1;
  frame.view.giraffes[1]!.exhausted = true;
  expect(linesOf("peril", 1)).toContain(hear(0.1)[0]);
});

test("a knock-out interrupts small talk, and the result follows it", () => {
  const { frame, hear } = studio();
  hear(0.5, { kind: "pluck" });
  Object.assign(frame.view, { phase: "finished", ending: "victory" });
  frame.view.giraffes[0]!.won = true;
  expect(linesOf("knockOut")).toContain(hear(0.1, { kind: "blow", amount: 0.3 }, { kind: "knockOut" })[0]);
  expect(linesOf("victory")).toContain(hear(9)[0]);
});

test("a remark that has had to wait is dropped, not made late", () => {
  const { hear } = studio();
  expect(hear(0.5, { kind: "eyeLick" })).toHaveLength(1);
  expect(hear(10, { kind: "miss" })).toEqual([]);
});

test("quiet is filled with twenty facts, each told once", () => {
  expect(new Set(FACTS).size).toBe(20);
  const { hear } = studio();
  expect(hear(5)).toEqual([]);
  expect(hear(600).toSorted()).toEqual(FACTS.toSorted());
});

test("a rematch uses the lines that have not been heard yet", () => {
  const { frame, hear } = studio();
  const heard = linesOf("knockOut").flatMap(() => {
    frame.setup = setupOf();
    return hear(1, { kind: "knockOut" });
  });
  expect(heard.toSorted()).toEqual(linesOf("knockOut").toSorted());
});

test.each([
  ["duel", "twoRivals"],
  ["browse", "foraging"],
] as const)("a whole %s is narrated from start to end with no line said twice", (mode, introduction) => {
  const match = openMatch({ mode, tuning: { roundsToWin: 1, roundSeconds: 30, browseSeconds: 30 } });
  const bots = [0, 1].map((seat) => createBot("normal", seat, match.setup));
  const commentary = new Commentary(seeded(2));
  const said: string[] = [];
  let last: string | undefined;
  for (let ticksAfter = 0; ticksAfter < 600; ticksAfter += Number(match.view.phase === "finished")) {
    step(
      match,
      bots.map((bot) => bot.intent(match.view)),
    );
    const { setup, stage, view, events } = match;
    const line = commentary.update({ setup, stage, view, seats, events }, view.tick * TICK_MS);
    if (line && line !== last) said.push(line);
    last = line;
  }
  expect(linesOf(introduction)).toContain(said[0]);
  const endings = [0, 1].flatMap((actor) => linesOf(match.view.ending as Topic, actor));
  expect(said.filter((line) => endings.includes(line))).toHaveLength(1);
  expect(said.length).toBeGreaterThan(3);
  expect(new Set(said).size).toBe(said.length);
  expect(said.join()).not.toContain("the other one");
});

test("only a voice on this machine speaks, in English and for choice British", () => {
  const voice = (lang: string, localService: boolean) => ({ lang, localService, name: "", default: false });
  expect(chooseVoice([voice("en-GB", false), voice("fr-FR", true)])).toBeUndefined();
  expect(chooseVoice([voice("en-US", true), voice("en-GB", true)])?.lang).toBe("en-GB");
});
