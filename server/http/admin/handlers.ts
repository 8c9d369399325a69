import ms, { type StringValue } from "ms";
import type { Moderation } from "../../access/moderation.ts";
import { foldCase, plain } from "../../access/spelling.ts";
import { inSlices } from "../../base/in-slices.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Directory } from "../../matchmaking/directory.ts";
import type { Rooms } from "../../matchmaking/rooms.ts";
import type { ListedVisitor } from "../../room/visitors.ts";
import { describeRecomputation } from "../../store/recompute.ts";
import type { Store } from "../../store/store.ts";
import type { AdminRow, AdminVerb } from "../../../shared/protocol/admin.ts";
import { healthOf, readHealth, type HealthNeeds } from "../health.ts";
import { guestIdOf, labelOfVisitor, listOf, refuseAsUnknown, Subjects } from "./subjects.ts";

const MOST_ROWS = 200;

type Operands = Readonly<Partial<Record<"id" | "who" | "time" | "name" | "text", string>>>;
/** A list gives its rows, and an act says what it did. */
export type AdminHandlers = Record<AdminVerb, (operands: Operands) => Promise<AdminRow[] | string>>;

type AdminNeeds = HealthNeeds & {
  readonly store: Store;
  readonly moderation: Moderation;
  readonly rooms: Pick<Rooms, "find">;
  readonly directory: Pick<Directory, "list">;
};

