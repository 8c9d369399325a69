import { BODY } from "../protocol/stage.ts";
import { LESSONS, type Lesson } from "../protocol/view.ts";
import { until, type Mind, type Script } from "./mind.ts";
import { aim, face, holdStance } from "./moves.ts";
import { chooseMark, throwAt } from "./strike.ts";
import { caress } from "./tender.ts";

/** The tutorial's patient partner: it stands to be hit, swings slowly to be dodged, and returns a caress. */
export function* partner(mind: Mind): Script {
  const lesson = (): Lesson | undefined => LESSONS[mind.view.progress];
  for (let side = 1; ; yield) {
    if (lesson() === "dodge") {
      const wound = { x: (side = -side) * 0.85, y: -0.2 };
      const passed = (): boolean => lesson() !== "dodge";
      if (yield* until(1.5, () => (offer(mind, 2.6), passed()))) continue;
      mind.wish.drive = 0;
      yield* until(2.2, () => aim(mind, wound.x, wound.y, 0.5));
      yield* throwAt(mind, wound, chooseMark(mind, wound));
    } else if (lesson() === "caress") caress(mind);
    else if (lesson() === "move") face(mind, mind.other.skeleton[BODY]!.position);
    else offer(mind, lesson() === "swing" ? 2.6 : 3.1);
  }
}

/** Stands where the pupil can reach it. */
function offer(mind: Mind, metres: number): void {
  holdStance(mind, metres);
  mind.wish.drive *= 0.5;
  aim(mind, 0, 0, 0.4);
}
