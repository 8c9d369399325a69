import { expect, test } from "vitest";
import { DEFAULT_INPUT_SETTINGS } from "../../../../../client/input/settings.ts";
import { FULL, relaxedIntent } from "../../../../../shared/protocol/intent.ts";
import { controlsOnFakePage } from "../../../../support/fake-hardware.ts";

test("the neck goes to whichever of mouse and keys moved last, but not to a nudged mouse", () => {
  const { pointer, down, intent } = controlsOnFakePage();
  pointer("move", 950, 500);
  expect(intent()).toMatchObject({ aimX: FULL, aimY: 0 });
  down("ArrowLeft");
  pointer("move", 948, 503);
  expect(intent().aimX).toBe(-FULL);
  pointer("move", 500, 20);
  expect(intent()).toMatchObject({ aimX: 0, aimY: FULL });
});

test("a full swing is inside the window at every sensitivity", () => {
  const { pointer, intent } = controlsOnFakePage({ mouse: { sensitivity: 0.4 } });
  pointer("move", 999, 500);
  expect(intent().aimX).toBeGreaterThanOrEqual(FULL - 1);
});

test("the left button grabs and the right licks, also when pressed together", () => {
  const { pointer, pictures, intent } = controlsOnFakePage();
  pointer("down", 500, 500, { button: 2, buttons: 2 });
  expect(intent()).toMatchObject({ tongueReach: FULL, grip: 0 });
  pointer("move", 500, 500, { button: 0, buttons: 3 });
  expect(intent().grip).toBe(1);
  pointer("move", 500, 500, { button: 0, buttons: 2 });
  pointer("up", 500, 500, { button: 2, buttons: 0 });
  pictures(10);
  expect(intent()).toEqual(relaxedIntent());
});

test("a click on the page's own button sticks out no tongue", () => {
  const { pointer, intent } = controlsOnFakePage();
  pointer("down", 500, 500, { button: 0, buttons: 1, target: { closest: () => ({}) } });
  expect(intent().tongueReach).toBe(0);
});

test("a mouse that is turning the camera leaves the giraffe alone", () => {
  const { controls, pointer, intent } = controlsOnFakePage();
  pointer("move", 900, 500);
  controls.lendMouse(true);
  pointer("down", 900, 500, { button: 0, buttons: 1 });
  expect(intent()).toEqual(relaxedIntent());
  expect(controls.describe("grab")).toEqual(["Space"]);
});

test("the mouse can walk instead", () => {
  const { pointer, intent } = controlsOnFakePage({ mouse: { drives: "body" } });
  pointer("move", 540, 460);
  expect(intent()).toEqual(relaxedIntent());
  pointer("move", 500, 0);
  expect(intent()).toMatchObject({ drive: FULL, turn: 0, aimY: 0 });
});

test("dragging a vertebra bends the neck up to it, and leaves the rest as it was", () => {
  const { controls, pointer, intent } = controlsOnFakePage();
  controls.setVertebraLocator((_, vertebra) => ({ x: 600, y: 700 - vertebra * 50 }));
  pointer("move", 600, 600);
  const { aimX, aimY } = intent();
  pointer("down", 600, 600, { button: 1, buttons: 4 });
  expect(intent()).toMatchObject({ secondAimMask: 0b111, secondAimX: aimX, secondAimY: aimY });
  pointer("move", 300, 600, { buttons: 4 });
  expect(intent()).toMatchObject({ aimX, aimY });
  expect(intent().secondAimX).toBeLessThan(-FULL / 3);
  pointer("up", 300, 600, { button: 1 });
  expect(intent().secondAimMask).toBe(0);
  pointer("down", 100, 100, { button: 1, buttons: 4 });
  expect(intent().secondAimMask, "a press far from the neck").toBe(0);
});

test("each thumb is a stick about where it landed, and a cancelled touch lets go", () => {
  const { pointer, intent } = controlsOnFakePage();
  const [left, right] = [1, 2].map((pointerId) => ({ pointerType: "touch", pointerId }));
  pointer("down", 200, 800, left);
  pointer("down", 700, 800, right);
  expect(intent()).toEqual(relaxedIntent());
  pointer("move", 200, 700, left);
  pointer("move", 400, 800, right);
  expect(intent()).toMatchObject({ drive: FULL, turn: 0, aimX: -FULL });
  pointer("cancel", 0, 0, left);
  expect(intent()).toMatchObject({ drive: 0, aimX: -FULL });
});

test("a thumb on the tongue button can go on aiming", () => {
  const { pointer, intent } = controlsOnFakePage();
  const thumb = { pointerType: "touch", pointerId: 1, target: { dataset: { tongue: "grab" } } };
  pointer("down", 950, 950, thumb);
  pointer("move", 850, 950, thumb);
  expect(intent()).toMatchObject({ grip: 1, tongueReach: FULL, aimX: -FULL });
});

test("a phone's touch screen stays on until a keyboard or a pad is there to take over", () => {
  const { controls, page, pointer, down } = controlsOnFakePage();
  page.matchMedia = () => ({ matches: true });
  pointer("down", 200, 800, { pointerType: "touch", pointerId: 1 });
  controls.applySettings({ ...DEFAULT_INPUT_SETTINGS, off: ["touch"] });
  expect([controls.canDoWithout(["touch"]), controls.inPlay.value.includes("touch")]).toEqual([false, true]);
  down("KeyW");
  expect(controls.canDoWithout(["touch"])).toBe(true);
});

test("with the trackball, the upper half of a touch screen is the camera's and the lower half steers", () => {
  const { controls, pointer, intent } = controlsOnFakePage();
  controls.lendMouse(true);
  const [upper, lower] = [1, 2].map((pointerId) => ({ pointerType: "touch", pointerId }));
  const presses = [pointer("down", 700, 300, upper), pointer("down", 200, 800, lower)];
  pointer("move", 400, 300, upper);
  pointer("move", 200, 300, lower);
  expect(presses.map((press) => press.defaultPrevented)).toEqual([false, true]);
  expect(intent()).toMatchObject({ drive: FULL, aimX: 0 });
});
