import { isIP } from "node:net";
import { LRUCache } from "lru-cache";
import { isShortEnough } from "../../../shared/protocol/names.ts";
import { networkOf } from "../../access/address.ts";
import type { Moderation } from "../../access/moderation.ts";
import { nameKeyOf } from "../../access/spelling.ts";
import { visitorOf } from "../../access/visitor.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Directory } from "../../matchmaking/directory.ts";
import type { ListedVisitor } from "../../room/visitors.ts";
import type { Store } from "../../store/store.ts";

const REMEMBERED_IDS = 30_000;
const MOST_NAMED = 10;
/** Such a name is the server's, and many have it. */
const UNNAMED = /^(?:Giraffe \d+)?$/;

type Kind = "person" | "guest" | "address";
type Present = ListedVisitor & { readonly match: string };

export interface SubjectNeeds {
  readonly store: Pick<Store, "moderation" | "pseudonymOf" | "identifyGuest">;
  readonly moderation: Pick<Moderation, "bans">;
  readonly directory: Pick<Directory, "list">;
}

/** Finds out whom a host's words stand for, and refuses words that stand for nobody or could be read in two ways. */
export class Subjects {
  readonly #needs: SubjectNeeds;
  /** By each id that has been listed, so that someone who leaves just before the host acts is still known. */
  readonly #seen = new LRUCache<string, Present>({ max: REMEMBERED_IDS });

  constructor(needs: SubjectNeeds) {
    this.#needs = needs;
  }

  async everyone(): Promise<Present[]> {
    // A room may close, or its process die, between the two.
    const lists = (await this.#needs.directory.list()).map(async (room) =>
      (await room.visitors().catch(() => [])).map((visitor) => ({ ...visitor, match: room.match.id })),
    );
    const everyone = (await Promise.all(lists)).flat();
    for (const each of everyone) {
      // A connection that only watches, or is on its way out, has no name.
      for (const id of idsOf(each)) if (each.name || !this.#seen.has(id)) this.#seen.set(id, each);
    }
    return everyone;
  }

  async connectedAs(subject: string): Promise<Present[]> {
    return (await this.everyone()).filter((each) => idsOf(each).includes(subject));
  }

  /** Checks only the form. */
  read(who: string, kinds: readonly Kind[]): string {
    const address = this.#addressIn(who);
    const kind = address
      ? "address"
      : /^(guest|address):[\w-]{22}$|^(person):[\w.-]+$/.exec(who)?.slice(1).find(Boolean);
    if (kinds.includes(kind as Kind)) return address ?? who;
    const forms = [...kinds.map((each) => `${each}:…`), ...(kinds.includes("address") ? ["an IP address"] : [])];
    throw new Refusal("badRequest", `"who" must be ${forms.join(" or ")}, as "people" and "players" list them.`);
  }

  /** The guest or address that a ban holds for. A person stands for their guest. */
  async bannable(who: string): Promise<string> {
    const subject = this.read(who, ["guest", "address", "person"]);
    if (this.#addressIn(who) || this.#needs.moderation.bans.has(subject)) return subject;
    await this.everyone();
    const seen = this.#seen.get(subject);
    const known = subject.startsWith("person:") ? seen?.guest : (seen || (await this.namesOf([subject]))[0]) && subject;
    return known || refuseAsUnknown(`This server knows no ${subject}. Copy the id from "people" or "players".`);
  }

  /** The name that each guest was last seen under, or an empty one. */
  async namesOf(subjects: readonly string[]): Promise<string[]> {
    const stored = await this.#needs.store.moderation.playersWith(subjects.map(guestIdOf));
    const names = new Map(stored.map(({ id, name }) => [`guest:${id}`, name]));
    return subjects.map((id) => (!id.startsWith("address:") && this.#seen.get(id)?.name) || (names.get(id) ?? ""));
  }

  /** An id, with its name if it has one. */
  async describe(subject: string): Promise<string> {
    return labelOf(subject, (await this.namesOf([subject]))[0]!);
  }

  async namesMeantBy(text: string): Promise<string[]> {
    if (!/^(guest|person):\S+$/.test(text)) {
      // A party's number may make a name too long.
      if (text && isShortEnough(text.replace(/ \(\d+\)$/, ""))) return [text];
      throw new Refusal("badRequest", '"name" must be a name that a player could have, or guest:… or person:….');
    }
    const present = await this.connectedAs(text);
    const known = present.length > 0 ? present : [this.#seen.get(text)];
    const stored = await this.#needs.store.moderation.playersWith([guestIdOf(text)]);
    const names = new Set([...known, ...stored].map((each) => each?.name ?? "").filter((name) => !UNNAMED.test(name)));
    return names.size > 0 ? [...names] : refuseAsUnknown("Nobody of that id has a name here.");
  }

  /** Everyone, connected or rated, whose name is one of these or looks like it. */
  async bearersOf(names: readonly string[]): Promise<string[]> {
    const keys = new Set(names.map(nameKeyOf));
    const isMeant = (name: string): boolean => keys.has(nameKeyOf(name));
    const present = (await this.everyone()).filter(({ name }) => isMeant(name)).map(labelOfVisitor);
    const stored = await this.#needs.store.moderation.players(isMeant);
    return [...new Set([...present, ...stored.map(({ id, name }) => labelOf(`guest:${id}`, name))])];
  }

  #addressIn(who: string): string | undefined {
    const text = who.replace(/^address:/, "");
    const network = networkOf(text);
    if (network && isIP(text.replace(/(?<=^[\d.]+):\d+$|^\[|\](:\d+)?$/g, ""))) {
      return visitorOf(this.#needs.store, network).address;
    }
    if (!network && !/^[\d.]+(\/\d+)?$/.test(text)) return undefined;
    const form = "one IPv6 address, or four numbers up to 255 with no leading zeros, such as 192.168.1.10";
    throw new Refusal("badRequest", `${JSON.stringify(text)} is not plainly one address. Write ${form}.`);
  }
}

export function guestIdOf(subject: string): string {
  return subject.replace(/^guest:/, "");
}

export function labelOfVisitor({ guest, person, name, role }: ListedVisitor): string {
  return name ? labelOf(guest ?? person, name) : `a ${role} (${guest ?? person})`;
}

export function listOf(labels: readonly string[]): string {
  const more = labels.length > MOST_NAMED ? ` and ${labels.length - MOST_NAMED} more` : "";
  return labels.slice(0, MOST_NAMED).join(", ") + more;
}

export function refuseAsUnknown(words: string): never {
  throw new Refusal("notFound", words);
}

function labelOf(id: string, name: string): string {
  return name ? `${JSON.stringify(name)} (${id})` : id;
}

function idsOf({ person, address, guest }: ListedVisitor): string[] {
  return guest ? [person, address, guest] : [person, address];
}
