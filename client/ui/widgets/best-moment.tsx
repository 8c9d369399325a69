import type { JSX } from "preact";
import { runUpSecondsOf, wordsOf, type Highlight } from "../../session/highlights.ts";
import type { LocalSession } from "../../session/local.ts";
import { useLoaded } from "../dom/effects.ts";
import { useApp } from "../hooks/use-app.ts";
import { isolated } from "../../isolated.ts";
import { Button } from "../parts/button.tsx";
import { HighlightIcon } from "../parts/highlight-icon.tsx";
import { StartButton } from "./buttons.tsx";

interface BestMomentProps {
  /** A replay's id, or the local match that has just finished. */
  source: string | LocalSession;
}

interface Moment {
  readonly file: Blob;
  readonly highlight: Highlight;
  readonly words: string;
}

/** Offers the best moment of a finished match, once its replay has been read. Without one it shows nothing. */
export function BestMoment({ source }: BestMomentProps): JSX.Element | null {
  const { api, clips } = useApp();
  const load = (): Promise<Blob | undefined> =>
    typeof source === "string" ? api.replayFile(source) : source.replayFile();
  const moment = useLoaded(() => findBestMoment(load()), source);
  // If it failed, the link to the replay stays, and tells what is wrong when it is followed.
  if (!moment) return null;

  const { file, highlight, words } = moment;
  const plan = {
    kind: "replay",
    source: typeof source === "string" ? source : file,
    seconds: runUpSecondsOf(highlight),
  } as const;
  return (
    <div class="best-moment row card" data-highlight={highlight.kind}>
      <p class="grow">
        <small class="row">
          <HighlightIcon kind={highlight.kind} /> Best moment
        </small>
        {words}
      </p>
      <StartButton action="best-moment" icon="play" label="Watch the best moment" skipFocus plan={plan} />
      <Button action="clip-best" icon="film" skipFocus onPress={() => clips.save(file, highlight.tick)}>
        Clip
      </Button>
    </div>
  );
}

async function findBestMoment(loading: Promise<Blob | undefined>): Promise<Moment | undefined> {
  const [file, { openReplay }] = await Promise.all([loading, import("../../session/replay.ts")]);
  const session = file && (await openReplay(file));
  const highlight = session?.highlights[0];
  return highlight && { file: file!, highlight, words: wordsOf(highlight, session.names.map(isolated)) };
}
