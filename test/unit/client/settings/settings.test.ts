import fc from "fast-check";
import { expect, test } from "vitest";
import { openCredentials } from "../../../../client/settings/credentials.ts";
import { defaultSettings, openSettings } from "../../../../client/settings/settings.ts";
import { openTabNotes } from "../../../../client/settings/tab-notes.ts";
import { BLOCKED, fixture, slotWith } from "../../../support/browser-storage.ts";

const DEFAULTS = defaultSettings(false);

test("what the first version stored still loads", () => {
  const { version: _, ...stored } = JSON.parse(fixture("settings-v1"));
  expect(openSettings(slotWith(fixture("settings-v1")), DEFAULTS).current.value).toMatchObject(stored);
  expect(openCredentials(slotWith(fixture("credentials-v1"))).read()).toMatchObject({
    guest: "a guest's secret",
    password: "acacia",
  });
});

test("a damaged or missing value costs only itself", () => {
  const stored = JSON.parse(fixture("settings-v1"));
  stored.audio.effects = 7;
  stored.input.mouse = "cheese";
  delete stored.hud.captions;
  const { audio, input, hud } = openSettings(slotWith(JSON.stringify(stored)), DEFAULTS).current.value;
  expect(audio).toEqual({ ...stored.audio, effects: DEFAULTS.audio.effects });
  expect(input).toMatchObject({ ...stored.input, mouse: DEFAULTS.input.mouse });
  expect(hud).toMatchObject({ ...stored.hud, captions: DEFAULTS.hud.captions });
});

test("storage that holds anything else gives the defaults", () => {
  const sections = fc.dictionary(fc.constantFrom(...Object.keys(DEFAULTS)), fc.jsonValue());
  const texts = fc.oneof(
    fc.string(),
    fc.json(),
    sections.map((all) => JSON.stringify({ version: 1, ...all })),
  );
  fc.assert(
    fc.property(texts, (text) => {
      expect(openSettings(slotWith(text), DEFAULTS).current.value).toEqual(DEFAULTS);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("an older page leaves a newer page's settings untouched", () => {
  const slot = slotWith('{"version":2,"player":"new"}');
  const settings = openSettings(slot, DEFAULTS);
  settings.change("player", { name: "Ann" });
  expect(settings.current.value.player.name).toBe("Ann");
  expect(slot.read()).toEqual({ version: 2, player: "new" });
});

test("a stored bot that this build lacks gives way to the first, and the name stays", () => {
  const stored = { version: 1, player: { name: "Ann", botLevel: "retired" } };
  const { player } = openSettings(slotWith(JSON.stringify(stored)), DEFAULTS).current.value;
  expect(player).toEqual({ name: "Ann", botLevel: "easy" });
});

test("a reset keeps the player's name", () => {
  const slot = slotWith(fixture("settings-v1"));
  openSettings(slot, DEFAULTS).reset();
  expect(openSettings(slot, DEFAULTS).current.value).toEqual({
    ...DEFAULTS,
    player: { name: "Zarafa", botLevel: "hard" },
  });
});

test("with storage blocked, a password and a guest's secret last as long as the page", () => {
  const credentials = openCredentials(BLOCKED);
  credentials.change({ password: "acacia" });
  credentials.change({ guest: "secret" });
  expect(credentials.read()).toEqual({ password: "acacia", guest: "secret" });
});

test("a tab's first notes still load", () => {
  const notes = openTabNotes(slotWith(fixture("tab-v1")));
  expect([notes.wasIn("a-match"), notes.claimReload("0123456789abcdef")]).toEqual([true, false]);
});

test("a page reloads once for each build of the server, and never where it could not remember that", () => {
  const notes = openTabNotes(slotWith(null));
  expect(["a", "b", "a", "b"].map((build) => notes.claimReload(build))).toEqual([true, true, false, false]);
  expect(openTabNotes(BLOCKED).claimReload("a")).toBe(false);
});
