import ms, { type StringValue } from "ms";
import { networkOf } from "../../access/address.ts";
import type { Moderation } from "../../access/moderation.ts";
import { visitorOf } from "../../access/visitor.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Directory } from "../../matchmaking/directory.ts";
import type { Rooms } from "../../matchmaking/rooms.ts";
import type { ListedVisitor } from "../../room/visitors.ts";
import { describeRecomputation } from "../../store/recompute.ts";
import type { Store } from "../../store/store.ts";
import type { AdminRow, AdminVerb } from "./verbs.ts";

const MOST_ROWS = 200;

type Operands = Readonly<Partial<Record<"id" | "who" | "time" | "name" | "text", string>>>;
/** A list gives its rows, and an act says what it did. */
export type AdminHandlers = Record<AdminVerb, (operands: Operands) => Promise<AdminRow[] | string>>;

interface AdminNeeds {
  readonly store: Store;
  readonly moderation: Moderation;
  readonly rooms: Pick<Rooms, "find">;
  readonly directory: Pick<Directory, "list">;
}

/** Each verb's work. Required operands are there by now. An act is recorded before it is carried out. */
export function adminHandlers({ store, moderation, rooms, directory }: AdminNeeds): AdminHandlers {
  const tables = store.moderation;

  async function everyone(): Promise<(ListedVisitor & { match: string })[]> {
    // A room may close, or its process die, between the two.
    const lists = (await directory.list()).map(async (room) =>
      (await room.visitors().catch(() => [])).map((visitor) => ({ ...visitor, match: room.match.id })),
    );
    return (await Promise.all(lists)).flat();
  }

  function subjectOf(who: string, kinds: readonly string[]): string {
    const network = networkOf(who.replace(/^address:/, ""));
    const subject = network ? visitorOf(store, network).address : who;
    const kind = /^(guest|address):[\w-]{22}$|^(person):[\w.]+$/.exec(subject)?.slice(1).find(Boolean);
    if (kind && kinds.includes(kind)) return subject;
    const forms = [...kinds.map((each) => `${each}:…`), ...(kinds.includes("address") ? ["an IP address"] : [])];
    throw new Refusal("badRequest", `"who" must be ${forms.join(" or ")}, as "people" and "players" list them.`);
  }

  async function storedPlayer(guest: string): Promise<{ id: string; name: string } | undefined> {
    const id = guest.slice("guest:".length);
    return (await tables.players(id)).find((player) => player.id === id);
  }

  async function namesMeantBy(text: string): Promise<string[]> {
    if (!/^(guest|person):\S+$/.test(text)) return [text];
    const present = (await everyone()).filter(({ guest, person }) => guest === text || person === text);
    const names = new Set([...present, await storedPlayer(text)].map((each) => each?.name ?? "").filter(Boolean));
    return names.size > 0 ? [...names] : refuseAsUnknown("Nobody of that id has a name here.");
  }

  async function moderateName(verb: "reset-name" | "allow-name", text: string, outcome: string): Promise<string> {
    const names = await namesMeantBy(text);
    for (const subject of names) await moderation.enact({ verb, subject });
    return `${names.map((name) => JSON.stringify(name)).join(" and ")} ${outcome}.`;
  }

  return {
    async matches() {
      return (await directory.list()).map(({ match }) => ({
        id: match.id,
        kind: match.party ? "party" : match.quick ? "quick" : match.private ? "private" : "public",
        mode: match.mode,
        phase: match.phase,
        spectators: match.spectators,
        seats: match.seats.map(({ name }) => name || "(free)").join(", "),
      }));
    },
    async people() {
      const visitors = await everyone();
      return visitors.map(({ match, person, guest = "", address, role, name }) => ({
        match,
        person,
        guest,
        address,
        role,
        name,
      }));
    },
    async players({ text = "" }) {
      const players = await tables.players(text.replace(/^guest:/, ""));
      return players.map(({ id, rating, matches, name }) => ({ guest: `guest:${id}`, rating, matches, name }));
    },
    async reports() {
      const open = (await tables.reports()).filter(({ name }) => moderation.decisionOn(name) === undefined);
      return open.slice(0, MOST_ROWS).map(({ name, reporters, lastAt }) => ({ reporters, last: timeOf(lastAt), name }));
    },
    bans: () => Promise.resolve(moderation.bans.map(([who, until]) => ({ who, until: timeOf(until) }))),
    async acts() {
      const acts = (await tables.acts()).slice(-MOST_ROWS);
      return acts.map(({ doneAt, verb, until, subject }) => ({
        at: timeOf(doneAt),
        verb,
        until: timeOf(until),
        subject,
      }));
    },
    async close({ id }) {
      const room = await rooms.find(id!);
      await moderation.enact({ verb: "close", subject: id! });
      await room.dismiss();
      return "The match is closed.";
    },
    async remove({ who }) {
      const subject = subjectOf(who!, ["person", "guest", "address"]);
      const { length } = (await everyone()).filter((each) =>
        [each.person, each.guest, each.address].some((key) => key === subject),
      );
      if (length === 0) refuseAsUnknown("Nobody of that description is connected.");
      await moderation.enact({ verb: "remove", subject });
      return `Connections removed: ${length}.`;
    },
    async ban({ who, time = "1d" }) {
      const act = { verb: "ban", subject: subjectOf(who!, ["guest", "address"]), until: endAfter(time) };
      await moderation.enact(act);
      return `${act.subject} is banned until ${timeOf(act.until)}.`;
    },
    async unban({ who }) {
      const subject = subjectOf(who!, ["guest", "address"]);
      if (!moderation.bans.some(([banned]) => banned === subject)) refuseAsUnknown(`${subject} is not banned.`);
      await moderation.enact({ verb: "unban", subject });
      return `${subject} is no longer banned.`;
    },
    "reset-name": ({ name }) => moderateName("reset-name", name!, "will be replaced wherever it is public"),
    "allow-name": ({ name }) => moderateName("allow-name", name!, "will be let through"),
    async "delete-replay"({ id }) {
      if (!(await store.describeReplay(id!))) refuseAsUnknown("There is no such replay.");
      await moderation.enact({ verb: "delete-replay", subject: id! });
      await tables.deleteReplay(id!);
      return "The replay is deleted.";
    },
    async strike({ who }) {
      const subject = subjectOf(who!, ["guest"]);
      const { id } = (await storedPlayer(subject)) ?? refuseAsUnknown("That guest has played no rated match.");
      await moderation.enact({ verb: "strike", subject });
      await tables.strike(id);
      return describeRecomputation(await store.recomputeRatings());
    },
    async recompute() {
      await moderation.enact({ verb: "recompute", subject: "" });
      return describeRecomputation(await store.recomputeRatings());
    },
    async announce({ text = "", time = "1h" }) {
      await moderation.enact({ verb: "announce", subject: text, until: endAfter(time) });
      return text ? "Announced." : "The announcement is cleared.";
    },
  };
}

function refuseAsUnknown(words: string): never {
  throw new Refusal("notFound", words);
}

function endAfter(time: string): number {
  // Narrower than `ms`, which would read a bare 7 as milliseconds.
  if (/^[1-9]\d{0,4}[smhdw]$/.test(time)) return Date.now() + ms(time as StringValue);
  throw new Refusal("badRequest", '"time" must be a number and a unit, such as 30m, 12h or 7d.');
}

function timeOf(atMs: number | undefined): string {
  return atMs === undefined ? "" : new Date(atMs).toISOString().replace(/\.\d+/, "");
}
