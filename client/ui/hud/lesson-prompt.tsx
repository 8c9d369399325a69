import type { JSX } from "preact";
import { LESSONS, type Lesson } from "../../../shared/protocol/view.ts";
import type { Readout } from "../../app/readout.ts";
import { Keys } from "../parts/keys.tsx";
import { Meter } from "./meter.tsx";
import { Bond } from "./scoreboard.tsx";
import { useMoment } from "./use-moment.ts";

const PRAISE_MS = 1400;

const PROMPTS: Readonly<
  Record<Lesson, { readonly title: string; readonly Task: (props: { readout: Readout }) => JSX.Element }>
> = {
  move: {
    title: "Walk",
    Task: () => (
      <p>
        Walk and turn with <Keys action="body" />. Stroll up to the other giraffe.
      </p>
    ),
  },
  swing: {
    title: "Swing",
    Task: ({ readout }) => (
      <>
        <p>
          With <Keys action="neck" />, hold your neck to one side until this bar fills, then throw it to the other. Land
          two.
        </p>
        <Meter kind="wind-up" label="Wind-up" value={readout.fighters[0]!.windUp} />
      </>
    ),
  },
  guard: {
    title: "Guard",
    Task: () => (
      <p>
        Now it swings at you. With <Keys action="neck" />, lean your neck halfway toward its head.
      </p>
    ),
  },
  dodge: {
    title: "Dodge",
    Task: () => (
      <p>
        Now it swings at you. When its neck winds up, step back with <Keys action="body" direction="Down" />.
      </p>
    ),
  },
  tongue: {
    title: "Tongue",
    Task: () => (
      <p>
        Raise your neck, walk up until your faces nearly touch, and hold <Keys action="grab" /> to grab it.
      </p>
    ),
  },
  caress: {
    title: "Caress",
    Task: ({ readout }) => (
      <>
        <p>
          Make up. Rest your neck softly against its neck, or keep licking with <Keys action="lick" />, until the heart
          fills.
        </p>
        <Bond readout={readout} />
      </>
    ),
  },
};

export function LessonPrompt({ readout }: { readout: Readout }): JSX.Element | null {
  const passed = readout.progress.value;
  const lesson = LESSONS[passed];
  const praising = useMoment("lesson", PRAISE_MS);
  // Nobody can walk during the countdown, so the first lesson waits for its end.
  if (!lesson || readout.phase.value !== "fighting") return null;
  const { title, Task } = PROMPTS[lesson];
  return (
    <section key={lesson} class="lesson" role="status" data-lesson={lesson}>
      <header>
        <h2>{title}</h2>
        {praising.value && <b class="chip">Well done!</b>}
        <span class="pips" role="img" aria-label={`Lesson ${passed + 1} of ${LESSONS.length}`}>
          {LESSONS.map((each, index) => (
            <i key={each} data-done={index < passed} />
          ))}
        </span>
      </header>
      <Task readout={readout} />
    </section>
  );
}
