import { Mutex } from "async-mutex";
import ms from "ms";
import type { ListedRoom, NameAnswer } from "../../shared/protocol/api.ts";
import { Refusal } from "../base/refusal.ts";
import type { AdminAct, ModerationTables, RecordedAct } from "../store/moderation.ts";
import { NameFilter } from "./name-filter.ts";
import { nameKeyOf } from "./spelling.ts";
import type { WordList } from "../config/word-list.ts";
import type { Visitor } from "./visitor.ts";

const LOOK_EVERY_MS = 1000;
const ACTS_AT_ONCE = 250;
/** Acts commit out of order, so the latest positions that were missing are asked for again. */
const MOST_GAPS = 50;
/** What a list shows in place of a name that may not be shown. */
const PLAIN_NAME = "Giraffe";

type ActReader = Pick<ModerationTables, "record" | "actsAfter">;

/** What the host has decided about the names that share a key. */
interface NameDecisions {
  /** The name that was reset, which stands for them all. */
  readonly reset?: string | undefined;
  /** Only these very names are allowed, or "As" would let more through. */
  readonly allowed: Set<string>;
  /** Of the latest act. */
  readonly position: number;
}

/**
 * The bans, decisions on names and announcement that are in force. They follow from the store's record of acts, which every
 * process reads each second: so they reach a whole cluster and outlast a restart, and hold while the store is down.
 */
export class Moderation {
  /** Called with the acts that this process has just learnt of. */
  onActs: ((acts: readonly AdminAct[]) => void) | undefined;
  readonly #tables: ActReader;
  readonly #filter: NameFilter;
  readonly #looking = new Mutex();
  /** A ban that has ended stays, since its subject is known to be real. */
  readonly #bans = new Map<string, RecordedAct>();
  readonly #names = new Map<string, NameDecisions>();
  #position = 0;
  #gaps: number[] = [];
  #announcement: RecordedAct | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(tables: ActReader, words: WordList | undefined) {
    this.#tables = tables;
    this.#filter = new NameFilter(words);
  }

  async open(): Promise<void> {
    await this.#look();
    this.#lookAgain();
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
  }

  /** Stores an act, and carries it out in this process before it resolves. */
  async enact(act: AdminAct): Promise<void> {
    await this.#tables.record(act);
    await this.#look();
  }

  get announcement(): string | undefined {
    const { subject, until = 0 } = this.#announcement ?? {};
    return (until > Date.now() && subject) || undefined;
  }

  /** The latest ban or unban of everyone who has had one. */
  get bans(): ReadonlyMap<string, AdminAct> {
    return this.#bans;
  }

  get names(): ReadonlyMap<string, NameDecisions> {
    return this.#names;
  }

  isBanned(visitor: Partial<Visitor>): boolean {
    return this.#banEndOf(visitor) > Date.now();
  }

  /** Throws a refusal for someone who is banned. */
  checkNotBanned(visitor: Visitor): void {
    const seconds = Math.ceil((this.#banEndOf(visitor) - Date.now()) / 1000);
    if (seconds <= 0) return;
    const span = ms(seconds * 1000, { long: true });
    throw new Refusal("banned", `This server's host has banned you for about another ${span}.`, seconds);
  }

  verdictOn(name: string): NameAnswer["verdict"] {
    return this.decisionOn(name) ?? (this.#filter.passes(name) ? "allowed" : "filtered");
  }

  /** Among friends there is no filter, but a reset holds. */
  allowsName(name: string, isPrivate = false): boolean {
    return isPrivate ? this.decisionOn(name) !== "reset" : this.verdictOn(name) === "allowed";
  }

  decisionOn(name: string): "allowed" | "reset" | undefined {
    const { reset, allowed } = this.#names.get(nameKeyOf(name)) ?? {};
    return reset ? "reset" : allowed?.has(name) ? "allowed" : undefined;
  }

  /** For names in the store, which may be older than the filter or the host's decision. */
  shown<Named extends { readonly name: string }>(named: Named, isPrivate = false): Named {
    return this.allowsName(named.name, isPrivate) ? named : { ...named, name: PLAIN_NAME };
  }

  shownRoom(room: ListedRoom): ListedRoom {
    const seats = room.seats.map((seat) => this.shown(seat, room.private));
    return { ...room, seats, leader: room.leader && this.shown({ name: room.leader }, room.private).name };
  }

  #banEndOf({ address, guest }: Partial<Visitor>): number {
    return Math.max(...[address, guest].map((subject) => this.#bans.get(subject ?? "")?.until ?? 0));
  }

  #lookAgain(): void {
    if (this.#isClosed) return;
    // The room keeper reports a store that is down.
    const look = (): Promise<void> => this.#look().catch(() => undefined);
    this.#timer = setTimeout(() => void look().then(() => this.#lookAgain()), LOOK_EVERY_MS);
  }

  /** One at a time, so that an older answer never replaces a newer one. */
  #look(): Promise<void> {
    return this.#looking.runExclusive(async () => {
      for (let isFull = true; isFull;) {
        const acts = await this.#tables.actsAfter(this.#position, this.#gaps, ACTS_AT_ONCE);
        for (const act of acts) this.#follow(act);
        if (acts.length > 0) this.onActs?.(acts);
        isFull = acts.length >= ACTS_AT_ONCE;
      }
    });
  }

  #follow(act: RecordedAct): void {
    const { verb, subject, position } = act;
    for (let gap = Math.max(this.#position + 1, position - MOST_GAPS); gap < position; gap++) this.#gaps.push(gap);
    this.#gaps = this.#gaps.filter((gap) => gap !== position).slice(-MOST_GAPS);
    this.#position = Math.max(this.#position, position);

    const isAfter = (other: RecordedAct | undefined): boolean => position > (other?.position ?? 0);
    if ((verb === "ban" || verb === "unban") && isAfter(this.#bans.get(subject))) this.#bans.set(subject, act);
    if (verb === "announce" && isAfter(this.#announcement)) this.#announcement = act;
    if (!verb.endsWith("-name")) return;
    const key = nameKeyOf(subject);
    const decisions: NameDecisions = this.#names.get(key) ?? { allowed: new Set(), position: 0 };
    if (position < decisions.position) return;
    decisions.allowed[verb === "allow-name" ? "add" : "delete"](subject);
    this.#names.set(key, { ...decisions, position, reset: verb === "reset-name" ? subject : undefined });
  }
}
