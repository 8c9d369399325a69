import { signal, type ReadonlySignal } from "@preact/signals";
import { CHEER } from "../../../shared/protocol/lobby.ts";
import { CHEER_SECONDS, CHEERS_AT_ONCE, type Cheer } from "../../../shared/protocol/party.ts";
import { latestNotice, type OnlinePlay } from "../model/play.ts";
import { during } from "../platform/lifetime.ts";

const SHOWN_MS = 2800;
/** A little slower than the server's limit, so that messages which the network bunches up are not refused. */
export const CHEER_REFILL_MS = CHEER_SECONDS * 1000 + 300;

export interface HeardCheer {
  /** Counts the cheers that this page has heard. */
  readonly id: number;
  readonly member: number;
  readonly cheer: Cheer;
}

/** A party's cheers and taunts. */
export interface Cheering {
  /** Those of the last few seconds, oldest first, and one for each member at most. */
  readonly heard: ReadonlySignal<readonly HeardCheer[]>;
  /** How many this page may send now. */
  readonly left: ReadonlySignal<number>;
  /** Does nothing while none is left. */
  send(cheer: Cheer): void;
}

interface CheeringParts {
  readonly play: OnlinePlay;
  readonly lifetime: AbortSignal;
  /** Silences everyone but this page's own member. */
  readonly isMuted: () => boolean;
  readonly send: (type: string, body: unknown) => boolean;
  readonly onHeard: (heard: HeardCheer) => void;
}

export function createCheering({ play, lifetime, isMuted, send, onHeard }: CheeringParts): Cheering {
  const heard = signal<readonly HeardCheer[]>([]);
  const left = signal(CHEERS_AT_ONCE);
  let lastId = 0;

  during(
    lifetime,
    () => latestNotice(play, "cheer"),
    ({ member, cheer }) => {
      if (isMuted() && member !== play.current.value.ticket.member) return;
      const latest = { id: ++lastId, member, cheer };
      heard.value = [...heard.value.filter((each) => each.member !== member), latest];
      setTimeout(() => (heard.value = heard.value.filter((each) => each !== latest)), SHOWN_MS);
      onHeard(latest);
    },
  );

  function refill(): void {
    if (++left.value < CHEERS_AT_ONCE) setTimeout(refill, CHEER_REFILL_MS);
  }

  return {
    heard,
    left,
    send(cheer): void {
      if (left.value === 0 || !send(CHEER, cheer)) return;
      if (left.value-- === CHEERS_AT_ONCE) setTimeout(refill, CHEER_REFILL_MS);
    },
  };
}
