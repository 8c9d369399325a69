/** What `necking admin` and the admin API can do. A verb's operands, in lower case, are the fields of its request. */
export const ADMIN_VERBS = {
  health: { operands: "", help: "Says how the server is doing, the worst first, and what to do about it" },
  matches: { operands: "", help: "Lists every open match, private ones too" },
  people: { operands: "", help: "Lists who is connected, with the words for WHO" },
  players: { operands: "[TEXT]", help: "Lists rated guests, or those whose name holds TEXT" },
  reports: {
    operands: "",
    help: "Lists the names that players have reported, and that you have neither reset nor allowed",
  },
  bans: { operands: "", help: "Lists the bans in force" },
  names: { operands: "", help: "Lists the names that you have reset or allowed" },
  struck: { operands: "", help: "Lists the guests whose matches are struck" },
  acts: { operands: "", help: "Lists what has been done here, newest last" },
  close: { operands: "ID", help: "Closes a match or a party" },
  remove: { operands: "WHO", help: "Puts someone out of every match; they can come back" },
  ban: {
    operands: "WHO [TIME]",
    help: "Removes a person, a guest or an address, and refuses it for 30m, 12h, 7d… (1d)",
  },
  unban: { operands: "WHO", help: "Ends a ban" },
  "reset-name": { operands: "NAME", help: "Replaces a name, or a guest's, wherever it is shown" },
  "allow-name": { operands: "NAME", help: "Lets a name through the filter, or undoes a reset" },
  "forget-name": { operands: "NAME", help: "Undoes either, and leaves the name to the filter" },
  "delete-replay": { operands: "ID", help: "Deletes a result and its replay; ratings stay" },
  strike: { operands: "WHO", help: "Strikes a guest's rated matches, and computes all ratings again" },
  unstrike: { operands: "WHO", help: "Undoes a strike" },
  recompute: { operands: "", help: "Computes all ratings again from the ledger" },
  announce: {
    operands: "TEXT [TIME]",
    help: 'Tells everyone now, and on the title page for a time (1h); "" clears it',
  },
};
export type AdminVerb = keyof typeof ADMIN_VERBS;
export const VERBS = Object.keys(ADMIN_VERBS) as readonly AdminVerb[];

export type AdminRow = Readonly<Record<string, string | number>>;

/** A row of `health`. */
export type HealthRow = {
  readonly check: string;
  readonly state: "ok" | "warning" | "fault";
  readonly finding: string;
  /** Empty while there is nothing to do. */
  readonly remedy: string;
};

/** A list has `rows`, and an act has `done`. */
export interface AdminAnswer {
  readonly rows?: readonly AdminRow[];
  readonly done?: string;
}

export function operandsOf(verb: AdminVerb): { name: string; isOptional: boolean }[] {
  const words = [...ADMIN_VERBS[verb].operands.matchAll(/(\[?)(\w+)/g)];
  return words.map(([, bracket, word]) => ({ name: word!.toLowerCase(), isOptional: bracket === "[" }));
}

export function usageOf(verb: AdminVerb): string {
  return `${verb} ${ADMIN_VERBS[verb].operands}`.trimEnd();
}

export function describeVerbs(): string {
  return VERBS.map((verb) => `  ${usageOf(verb).padEnd(26)}${ADMIN_VERBS[verb].help}`).join("\n");
}
