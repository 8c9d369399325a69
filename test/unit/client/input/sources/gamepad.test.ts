import fc from "fast-check";
import { expect, test } from "vitest";
import { findPushed, layoutOf } from "../../../../../client/input/pad-layout.ts";
import { rebindPad } from "../../../../../client/input/rebinding.ts";
import { DEFAULT_INPUT_SETTINGS } from "../../../../../client/input/settings.ts";
import { FULL, relaxedIntent } from "../../../../../shared/protocol/intent.ts";
import { controlsOnFakePage, fakePad, pushButton, type FakePad } from "../../../../support/fake-hardware.ts";

const HAT_AT_REST = 9 / 7;

type Page = ReturnType<typeof controlsOnFakePage>;

/** Plugs it in at rest, and then moves it to the state that it has. */
function plugIn({ pads, pictures }: Page, pad: FakePad, restingAxes = pad.axes.map(() => 0)) {
  pads[pad.index] = { ...pad, axes: restingAxes, buttons: fakePad().buttons.slice(0, pad.buttons.length) };
  pictures();
  pads[pad.index] = pad;
  pictures();
}

function intentFrom(pad: FakePad, settings = {}, restingAxes?: number[]) {
  const page = controlsOnFakePage({ pad: settings });
  plugIn(page, pad, restingAxes);
  return page.intent();
}

test("the sticks walk and aim, and a trigger slides the tongue out as far as it is pulled", () => {
  const pad = fakePad(0, { axes: [0, -1, 1, 0] });
  pushButton(pad, 7, 0.45);
  expect(intentFrom(pad)).toMatchObject({
    drive: FULL,
    aimX: FULL,
    grip: 1,
    tongueReach: expect.closeTo(FULL / 2, -1),
  });
});

test("a worn stick inside the dead zone does nothing, and sensitivity keeps the full swing", () => {
  expect(intentFrom(fakePad(0, { axes: [0.1, -0.1, 0.1, 0.1] }))).toEqual(relaxedIntent());
  const aim = (x: number, sensitivity: number) => intentFrom(fakePad(0, { axes: [0, 0, x, 0] }), { sensitivity }).aimX;
  expect(aim(0.5, 2)).toBeGreaterThan(aim(0.5, 0.5));
  expect(aim(1, 0.5)).toBe(FULL);
});

test("two sticks make an S-curve while the d-pad walks", () => {
  const pad = fakePad(0, { axes: [-1, 0, 1, 0] });
  pushButton(pad, 12);
  const settings = { secondAimMask: 0b111, drives: { leftStick: "second", rightStick: "neck", dpad: "body" } };
  expect(intentFrom(pad, settings)).toMatchObject({
    secondAimMask: 0b111,
    secondAimX: -FULL,
    aimX: FULL,
    drive: FULL,
    turn: 0,
  });
});

test("either stick can walk, or aim the tongue", () => {
  const settings = { drives: { leftStick: "tongue", rightStick: "body", dpad: "none" } };
  expect(intentFrom(fakePad(0, { axes: [1, 0, 0, 1] }), settings)).toMatchObject({ tongueX: FULL, drive: -FULL });
});

test("unknown pads are at rest when untouched, and playable as they come", () => {
  const unknown = (axes: number[]) => intentFrom(fakePad(0, { mapping: "", axes }));
  expect(unknown([0, 0, -1, 0, 0, -1, 0, 0])).toEqual(relaxedIntent());
  expect(unknown([0, 0, -1, 1, 0, 1, 0, -1])).toMatchObject({ aimX: FULL, grip: 1, drive: FULL });
  for (const hat of [HAT_AT_REST, 0]) expect(unknown([0, 0, 0, -1, -1, 0, 0, 0, 0, hat])).toEqual(relaxedIntent());
  const upAndLeft = unknown([0, 0, 0, 0, 0, 0, 0, 0, 0, 1]);
  expect([Math.sign(upAndLeft.drive), Math.sign(upAndLeft.turn)]).toEqual([1, -1]);
  expect(intentFrom(fakePad(0, { mapping: "", axes: [0, -1], buttons: [] })).drive).toBe(FULL);
});

test("rebinding finds a trigger, a hat or a button by what has moved", () => {
  const rest = fakePad(0, { axes: [0.1, -1, HAT_AT_REST] });
  expect(findPushed(rest, rest)).toBeUndefined();
  expect(findPushed({ ...rest, axes: [0.1, 1, HAT_AT_REST] }, rest)).toEqual({ kind: "axis", index: 1, toward: 1 });
  expect(findPushed({ ...rest, axes: [0.1, -1, -1] }, rest)).toEqual({ kind: "hat", index: 2, toward: -1 });
  const pad = fakePad(0, { axes: rest.axes });
  pushButton(pad, 4);
  const rebound = { [pad.id]: { grab: findPushed(pad, rest) } };
  expect(intentFrom(pad, { rebound }).grip).toBe(1);
  expect(intentFrom({ ...pad, id: "Another model" }, { rebound }).grip).toBe(0);
});

test("rebinding a pad cannot take away its way through the menus", () => {
  const layout = layoutOf(fakePad() as unknown as Gamepad, DEFAULT_INPUT_SETTINGS.pad);
  expect(rebindPad(layout, "grab", layout.confirm!)).toEqual({ grab: layout.confirm });
  expect(rebindPad(layout, "pause", layout.confirm!)).toEqual({ pause: layout.confirm, confirm: layout.pause });
  const shared = { ...layout, grab: layout.confirm };
  expect(rebindPad(shared, "pause", layout.confirm!)).toMatchObject({ grab: layout.pause, confirm: layout.pause });
  expect(rebindPad(shared, "grab", layout.pause!), "Pause would confirm too").toBeUndefined();
  expect(rebindPad({ ...layout, drill: null }, "drill", layout.back!), "Back would have nothing").toBeUndefined();
});

