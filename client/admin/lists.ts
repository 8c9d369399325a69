/** How each of the admin API's lists is shown, and what can be done to one of its rows. */
import type { AdminVerb } from "../../shared/protocol/admin.ts";
import type { LinkedRoute } from "../../shared/protocol/links.ts";
import { dateOf } from "../ui/words/formats.ts";
import type { Operands } from "./desk.ts";

export type Row = Readonly<Record<string, string | undefined>>;
export type RowAct = readonly [label: string, verb: AdminVerb, operands: Operands];

export interface ListLook {
  readonly title: string;
  readonly empty: string;
  /** Users' own words. */
  name(row: Row): string | undefined;
  detail(row: Row): string;
  link?(row: Row): LinkedRoute;
  /** One that is false does not apply to this row. */
  acts?(row: Row): readonly (RowAct | false)[];
}

const timeOf = (time = ""): string => dateOf(Date.parse(time));

export const LISTS = {
  people: {
    title: "Connected now",
    empty: "Nobody is in a match.",
    name: ({ name }) => name,
    detail: ({ role, address }) => `${role}, ${address}`,
    link: ({ match }) => ({ page: "watch", id: match! }),
    acts: ({ person, name, address }) => [
      ["Remove", "remove", { who: person }],
      ["Ban", "ban", { who: person }],
      ["Ban address", "ban", { who: address }],
      Boolean(name) && ["Reset name", "reset-name", { name }],
    ],
  },
  matches: {
    title: "Open matches",
    empty: "No match is open.",
    name: ({ seats }) => seats,
    detail: ({ kind, mode, phase, spectators }) => `${kind} ${mode}, ${phase}, ${spectators} watching`,
    link: ({ id }) => ({ page: "watch", id: id! }),
    acts: ({ id }) => [["Close", "close", { id }]],
  },
  reports: {
    title: "Reported names",
    empty: "No report waits for you.",
    name: ({ name }) => name,
    detail: ({ reporters, last }) => `Reports: ${reporters}, the last on ${timeOf(last)}`,
    acts: ({ name }) => [
      ["Reset", "reset-name", { name }],
      ["Allow", "allow-name", { name }],
    ],
  },
  names: {
    title: "Your decisions",
    empty: "You have neither reset nor allowed a name.",
    name: ({ name }) => name,
    detail: ({ decision }) => decision!,
    acts: ({ name }) => [["Undo", "forget-name", { name }]],
  },
  bans: {
    title: "Bans in force",
    empty: "Nobody is banned.",
    name: ({ name, who }) => name || who,
    detail: ({ who, until }) =>
      `${who!.startsWith("address") ? "Their whole address, until" : "Until"} ${timeOf(until)}`,
    acts: ({ who }) => [["Unban", "unban", { who }]],
  },
  struck: {
    title: "Struck from the ratings",
    empty: "Nobody is struck.",
    name: ({ name }) => name,
    detail: ({ guest }) => guest!,
    acts: ({ guest }) => [["Undo", "unstrike", { who: guest }]],
  },
  players: {
    title: "Rated players",
    empty: "No rated player is found.",
    name: ({ name }) => name,
    detail: ({ rating, matches }) => `Rating ${rating}, matches: ${matches}`,
    acts: ({ guest, name }) => [
      ["Ban", "ban", { who: guest }],
      ["Strike", "strike", { who: guest }],
      ["Reset name", "reset-name", { name }],
    ],
  },
  acts: {
    title: "What has been done",
    empty: "Nothing yet.",
    name: ({ verb, subject }) => `${verb} ${subject}`,
    detail: ({ at, until }) => `${timeOf(at)}${until ? `, until ${timeOf(until)}` : ""}`,
  },
} satisfies Partial<Record<AdminVerb, ListLook>>;
