import { computed, signal, type ReadonlySignal } from "@preact/signals";
import { READY } from "../../../shared/protocol/lobby.ts";
import { isUnderWay } from "../../../shared/protocol/view.ts";
import { latestNotice, type OnlinePlay } from "../model/play.ts";
import { debounced, onChange } from "../platform/lifetime.ts";
import { ownMemberOf, rivalsOf } from "../model/line.ts";

/** How often a choice that could not be sent is tried again. */
const RETRY_MS = 200;
/** No member has this id. */
const NO_RIVAL = 0;

/** Whether this page's member would fight the next match, or a rematch. */
export interface Readiness {
  /** The server's word, unless a choice has still to be sent. */
  readonly ready: ReadonlySignal<boolean>;
  /** False for a spectator, in one's own match, while sitting out, and in a queue until a rival is found. */
  readonly asked: ReadonlySignal<boolean>;
  /** In a queue: the last rival who was found did not confirm. */
  readonly stoodUp: ReadonlySignal<boolean>;
  /** Held back until there is a connection and, to say yes, until the page can draw. */
  set(ready: boolean): void;
}

interface ReadinessParts {
  readonly play: OnlinePlay;
  readonly lifetime: AbortSignal;
  readonly canDraw: () => boolean;
  /** False if there is no connection. */
  readonly send: (type: string, body: unknown) => boolean;
}

export function createReadiness({ play, lifetime, canDraw, send }: ReadinessParts): Readiness {
  const unsent = signal<boolean | undefined>();
  const stoodUp = signal(false);
  const own = computed(() => ownMemberOf(play.current.value));
  const queueing = computed(() => latestNotice(play, "welcome")?.quick && play.current.value.phase === "waiting");
  const asked = computed(() => {
    // The state may come before the welcome, which says whether this is a queue.
    if (!own.value || own.value.sittingOut || !latestNotice(play, "welcome")) return false;
    if (queueing.value) return play.current.value.status.kind !== "ended" && rivalsOf(play.current.value).length > 0;
    return own.value.seat < 0 || !isUnderWay(play.current.value.phase);
  });
  const ready = computed(() => unsent.value ?? own.value?.ready ?? false);
  const retry = debounced(lifetime, RETRY_MS, () => unsent.value === undefined || set(unsent.value));

  function set(choice: boolean): void {
    const sent = (!choice || canDraw()) && send(READY, choice);
    unsent.value = sent ? undefined : choice;
    if (!sent) retry();
  }

  // The server keeps a queueing fighter ready, so the next rival would start a fight that nobody had confirmed.
  let lastRival = NO_RIVAL;
  onChange(
    lifetime,
    () => (queueing.value && own.value ? (rivalsOf(play.current.value)[0]?.id ?? NO_RIVAL) : undefined),
    (rival) => {
      const lost = lastRival !== NO_RIVAL && rival !== undefined;
      lastRival = rival ?? NO_RIVAL;
      stoodUp.value = lost && rival === NO_RIVAL;
      if (lost || (rival === NO_RIVAL && ready.peek())) set(false);
    },
  );

  return { ready, asked, stoodUp, set };
}