test("an unplugged pad lets go, and the next one plugged in continues for the same player", () => {
  const page = controlsOnFakePage();
  const { controls, pads, pictures, intent } = page;
  plugIn(page, fakePad(0, { axes: [0, -1, 0, 0] }));
  plugIn(page, fakePad(1, { axes: [0, 1, 0, 0] }));
  controls.assign(["pad:1", "pad:2"]);
  const drives = () => (pictures(), [intent(0).drive, intent(1).drive]);
  expect(drives()).toEqual([FULL, -FULL]);
  pads[0] = null;
  expect(drives()).toEqual([0, -FULL]);
  plugIn(page, fakePad(3, { axes: [0, -1, 0, 0] }));
  expect(drives()).toEqual([FULL, -FULL]);
});

test("a pad works menus, repeats a held direction, and in a fight only pauses", () => {
  const { controls, pads, pictures } = controlsOnFakePage();
  const pad = (pads[0] = fakePad());
  const actions: string[] = [];
  controls.onMenu((action) => actions.push(action));
  const after = (count: number) => (pictures(count), actions.splice(0));
  pictures();
  pad.axes[1] = 1;
  pushButton(pad, 9);
  expect(after(60)).toEqual(["pause"]);
  controls.setEnabled(false);
  expect(after(60), "a stick still held from the fight").toEqual([]);
  pad.axes[1] = 0;
  pushButton(pad, 0);
  expect(after(60)).toEqual(["confirm"]);
  pushButton(pad, 12);
  expect(after(10)).toEqual(["up"]);
  expect(after(50).length).toBeGreaterThan(2);
  expect(controls.describe("grab")).toEqual(["RT"]);
});

test("a pad moves nothing while another window has the focus", () => {
  const page = controlsOnFakePage();
  const { pictures, send, intent } = page;
  plugIn(page, fakePad(0, { axes: [0, -1, 1, 0] }));
  send("blur");
  pictures();
  expect(intent()).toEqual(relaxedIntent());
  send("focus");
  pictures();
  expect(intent()).toMatchObject({ drive: FULL, aimX: FULL });
});

test("whatever a device rests at, it does nothing and is not offered until someone moves it", () => {
  const rests = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { maxLength: 10 });
  const check = (axes: number[], stuck: number[], mapping: string) => {
    const { controls, pads, pictures, intent } = controlsOnFakePage();
    const actions: string[] = [];
    controls.onMenu((action) => actions.push(action));
    const pad = (pads[0] = fakePad(0, { mapping, axes: [...axes] }));
    for (const button of stuck) pushButton(pad, button);
    for (const noise of [0, 0.03, -0.03]) {
      pad.axes = axes.map((rest) => Math.max(-1, Math.min(1, rest + noise)));
      pictures(10, 250);
    }
    expect([intent(), actions, controls.describe("grab")[0]]).toEqual([relaxedIntent(), [], "Space"]);
    expect(controls.controllers.value.map(({ id }) => id)).not.toContain("pad:1");
    // A button that does nothing wakes it, and the rest of it still does nothing.
    pushButton(pad, 16);
    pictures();
    expect([intent(), actions]).toEqual([relaxedIntent(), []]);
    expect(controls.controllers.value.map(({ id }) => id)).toContain("pad:1");
  };
  fc.assert(fc.property(rests, fc.array(fc.nat(15)), fc.constantFrom("", "standard"), check), { seed: 1 });
});

test("a pedal that rests at the end of its axis grabs when it is pressed, and lets go again", () => {
  const rest = [0, 0, 0, 0, 0, 1, 0, 0];
  const page = controlsOnFakePage();
  const pad = fakePad(0, { mapping: "", axes: rest.with(5, -1) });
  plugIn(page, pad, rest);
  expect(page.intent().grip).toBe(1);
  pad.axes = rest;
  page.pictures();
  expect(page.intent()).toEqual(relaxedIntent());
});

test("a stick that was held as the pad appeared finds its centre, and its full range, once it is let go", () => {
  const page = controlsOnFakePage();
  const pad = fakePad();
  plugIn(page, pad, [0, -1, 0, 0]);
  page.pictures(40);
  expect(page.intent()).toEqual(relaxedIntent());
  pad.axes[1] = -1;
  page.pictures();
  expect(page.intent().drive).toBe(FULL);
});

test("a device that is switched off steers nothing, and the others still do, but one is always left", () => {
  const page = controlsOnFakePage();
  const use = (...off: string[]) => {
    page.controls.applySettings({ ...DEFAULT_INPUT_SETTINGS, off });
    page.down("KeyE");
    page.pointer("move", 1000, 500);
    page.pictures(30);
    const { drive, aimX, tongueReach } = page.intent();
    return [drive, aimX, tongueReach].map(Math.sign);
  };
  plugIn(page, fakePad(0, { axes: [0, -1, 0, 0] }));
  expect([use("pad Test pad"), use("mouse"), use("keyboard"), use("keyboard", "mouse", "pad Test pad")]).toEqual([
    [0, 1, 1],
    [1, 0, 1],
    [1, 1, 0],
    [0, 1, 1],
  ]);
});
