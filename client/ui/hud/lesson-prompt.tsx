import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Frame } from "../../../shared/protocol/frame.ts";
import { LESSONS, type Lesson } from "../../../shared/protocol/view.ts";
import type { Readout } from "../../app/display/readout.ts";
import { numbersOf, sideBendOf } from "../../situation.ts";
import { Keys } from "../widgets/keys.tsx";
import { Bond } from "./scoreboard.tsx";
import { useFrames } from "../hooks/use-frames.ts";
import { useHardware, type Hardware } from "../hooks/use-hardware.ts";
import { useRecentEvent } from "../hooks/use-recent-event.ts";

const PRAISE_MS = 1400;

interface TaskProps {
  readout: Readout;
  hardware: Hardware;
}

const PROMPTS: Readonly<Record<Lesson, { readonly title: string; readonly Task: (props: TaskProps) => JSX.Element }>> =
  {
    move: {
      title: "Walk",
      Task: () => (
        <p>
          Walk and turn with <Keys action="body" />. Stroll up until the band on the ground turns green.
        </p>
      ),
    },
    swing: {
      title: "Swing",
      Task: () => (
        <p>
          With <Keys action="neck" />, hold your neck far to one side until it glows red, then throw it to the other.
          Land two.
        </p>
      ),
    },
    guard: {
      title: "Guard beats swing",
      Task: ({ hardware }) =>
        hardware === "keyboard" ? (
          <p>
            As it winds up, lean halfway toward its head until a shield shows. Move the pointer a little that way, or
            hold <Keys action="gentle" most={1} /> and <Keys action="neck" direction="Left" most={1} /> or{" "}
            <Keys action="neck" direction="Right" most={1} />.
          </p>
        ) : (
          <p>
            As it winds up, lean toward its head: push <Keys action="neck" /> only halfway, until a shield shows, and
            keep it there.
          </p>
        ),
    },
    tongue: {
      title: "Grab beats guard",
      Task: () => (
        <p>
          Wait for its shield. Then, with your neck upright, walk right up to it and hold <Keys action="grab" />.
        </p>
      ),
    },
    dodge: {
      title: "Dodge",
      Task: ({ hardware }) => (
        <p>
          When its neck lights up, {hardware === "keyboard" ? "back out of reach with" : "back out of reach: pull down"}{" "}
          <Keys action="body" direction="Down" />. A miss leaves it dizzy.
        </p>
      ),
    },
    caress: {
      title: "Caress",
      Task: ({ readout }) => (
        <>
          <p>
            Make up. Rest your neck softly against its neck, or keep licking with <Keys action="lick" />, until the
            heart fills.
          </p>
          <Bond readout={readout} />
        </>
      ),
    },
  };

const GUARD_CUES = {
  wait: "",
  left: "◀ Lean left",
  right: "Lean right ▶",
  tooFar: "Too far!",
  set: "Hold it!",
} as const;

/** The teacher faces the pupil, so its right is the pupil's left. */
function guardCueOf({ setup, view: { giraffes } }: Frame): keyof typeof GUARD_CUES {
  const pupil = giraffes[0]!;
  const teacher = giraffes[1]!;
  const bend = sideBendOf(setup, teacher);
  if (teacher.swinging || Math.abs(bend) < numbersOf(setup).tuning.blockAim || teacher.dizziness > 0) return "wait";
  if (pupil.guard * bend < 0) return "set";
  if (pupil.windUp > 0 && sideBendOf(setup, pupil) * bend < 0) return "tooFar";
  return bend > 0 ? "left" : "right";
}

/** Says which way to lean, as the teacher winds up. */
function GuardCue(): JSX.Element {
  const cue = useSignal<keyof typeof GUARD_CUES>("wait");
  useFrames(() => (frame) => void (cue.value = guardCueOf(frame)));
  return (
    <b class="chip" data-cue={cue.value} aria-hidden="true">
      {GUARD_CUES[cue.value]}
    </b>
  );
}

export function LessonPrompt({ readout }: { readout: Readout }): JSX.Element | null {
  const passed = readout.progress.value;
  const lesson = LESSONS[passed];
  const hardware = useHardware();
  const praising = useRecentEvent(({ kind }) => kind === "lesson", PRAISE_MS);
  // Nobody can walk during the countdown, so the first lesson waits for its end.
  if (!lesson || readout.phase.value !== "fighting") return null;
  const { title, Task } = PROMPTS[lesson];
  return (
    <section key={lesson} class="lesson" role="status" data-lesson={lesson}>
      <header class="row">
        <h2>{title}</h2>
        {praising.value && <b class="chip">Well done!</b>}
        {lesson === "guard" && !praising.value && <GuardCue />}
        <span class="pips" role="img" aria-label={`Lesson ${passed + 1} of ${LESSONS.length}`}>
          {LESSONS.map((each, index) => (
            <i key={each} data-done={index < passed} />
          ))}
        </span>
      </header>
      <Task readout={readout} hardware={hardware} />
    </section>
  );
}