/** Each verb's work. Required operands are there by now. An act is recorded before it is carried out. */
export function adminHandlers(needs: AdminNeeds): AdminHandlers {
  const { store, moderation, rooms, directory } = needs;
  const tables = store.moderation;
  const subjects = new Subjects({ store, moderation, directory });

  async function moderateName(verb: `${string}-name` & AdminVerb, text: string, outcome: string): Promise<string> {
    const names = await subjects.namesMeantBy(text);
    if (verb === "forget-name" && !names.some((name) => moderation.decisionOn(name))) {
      refuseAsUnknown("That name has been neither reset nor allowed.");
    }
    const bearers = await subjects.bearersOf(names);
    for (const subject of names) await moderation.enact({ verb, subject });
    const reach = bearers.length > 0 ? `This reaches ${listOf(bearers)}.` : "Nobody connected or rated has that name.";
    return `${names.map((name) => JSON.stringify(name)).join(" and ")} ${outcome}. ${reach}`;
  }

  async function strike(who: string, isStruck: boolean): Promise<string> {
    const subject = subjects.read(who, ["guest"]);
    const id = guestIdOf(subject);
    const isKnown = isStruck ? (await tables.playersWith([id])).length > 0 : (await store.struckGuests()).includes(id);
    if (!isKnown) refuseAsUnknown(isStruck ? "That guest has played no rated match." : "That guest is not struck.");
    const label = await subjects.describe(subject);
    return `${label} is ${isStruck ? "" : "no longer "}struck. ${describeRecomputation(await store.strike(id, isStruck))}`;
  }

  return {
    health: () => Promise.resolve(healthOf(readHealth(needs))),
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
      const visitors = await subjects.everyone();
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
      const part = foldCase(plain(text));
      const byId = await tables.playersWith([guestIdOf(text)]);
      const holdsPart = (name: string): boolean => foldCase(plain(name)).includes(part);
      const players = byId.length > 0 ? byId : await tables.players(part ? holdsPart : undefined);
      return players.map(({ id, rating, matches, name }) => ({ guest: `guest:${id}`, rating, matches, name }));
    },
    async reports() {
      const open = await inSlices(await tables.reports(), MOST_ROWS, (slice) =>
        slice
          .filter(({ name }) => moderation.decisionOn(name) === undefined)
          .map(({ name, reporters, lastAt }) => ({ reporters, last: timeOf(lastAt), name })),
      );
      return open.slice(0, MOST_ROWS);
    },
    bans: () =>
      inSlices(moderation.bans.values(), MOST_ROWS, async (acts) => {
        const bans = acts.filter(({ until = 0 }) => until > Date.now());
        const names = await subjects.namesOf(bans.map(({ subject }) => subject));
        return bans.map(({ subject, until }, index) => ({ who: subject, until: timeOf(until), name: names[index]! }));
      }),
    names: () =>
      inSlices(moderation.names.values(), MOST_ROWS, (slice) =>
        slice.flatMap(({ reset, allowed }) =>
          (reset ? [reset] : [...allowed]).map((name) => ({ decision: reset ? "reset" : "allowed", name })),
        ),
      ),
    struck: async () =>
      inSlices(await store.struckGuests(), MOST_ROWS, async (ids) => {
        const guests = ids.map((id) => `guest:${id}`);
        return (await subjects.namesOf(guests)).map((name, index) => ({ guest: guests[index]!, name }));
      }),
    async acts() {
      const acts = await tables.latestActs();
      return acts.map(({ doneAt, verb, until, subject }) => ({
        at: timeOf(doneAt),
        verb,
        until: timeOf(until),
        subject,
      }));
    },
    async close({ id }) {
      const room = await rooms.find(id!);
      const removed = await room.visitors();
      await moderation.enact({ verb: "close", subject: id! });
      await room.dismiss();
      return `The match is closed. ${removalOf(removed)}`;
    },
    async remove({ who }) {
      const subject = subjects.read(who!, ["person", "guest", "address"]);
      const removed = await subjects.connectedAs(subject);
      if (removed.length === 0) refuseAsUnknown("Nobody of that description is connected.");
      await moderation.enact({ verb: "remove", subject });
      return removalOf(removed);
    },
    async ban({ who, time = "1d" }) {
      const act = { verb: "ban", subject: await subjects.bannable(who!), until: endAfter(time) };
      const removed = await subjects.connectedAs(act.subject);
      const label = await subjects.describe(act.subject);
      await moderation.enact(act);
      return `${label} is banned until ${timeOf(act.until)}. ${removalOf(removed)}`;
    },
    async unban({ who }) {
      const subject = await subjects.bannable(who!);
      const label = await subjects.describe(subject);
      if ((moderation.bans.get(subject)?.until ?? 0) <= Date.now()) refuseAsUnknown(`${label} is not banned.`);
      await moderation.enact({ verb: "unban", subject });
      return `${label} is no longer banned.`;
    },
    "reset-name": ({ name }) => moderateName("reset-name", name!, "will be replaced wherever it is shown"),
    "allow-name": ({ name }) => moderateName("allow-name", name!, "will be let through"),
    "forget-name": ({ name }) => moderateName("forget-name", name!, "is left to the filter"),
    async "delete-replay"({ id }) {
      const { seats } = (await store.describeReplay(id!)) ?? refuseAsUnknown("There is no such replay.");
      await moderation.enact({ verb: "delete-replay", subject: id! });
      await tables.deleteReplay(id!);
      return `The replay of ${seats.map(({ name }) => JSON.stringify(name)).join(" and ")} is deleted.`;
    },
    strike: ({ who }) => strike(who!, true),
    unstrike: ({ who }) => strike(who!, false),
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

function removalOf(removed: readonly ListedVisitor[]): string {
  const whom = removed.length > 0 ? `: ${listOf(removed.map(labelOfVisitor))}` : "";
  return `Connections removed: ${removed.length}${whom}.`;
}

function endAfter(time: string): number {
  // Narrower than `ms`, which would read a bare 7 as milliseconds.
  if (/^[1-9]\d{0,4}[smhdw]$/.test(time)) return Date.now() + ms(time as StringValue);
  throw new Refusal("badRequest", '"time" must be a number and a unit, such as 30m, 12h or 7d.');
}

function timeOf(atMs: number | undefined): string {
  return atMs === undefined ? "" : new Date(atMs).toISOString().replace(/\.\d+/, "");
}
