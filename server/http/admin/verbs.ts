/** What `necking admin` and the admin API can do. The names of a verb's operands are the fields of its request. */
export const ADMIN_VERBS = {
  matches: { operands: [], help: "Lists every open match, private ones too" },
  people: { operands: [], help: "Lists who is connected, with the words for WHO" },
  players: { operands: ["text?"], help: "Lists rated guests, or those whose name holds TEXT" },
  reports: { operands: [], help: "Lists the names that players have reported, and that you have not ruled on" },
  bans: { operands: [], help: "Lists the bans in force" },
  acts: { operands: [], help: "Lists what has been done here, newest last" },
  close: { operands: ["id"], help: "Closes a match or a party" },
  remove: { operands: ["who"], help: "Puts someone out of every match; they can come back" },
  ban: { operands: ["who", "time?"], help: "Removes a guest or an address, and refuses it for 30m, 12h, 7d… (1d)" },
  unban: { operands: ["who"], help: "Ends a ban" },
  "reset-name": { operands: ["name"], help: "Replaces a name, or a guest's, wherever it is public, from now on" },
  "allow-name": { operands: ["name"], help: "Lets a name through the filter, or undoes a reset" },
  "delete-replay": { operands: ["id"], help: "Deletes a result and its replay; ratings stay" },
  strike: { operands: ["who"], help: "Strikes a guest's rated matches, and computes all ratings again" },
  recompute: { operands: [], help: "Computes all ratings again from the ledger" },
  announce: {
    operands: ["text", "time?"],
    help: 'Tells everyone now, and on the title page for a time (1h); "" clears it',
  },
} as const satisfies Record<string, { operands: readonly string[]; help: string }>;
export type AdminVerb = keyof typeof ADMIN_VERBS;

/** A list has `rows`, and an act has `done`. */
export interface AdminAnswer {
  readonly rows?: readonly Readonly<Record<string, string | number>>[];
  readonly done?: string;
}

export function usageOf(verb: AdminVerb): string {
  const operands: readonly string[] = ADMIN_VERBS[verb].operands;
  return [verb, ...operands.map((name) => name.toUpperCase().replace(/(.*)\?/, "[$1]"))].join(" ");
}

export function describeVerbs(): string {
  const verbs = Object.keys(ADMIN_VERBS) as AdminVerb[];
  return verbs.map((verb) => `  ${usageOf(verb).padEnd(26)}${ADMIN_VERBS[verb].help}`).join("\n");
}
