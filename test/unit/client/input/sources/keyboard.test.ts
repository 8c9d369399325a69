import { expect, test } from "vitest";
import { assignmentProblem, suggestControllers } from "../../../../../client/input/assignment.ts";
import { TOUCH } from "../../../../../client/input/sources/touch.ts";
import { isReservedKey, rebindKey } from "../../../../../client/input/rebinding.ts";
import { DEFAULT_INPUT_SETTINGS, inputSettingsSchema } from "../../../../../client/input/settings.ts";
import { FULL, relaxedIntent } from "../../../../../shared/protocol/intent.ts";
import { controlsOnFakePage, fakePad, pushButton } from "../../../../support/fake-hardware.ts";

const { keys } = DEFAULT_INPUT_SETTINGS.keyboard;

test("keys drive the body, the neck and the tongue at once, before the next picture", () => {
  const { down, intent } = controlsOnFakePage();
  down("KeyW", "KeyA", "ArrowRight", "ArrowDown", "Space");
  expect(intent()).toMatchObject({ drive: FULL, turn: -FULL, aimX: FULL, aimY: -FULL, tongueReach: FULL, grip: 1 });
});

test("a wound-up neck is thrown by the opposite key before the first is let go", () => {
  const { down, intent } = controlsOnFakePage();
  down("ArrowLeft", "ArrowRight");
  expect(intent().aimX).toBe(FULL);
  down("ArrowLeft");
  expect(intent().aimX, "the held key's auto-repeat").toBe(FULL);
});

test.each([7, 60, 240])(
  "a tap shorter than a tick lasts two ticks and two pictures at %i pictures a second",
  (rate) => {
    const { down, up, intent, pictures } = controlsOnFakePage();
    pictures(2, 1000 / rate);
    down("KeyE");
    up("KeyE");
    pictures(Math.max(2, Math.ceil(rate / 30)), 1000 / rate);
    expect(intent()).toMatchObject({ tongueReach: FULL, grip: 0 });
    expect(intent(), "reading it again").toMatchObject({ tongueReach: FULL });
    pictures(Math.ceil(rate / 10) + 1, 1000 / rate);
    expect(intent()).toEqual(relaxedIntent());
  },
);

test("a gentle neck glides, and stays where it is left", () => {
  const { down, up, intent, pictures } = controlsOnFakePage();
  down("ShiftLeft", "ArrowRight", "KeyW");
  pictures(30);
  up("ArrowRight");
  const { aimX, drive } = intent();
  expect(aimX).toBeGreaterThan(FULL * 0.1);
  expect(aimX).toBeLessThan(FULL * 0.5);
  expect(drive).toBeLessThan(FULL / 2);
  pictures(30);
  expect(intent().aimX).toBe(aimX);
  up("ShiftLeft");
  expect(intent().aimX).toBe(0);
});

test("a tongue that is out follows the neck's aim, unless it is aimed itself", () => {
  const { down, intent } = controlsOnFakePage();
  down("ArrowRight");
  expect(intent().tongueX).toBe(0);
  down("KeyE");
  expect(intent().tongueX).toBeGreaterThan(0);
  down("KeyF");
  expect(intent().tongueX).toBe(-FULL);
});

test("chosen vertebrae follow their own keys, and inversion never reverses walking", () => {
  const { down, intent } = controlsOnFakePage({ keyboard: { secondAimMask: 0b111, invertY: true } });
  down("KeyJ", "ArrowUp", "KeyW");
  expect(intent()).toMatchObject({ secondAimMask: 0b111, secondAimX: -FULL, aimY: -FULL, drive: FULL });
});

test.each(["blur", "hidden", "Command"])("nothing stays held after %s", (cause) => {
  const { down, send, page, pointer, intent } = controlsOnFakePage();
  down("KeyW", "Space", "ShiftLeft");
  if (cause === "Command") {
    send("keyup", { code: "MetaLeft", key: "Meta" });
  } else {
    pointer("move", 900, 500);
    pointer("down", 900, 500, { button: 0, buttons: 1 });
    page.document.visibilityState = "hidden";
    if (cause === "blur") send("blur");
    else page.document.dispatchEvent(new Event("visibilitychange"));
    send("focus");
  }
  expect(intent()).toEqual(relaxedIntent());
});

