import { Mutex } from "async-mutex";
import ms from "ms";
import { Refusal } from "../base/refusal.ts";
import type { AdminAct, ModerationTables, RecordedAct } from "../store/moderation.ts";
import { NameFilter, skeletonOf } from "./name-filter.ts";
import type { WordList } from "../config/word-list.ts";
import type { Visitor } from "./visitor.ts";

const LOOK_EVERY_MS = 1000;
/** What a list shows in place of a name that may not be shown. */
const PLAIN_NAME = "Giraffe";

/**
 * The bans, decisions on names and announcement that are in force. They follow from the store's record of acts, which every
 * process reads each second: so they reach a whole cluster and outlast a restart, and hold while the store is down.
 */
export class Moderation {
  /** Called with the acts that this process has just learnt of. */
  onActs: ((acts: readonly AdminAct[]) => void) | undefined;
  readonly #tables: ModerationTables;
  readonly #filter: NameFilter;
  readonly #looking = new Mutex();
  #known = new Set<number>();
  #bans = new Map<string, number>();
  /** A reset catches a name's look-alikes too. Only the very name is allowed, or "As" would let more through. */
  #names = { reset: new Set<string>(), allowed: new Set<string>() };
  #announcement: AdminAct | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(tables: ModerationTables, words: WordList | undefined) {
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

  /** Each with its end. */
  get bans(): [subject: string, until: number][] {
    return [...this.#bans].filter(([, until]) => until > Date.now());
  }

  isBanned(visitor: Visitor): boolean {
    return this.#banEndOf(visitor) > Date.now();
  }

  /** Throws a refusal for someone who is banned. */
  checkNotBanned(visitor: Visitor): void {
    const seconds = Math.ceil((this.#banEndOf(visitor) - Date.now()) / 1000);
    if (seconds <= 0) return;
    const span = ms(seconds * 1000, { long: true });
    throw new Refusal("banned", `This server's host has banned you for about another ${span}.`, seconds);
  }

  /** Whether strangers may see this name. */
  allowsName(name: string): boolean {
    return this.decisionOn(name) ?? this.#filter.passes(name);
  }

  /** Undefined unless the host has decided about this very name. */
  decisionOn(name: string): boolean | undefined {
    const { reset, allowed } = this.#names;
    if (allowed.has(name)) return true;
    return reset.size > 0 && reset.has(nameKeyOf(name)) ? false : undefined;
  }

  /** For names in the store, which may be older than the filter or the host's decision. */
  shown<Named extends { readonly name: string }>(named: Named): Named {
    return this.allowsName(named.name) ? named : { ...named, name: PLAIN_NAME };
  }

  #banEndOf({ address, guest }: Visitor): number {
    return Math.max(this.#bans.get(address) ?? 0, this.#bans.get(guest ?? "") ?? 0);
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
      if ((await this.#tables.countActs()) !== this.#known.size) this.#follow(await this.#tables.acts());
    });
  }

  #follow(acts: readonly RecordedAct[]): void {
    const fresh = acts.filter(({ position }) => !this.#known.has(position));
    const of = (...verbs: string[]): RecordedAct[] => acts.filter(({ verb }) => verbs.includes(verb));
    this.#known = new Set(acts.map(({ position }) => position));
    this.#bans = new Map(of("ban", "unban").map(({ subject, until = 0 }) => [subject, until]));
    this.#names = { reset: new Set(), allowed: new Set() };
    for (const { verb, subject } of of("reset-name", "allow-name")) {
      this.#names.allowed[verb === "allow-name" ? "add" : "delete"](subject);
      if (verb === "reset-name") this.#names.reset.add(nameKeyOf(subject));
    }
    this.#announcement = of("announce").at(-1);
    this.onActs?.(fresh);
  }
}

/** A name of digits alone has no skeleton. */
function nameKeyOf(name: string): string {
  return skeletonOf(name) || name;
}
