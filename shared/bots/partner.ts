/** The patient partner of the tutorial and of practice. */
import type { Drill } from "../protocol/setup.ts";
import { BODY } from "../protocol/stage.ts";
import { LESSONS, type Lesson } from "../protocol/view.ts";
import { biteRange } from "../sim/bite-range.ts";
import { hasRoomToDodge } from "../sim/modes/tutorial.ts";
import { throwTo, woundTo } from "./attack.ts";
import { caress } from "./caress.ts";
import { guard } from "./defence.ts";
import { THOUGHT_SECONDS, until, type Mind, type Script } from "./mind.ts";
import { aim, face, keepDistance } from "./moves.ts";
import { distanceIn } from "./reading.ts";
import { chooseThrow } from "./swing-path.ts";

type Task = Drill | "wait" | "caress";

const TASKS: Readonly<Record<Lesson, Task>> = {
  move: "wait",
  swing: "stand",
  guard: "swing",
  tongue: "guard",
  dodge: "swing",
  caress: "caress",
};

/** It stands ready for this long before each swing. */
const PAUSE_SECONDS = 0.7;
/** A swing is announced for this long, so that a beginner has time to answer it. */
const WIND_UP_SECONDS = 2;
/** At this haste its neck hurts nobody that it brushes. */
const GENTLY = 0.15;

export function teach(mind: Mind): Script {
  return partner(mind, () => TASKS[LESSONS[mind.view.progress] ?? "caress"], true);
}

/** In practice it stays where it is unless it is to swing, so that the player can try every distance. */
export function practise(mind: Mind): Script {
  return partner(mind, mind.drill, false);
}

function* partner(mind: Mind, task: () => Task, keepsInRange: boolean): Script {
  for (let side = 1; ; yield) {
    if (task() === "caress") caress(mind);
    else if (task() === "swing") yield* swingSlowly(mind, (side = -side), () => task() !== "swing");
    else {
      stand(mind, keepsInRange && task() !== "wait");
      if (task() === "guard") guard(mind);
      // The lesson is to grab it, so it does not draw its head back.
      mind.wish.rear = 0;
      mind.wish.haste = GENTLY;
    }
  }
}

function* swingSlowly(mind: Mind, side: number, calledOff: () => boolean): Script {
  const wound = woundTo(side);
  for (let readySeconds = 0; readySeconds < PAUSE_SECONDS; yield) {
    if (calledOff()) return;
    stand(mind, true);
    readySeconds = isWorthSwinging(mind) ? readySeconds + THOUGHT_SECONDS : 0;
  }
  mind.wish.drive = 0;
  const to = chooseThrow(mind, wound);
  if (yield* until(WIND_UP_SECONDS, () => (aim(mind, wound.x, wound.y, 0.5), calledOff()))) return;
  yield* throwTo(mind, to.worth > 0 ? to : { x: -side, y: -0.4 });
}

/** A swing teaches nothing if it falls short by itself, or if the lesson is to dodge and there is no room. */
function isWorthSwinging(mind: Mind): boolean {
  const { me, other, view, tuning } = mind;
  const isCornered = LESSONS[view.progress] === "dodge" && !hasRoomToDodge(other.view, tuning);
  return me.view.dizziness === 0 && !me.view.swinging && distanceIn(mind, 0) < biteRange(tuning).far && !isCornered;
}

/** Faces the player with its neck up, and may amble to where a swing bites. */
function stand(mind: Mind, inRange: boolean): void {
  const { near, far } = biteRange(mind.tuning);
  if (inRange) keepDistance(mind, (near + far) / 2);
  else face(mind, mind.other.skeleton[BODY]!.position);
  mind.wish.drive *= inRange ? 0.5 : 0;
  aim(mind, 0, 0, GENTLY);
}