test("typing, browser shortcuts and menus keep their keys", () => {
  const { controls, send, intent } = controlsOnFakePage();
  const space = { code: "Space", key: " " };
  const events = [
    send("keydown", { ...space, target: { closest: () => ({}) } }),
    send("keydown", { ...space, ctrlKey: true }),
  ];
  expect(intent()).toEqual(relaxedIntent());
  controls.setEnabled(false);
  events.push(send("keydown", space));
  expect(events.map((event) => event.defaultPrevented)).toEqual([false, false, false]);
  controls.setEnabled(true);
  expect(send("keydown", space).defaultPrevented).toBe(true);
});

test("two people share a keyboard without moving each other's giraffe", () => {
  const { controls, down, pointer, intent } = controlsOnFakePage();
  controls.assign(suggestControllers(controls.controllers.value, 2));
  down("KeyW", "KeyH", "KeyK", "ArrowLeft", "Enter");
  pointer("move", 500, 0);
  expect(intent(0)).toMatchObject({ drive: FULL, aimX: FULL, aimY: 0, grip: 0 });
  expect(intent(1)).toMatchObject({ drive: -FULL, aimX: -FULL, aimY: 0, grip: 1 });
});

test("two people at a touch laptop share the keyboard, and the screen goes to a third", () => {
  const available = [...controlsOnFakePage().controls.controllers.value, TOUCH];
  expect(suggestControllers(available, 2)).toEqual(["keyboard:left", "keyboard:right"]);
  expect(suggestControllers(available, 3)).toEqual(["keyboard:left", "keyboard:right", "touch"]);
});

test("the keyboard is split only when there are too few pads, and a clash is explained", () => {
  const { controls, pads, pictures } = controlsOnFakePage();
  pads.push(fakePad());
  pictures();
  pushButton(pads[0]!, 0);
  pictures();
  const available = controls.controllers.value;
  expect(suggestControllers(available, 2)).toEqual(["keyboard", "pad:1"]);
  expect(suggestControllers(available, 3)).toEqual(["keyboard:left", "keyboard:right", "pad:1"]);
  expect(assignmentProblem(available, suggestControllers(available, 3))).toBeUndefined();
  expect(assignmentProblem(available, ["pad:1", "pad:1"])).toMatch(/Gamepad 1/);
  expect(assignmentProblem(available, ["keyboard", "keyboard:left"])).toMatch(/one side/);
  expect(assignmentProblem(available, ["keyboard", undefined])).toMatch(/Player 2/);
});

test("on AZERTY the same places walk, and the hint reads Z Q S D", () => {
  const { controls, send, intent } = controlsOnFakePage();
  expect(controls.describe("body")).toEqual(["W A S D"]);
  expect(controls.describe("body", 0, "Down")).toEqual(["S"]);
  send("keydown", { code: "KeyW", key: "z" });
  expect(intent().drive).toBe(FULL);
  expect(controls.describe("body")).toEqual(["Z Q S D"]);
});

test("a French page guesses AZERTY until a key says otherwise", () => {
  const { controls, send } = controlsOnFakePage({}, "fr-FR");
  expect(controls.describe("body")).toEqual(["Z Q S D"]);
  send("keydown", { code: "KeyA", key: "a" });
  expect(controls.describe("body")).toEqual(["W A S D"]);
});

test("binding a key that is in use exchanges the two", () => {
  expect(rebindKey(keys.whole, "grab", "KeyE")).toMatchObject({ grab: ["KeyE"], lick: ["Space"] });
  expect(rebindKey(keys.whole, "grab", "ShiftLeft")).toMatchObject({ grab: ["ShiftLeft"], gentle: ["ShiftRight"] });
  expect(rebindKey(keys.whole, "grab", undefined)).toEqual({ ...keys.whole, grab: [] });
});

test("the default keys are valid, and none has two jobs", () => {
  expect(inputSettingsSchema.parse(DEFAULT_INPUT_SETTINGS)).toEqual(DEFAULT_INPUT_SETTINGS);
  for (const together of [[keys.whole], [keys.left, keys.right]]) {
    const codes = together.flatMap((bindings) => Object.values(bindings).flat());
    expect(new Set(codes).size).toBe(codes.length);
    expect(codes.filter(isReservedKey)).toEqual([]);
  }
});
