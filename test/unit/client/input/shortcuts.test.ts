import { expect, test } from "vitest";
import { usualKeyOf } from "../../../../client/input/key-labels.ts";
import { DEFAULT_INPUT_SETTINGS } from "../../../../client/input/settings.ts";
import { controlsOnFakePage } from "../../../support/fake-hardware.ts";

const US = "qwertyuiopasdfghjkl;zxcvbnm,./";
/** What the same keys type, and what is printed on them besides. */
const LAYOUTS = [
  ["US", US],
  ["Russian", "йцукенгшщзфывапролджячсмитьбю.", US],
  ["Hebrew", "/'קראטוןםפשדגכעיחלךףזסבהנמצתץ.", US],
  ["Greek", ";ςερτυθιοπασδφγηξκλ΄ζχψωβνμ,./", US],
  ["AZERTY", "azertyuiopqsdfghjklmwxcvbn,;:!"],
  ["QWERTZ", "qwertzuiopasdfghjklöyxcvbnm,.-"],
  ["Dvorak", "',.pyfgcrlaoeuidhtns;qjkxbmwvz"],
  ["Colemak", "qwfpgjluy;arstdhneiozxcvbkm,./"],
  ["Bépo", "bépoè^vdljauie,ctsrnàyx.k'qghf"],
  ["Turkish F", "fgğıodrnhpuieaütkmlyjövcçzsb.,"],
] as const;
const { keys } = DEFAULT_INPUT_SETTINGS.keyboard;
const PLAYERS = [
  ["one player", {}, undefined],
  ["a second aim", { secondAimMask: 0b111 }, undefined],
  [
    "Grab on C and Lick on N",
    { keys: { ...keys, whole: { ...keys.whole, grab: ["KeyC"], lick: ["KeyN"] } } },
    undefined,
  ],
  ["two players", {}, ["keyboard:left", "keyboard:right"]],
] as const;

/** A fight on this layout. `press` gives the shortcut that the key at a place works. */
function fightOn(layout: string, keyboard = {}, assigned?: readonly string[]) {
  const { controls, send } = controlsOnFakePage({ keyboard });
  controls.assign(assigned);
  function press(place: number) {
    const event = send("keydown", { code: usualKeyOf(US[place]!), key: layout[place] });
    return event.defaultPrevented ? undefined : controls.shortcutOf(event as KeyboardEvent);
  }
  return { controls, press };
}

test.for(LAYOUTS)(
  "on a %s keyboard, the key that a hint names works its shortcut in a fight",
  ([, layout, printed = layout]) => {
    for (const [players, keyboard, assigned] of PLAYERS) {
      const { controls, press } = fightOn(layout, keyboard, assigned);
      for (let place = 0; place < US.length; place++) press(place);
      for (const shortcut of ["r", "c", "n", "p", ",", "."] as const) {
        const label = controls.shortcutLabel(shortcut);
        const place = printed
          .split("")
          .findIndex(
            (character) => character.toUpperCase() === label && press(printed.indexOf(character)) !== undefined,
          );
        expect(press(place), `${label}, with ${players}`).toBe(shortcut);
      }
    }
  },
);

test("the first press works, before anything is known of the layout", () => {
  const firstPress = (layout: string, character: string) => fightOn(layout).press(layout.indexOf(character));
  expect(["к", "с", "т", "з"].map((character) => firstPress(LAYOUTS[1][1], character))).toEqual(["r", "c", "n", "p"]);
  expect(["r", "c", "n", "p"].map((character) => firstPress(LAYOUTS[6][1], character))).toEqual(["r", "c", "n", "p"]);
});

test("one step on Dvorak is enough for the hints to name its keys", () => {
  const { controls, press } = fightOn(LAYOUTS[6][1], { secondAimMask: 0b111 });
  press(US.indexOf("w"));
  expect([controls.describe("body"), controls.shortcutLabel("c")]).toEqual([[", A O E"], "J"]);
});
