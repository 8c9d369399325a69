/** The patient partner of the tutorial and of practice. */
import type { Drill } from "../protocol/setup.ts";
import { BODY } from "../protocol/stage.ts";
import { LESSONS, type Lesson } from "../protocol/view.ts";
import { biteRange } from "../sim/bite-range.ts";
import { throwTo, woundTo } from "./attack.ts";
import { caress } from "./caress.ts";
import { guard } from "./defence.ts";
import { until, type Mind, type Script } from "./mind.ts";
import { aim, face, keepDistance } from "./moves.ts";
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
  yield* until(4, () => (stand(mind, true), mind.me.view.dizziness === 0 || calledOff()));
  if (yield* until(1.2, () => (stand(mind, true), calledOff()))) return;
  mind.wish.drive = 0;
  const to = chooseThrow(mind, wound);
  if (yield* until(WIND_UP_SECONDS, () => (aim(mind, wound.x, wound.y, 0.5), calledOff()))) return;
  yield* throwTo(mind, to.worth > 0 ? to : { x: -side, y: -0.4 });
}

/** Faces the player with its neck up, and may amble to where a swing bites. */
function stand(mind: Mind, inRange: boolean): void {
  const { near, far } = biteRange(mind.tuning);
  if (inRange) keepDistance(mind, (near + far) / 2);
  else face(mind, mind.other.skeleton[BODY]!.position);
  mind.wish.drive *= inRange ? 0.5 : 0;
  aim(mind, 0, 0, GENTLY);
}
