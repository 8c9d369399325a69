import { Mutex } from "async-mutex";
import type { Queue, QuickMatchAnswer, Ticket } from "../../shared/protocol/api.ts";
import type { Log } from "../base/log.ts";
import { within } from "../base/timeout.ts";
import { Refusal } from "../base/refusal.ts";
import type { Application } from "../lobby/events.ts";
import type { Guest, RoomPlan } from "../lobby/lobby.ts";
import { visitorOf } from "../access/visitor.ts";
import type { Room, TokenApplication } from "../room/room.ts";
import { START_RATING } from "../store/standing.ts";
import type { Store } from "../store/store.ts";
import type { Directory, RoomHandle } from "./directory.ts";
import type { Rooms } from "./rooms.ts";
import { rivalsFor } from "./pairing.ts";

const PLAN: RoomPlan = { kind: "quick", mode: "duel", seats: ["human", "human"] };
const MERGE_EVERY_MS = 1000;
const MAX_LISTED = 5;
const STORE_WAIT_MS = 2000;

interface QuickMatchNeeds {
  readonly store: Pick<Store, "identifyGuest" | "issueGuest" | "pseudonymOf" | "ratingOf" | "dodgeWaitOf">;
  readonly log: Log;
}

async function answerOr<Answer>(query: Promise<Answer>, fallback: Answer): Promise<Answer> {
  return (await within(STORE_WAIT_MS, query).catch(() => undefined)) ?? fallback;
}

/**
 * The queue is the waiting rooms themselves, so whoever leaves one has left the queue. A caller joins a waiter of a
 * close rating or becomes a waiter; as waiting widens the allowed gap, one waiter is moved to another's room.
 */
export class QuickMatch {
  readonly #needs: QuickMatchNeeds;
  readonly #directory: Directory;
  readonly #rooms: Rooms;
  readonly #timer = setInterval(() => void this.#merge(), MERGE_EVERY_MS);
  readonly #turns = new Mutex();
  #merging = false;

  constructor(needs: QuickMatchNeeds, directory: Directory, rooms: Rooms) {
    this.#needs = needs;
    this.#directory = directory;
    this.#rooms = rooms;
  }

  async enter(
    { rival, ...caller }: Pick<Application, "name" | "readyCheck"> & { readonly rival?: string | undefined },
    offeredSecret: string | undefined,
    address: string,
  ): Promise<QuickMatchAnswer> {
    this.#rooms.checkNotDraining();
    const { secret, guest } = await this.#identify(offeredSecret);
    const visitor = visitorOf(this.#needs.store, address, secret);
    const application = { ...caller, guest, visitor, role: "fighter", paired: true } as const;
    // Outside the turn first, so that finding a stalled process holds up nobody else.
    await this.#directory.waiters();
    const ticket = await this.#inTurn(async () => {
      const seeker = { guest, since: Date.now(), connected: false };
      const waiters = await this.#directory.waiters();
      const rivals = [...waiters.filter(({ match }) => match.id === rival), ...rivalsFor(seeker, waiters, Date.now())];
      return (await this.#joinFirst(rivals, application)) ?? (await this.#rooms.create(PLAN)).admit(application);
    });
    return { ...ticket, guest: secret };
  }

  /** Those who have waited longest. */
  async list(): Promise<Queue> {
    const matches = (await this.#directory.list()).flatMap(({ match }) => (match.queueing ? match : []));
    return { matches: matches.sort((a, b) => a.createdAt - b.createdAt).slice(0, MAX_LISTED) };
  }

  close(): void {
    clearInterval(this.#timer);
  }

  async #identify(offeredSecret: string | undefined): Promise<{ secret: string; guest: Guest }> {
    const { store } = this.#needs;
    const secret = offeredSecret && store.identifyGuest(offeredSecret) ? offeredSecret : store.issueGuest();
    const id = store.identifyGuest(secret)!;
    if (secret !== offeredSecret) return { secret, guest: { id, rating: START_RATING } };
    // While the store is down or slow, everyone is paired as a newcomer who has never dodged.
    const [rating, wait] = await Promise.all([
      answerOr(store.ratingOf(id), START_RATING),
      answerOr(store.dodgeWaitOf(id), 0),
    ]);
    if (wait > 0) {
      const cause = "You left or missed several pairings before the fight began.";
      throw new Refusal("rateLimited", `${cause} Quick match opens again in ${wait} s.`, wait);
    }
    return { secret, guest: { id, rating } };
  }

  async #merge(): Promise<void> {
    const rooms = this.#rooms.local.filter((room) => room.listing.waiter?.connected);
    if (this.#merging || rooms.length === 0) return;
    this.#merging = true;
    try {
      // A lone waiter takes no turn, so a process that stalls is seldom holding the cluster's lock.
      const waiters = await this.#directory.waiters();
      if (rooms.every((room) => rivalsOf(room, waiters).length === 0)) return;
      await this.#inTurn(async () => {
        const listed = await this.#directory.waiters();
        for (const room of rooms) {
          const rivals = rivalsOf(room, listed);
          if (rivals.length > 0) await room.moveWaiter((application) => this.#joinFirst(rivals, application));
        }
      });
    } catch (error) {
      this.#needs.log.error({ err: error }, "pairing failed");
    } finally {
      this.#merging = false;
    }
  }

  /** A room may refuse, since its listing may be a moment old. */
  async #joinFirst(rivals: readonly RoomHandle[], application: TokenApplication): Promise<Ticket | undefined> {
    for (const room of rivals) {
      try {
        return await room.admit(application);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
    }
    return undefined;
  }

  /** One pairing at a time, or two callers at once would each find nobody. */
  #inTurn<Result>(pairing: () => Promise<Result>): Promise<Result> {
    return this.#turns.runExclusive(() => this.#directory.exclusively(pairing));
  }
}

function rivalsOf({ listing: { match, waiter } }: Room, waiters: readonly RoomHandle[]): RoomHandle[] {
  const others = waiters.filter((other) => other.match.id !== match.id && other.waiter?.connected);
  return waiter ? rivalsFor(waiter, others, Date.now()) : [];
}
