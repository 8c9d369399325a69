import { Moderation } from "../../access/moderation.ts";
import { Refusal } from "../../base/refusal.ts";
import { networkOf } from "../../access/address.ts";
import type { Directory } from "../../matchmaking/directory.ts";
import type { Rooms } from "../../matchmaking/rooms.ts";
import type { ListedVisitor } from "../../room/visitors.ts";
import type { Recomputation } from "../../store/records.ts";
import { describeRecomputation } from "../../store/recompute.ts";
import type { Store } from "../../store/store.ts";
import type { AdminAnswer, AdminVerb } from "./verbs.ts";
import { visitorOf } from "../../access/visitor.ts";

const UNIT_MS: Readonly<Record<string, number>> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };
const MOST_ROWS = 200;

export type AdminOperands = Readonly<Partial<Record<"id" | "who" | "time" | "name" | "text", string>>>;
type Handlers = Record<AdminVerb, (operands: AdminOperands) => Promise<AdminAnswer>>;

/** Each verb's work. Required operands are there by now. An act is recorded before it is carried out. */
export function adminHandlers(
  { store, moderation }: { store: Store; moderation: Moderation },
  rooms: Rooms,
  directory: Directory,
): Handlers {
  const tables = store.moderation;

  async function everyone(): Promise<(ListedVisitor & { match: string })[]> {
    // A room may close, or its process die, between the two.
    const lists = (await directory.list()).map(async (room) =>
      (await room.visitors().catch(() => [])).map((person) => ({ ...person, match: room.match.id })),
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

  async function ruleOnName(verb: "reset-name" | "allow-name", text: string, outcome: string): Promise<AdminAnswer> {
    const names = await namesMeantBy(text);
    for (const subject of names) await moderation.enact({ verb, subject });
    return { done: `${names.map((name) => JSON.stringify(name)).join(" and ")} ${outcome}.` };
  }

  const recomputed = (counts: Recomputation): AdminAnswer => ({ done: describeRecomputation(counts) });

  return {
    async matches() {
      const rows = (await directory.list()).map(({ match }) => ({
        id: match.id,
        kind: match.party ? "party" : match.quick ? "quick" : match.private ? "private" : "public",
        mode: match.mode,
        phase: match.phase,
        spectators: match.spectators,
        seats: match.seats.map(({ name }) => name || "(free)").join(", "),
      }));
      return { rows };
    },
    async people() {
      const rows = (await everyone()).map(({ match, person, guest = "", address = "", role, name }) => {
        return { match, person, guest, address, role, name };
      });
      return { rows };
    },
    async players({ text = "" }) {
      const players = await tables.players(text.replace(/^guest:/, ""));
      return {
        rows: players.map(({ id, rating, matches: played, name }) => ({
          guest: `guest:${id}`,
          rating,
          matches: played,
          name,
        })),
      };
    },
    async reports() {
      const open = (await tables.reports())
        .filter(({ name }) => moderation.decisionOn(name) === undefined)
        .slice(0, MOST_ROWS);
      return { rows: open.map(({ name, reporters, lastAt }) => ({ reporters, last: timeOf(lastAt), name })) };
    },
    bans: () => Promise.resolve({ rows: moderation.bans.map(([who, until]) => ({ who, until: timeOf(until) })) }),
    async acts() {
      const acts = (await tables.acts()).slice(-MOST_ROWS);
      return {
        rows: acts.map(({ doneAt, verb, until, subject }) => ({
          at: timeOf(doneAt),
          verb,
          until: timeOf(until),
          subject,
        })),
      };
    },
    async close({ id }) {
      const room = await rooms.find(id!);
      await moderation.enact({ verb: "close", subject: id! });
      await room.dismiss();
      return { done: "The match is closed." };
    },
    async remove({ who }) {
      const subject = subjectOf(who!, ["person", "guest", "address"]);
      const { length } = (await everyone()).filter((each) =>
        [each.person, each.guest, each.address].some((key) => key === subject),
      );
      if (length === 0) refuseAsUnknown("Nobody of that description is connected.");
      await moderation.enact({ verb: "remove", subject });
      return { done: `Connections removed: ${length}.` };
    },
    async ban({ who, time = "1d" }) {
      const act = { verb: "ban", subject: subjectOf(who!, ["guest", "address"]), until: endAfter(time) };
      await moderation.enact(act);
      return { done: `${act.subject} is banned until ${timeOf(act.until)}.` };
    },
    async unban({ who }) {
      const subject = subjectOf(who!, ["guest", "address"]);
      if (!moderation.bans.some(([banned]) => banned === subject)) refuseAsUnknown(`${subject} is not banned.`);
      await moderation.enact({ verb: "unban", subject });
      return { done: `${subject} is no longer banned.` };
    },
    "reset-name": ({ name }) => ruleOnName("reset-name", name!, "will be replaced wherever it is public"),
    "allow-name": ({ name }) => ruleOnName("allow-name", name!, "will be let through"),
    async "delete-replay"({ id }) {
      if (!(await store.describeReplay(id!))) refuseAsUnknown("There is no such replay.");
      await moderation.enact({ verb: "delete-replay", subject: id! });
      await tables.deleteReplay(id!);
      return { done: "The replay is deleted." };
    },
    async strike({ who }) {
      const subject = subjectOf(who!, ["guest"]);
      const { id } = (await storedPlayer(subject)) ?? refuseAsUnknown("That guest has played no rated match.");
      await moderation.enact({ verb: "strike", subject });
      await tables.strike(id);
      return recomputed(await store.recomputeRatings());
    },
    async recompute() {
      await moderation.enact({ verb: "recompute", subject: "" });
      return recomputed(await store.recomputeRatings());
    },
    async announce({ text = "", time = "1h" }) {
      await moderation.enact({ verb: "announce", subject: text, until: endAfter(time) });
      return { done: text ? "Announced." : "The announcement is cleared." };
    },
  };
}

function refuseAsUnknown(words: string): never {
  throw new Refusal("notFound", words);
}

function endAfter(time: string): number {
  const [, count, unit] = /^([1-9]\d{0,4})([smhdw])$/.exec(time) ?? [];
  if (!unit) throw new Refusal("badRequest", '"time" must be a number and a unit, such as 30m, 12h or 7d.');
  return Date.now() + Number(count) * UNIT_MS[unit]!;
}

function timeOf(ms: number | undefined): string {
  return ms === undefined ? "" : new Date(ms).toISOString().replace(/\.\d+/, "");
}
