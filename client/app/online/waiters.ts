import { signal, type ReadonlySignal } from "@preact/signals";
import type { ListedRoom, ServerInfo } from "../../../shared/protocol/api.ts";
import { isRefusal, type Api } from "../../session/api.ts";
import type { CredentialStore } from "../../settings/credentials.ts";
import { during, every, PAGE_LIFETIME } from "../platform/lifetime.ts";
import type { SeatStore } from "./seat-store.ts";

const CHECK_MS = 4000;

/** The people who wait in the queue, apart from this browser's own tabs. */
export interface Waiters {
  /** The room of the one who has waited longest. Known only while it is wanted. */
  readonly first: ReadonlySignal<ListedRoom | undefined>;
  readonly isIn: (room: ListedRoom) => boolean;
}

interface WaiterParts {
  readonly api: Pick<Api, "queue">;
  readonly seats: Pick<SeatStore, "isHeldIn">;
  readonly credentials: Pick<CredentialStore, "read">;
  readonly server: ReadonlySignal<ServerInfo | undefined>;
}

export function watchWaiters({ api, seats, credentials, server }: WaiterParts, isWanted: () => boolean): Waiters {
  const first = signal<ListedRoom | undefined>();
  const isIn = ({ queueing, id }: ListedRoom): boolean => Boolean(queueing) && !seats.isHeldIn(id);
  // Sending a wrong password again and again would lock this address out.
  let refusedPassword = "";
  during(
    PAGE_LIFETIME,
    () => isWanted() && server.value,
    ({ passwordNeeded }, lifetime) => {
      let isAsking = false;
      async function check(): Promise<void> {
        const { password } = credentials.read();
        if (document.hidden || isAsking || (passwordNeeded && password === refusedPassword)) return;
        isAsking = true;
        const queue = await api.queue().catch((error: unknown) => {
          if (isRefusal(error, "wrongPassword")) refusedPassword = password;
        });
        isAsking = false;
        if (!lifetime.aborted) first.value = queue?.matches.find(isIn);
      }
      every(lifetime, CHECK_MS, check);
      void check();
      lifetime.addEventListener("abort", () => (first.value = undefined));
    },
  );
  return { first, isIn };
}
