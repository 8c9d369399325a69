import { Unpackr } from "msgpackr";
import { z } from "zod";
import { BOT_IDS } from "../../shared/bots/registry.ts";
import { MalformedError } from "../../shared/protocol/bytes.ts";
import { CHEER, LEAD, READY, REMATCH, RENAME, SIT_OUT } from "../../shared/protocol/lobby.ts";
import { CHANNEL, type ChannelOffer } from "../../shared/protocol/channel.ts";
import { BATCH, decodeBatch, INTENT, parseIntent, SNAPSHOT_REQUEST } from "../../shared/protocol/messages.ts";
import { decodeIntentPacket } from "../../shared/protocol/packets.ts";
import { CHEERS, MAX_MEMBERS, MAX_ROUNDS_TO_WIN, ROTATIONS } from "../../shared/protocol/party.ts";
import { TROUBLE_REPORT, TROUBLES, type NetTrouble } from "../../shared/protocol/trouble-report.ts";
import { OPEN_MODE_IDS } from "../../shared/sim/modes/modes.ts";
import { faultOf, flag, name, oneOf, whole } from "../base/fields.ts";
import type { MemberRequest } from "../lobby/events.ts";
import type { FighterInput } from "../match/messages.ts";

/** What a message about the link itself may use. */
interface LinkContext {
  countTrouble(kind: NetTrouble): void;
  offerChannel(offer: ChannelOffer): void;
}

/** A handler refuses a body by throwing a `MalformedError`. */
export type RoomMessage = { readonly type: string | number; readonly name: string } & (
  | { toLobby(body: Uint8Array): MemberRequest }
  /** Only a seated fighter may send one of these. */
  | { toMatch(body: Uint8Array): FighterInput }
  /** Any member may send one of these, seated or in line. */
  | { toLink(link: LinkContext, body: Uint8Array): void }
);

const member = z.int("must be a member's id");
const rules = {
  mode: oneOf(OPEN_MODE_IDS).optional(),
  rounds: whole(1, MAX_ROUNDS_TO_WIN).optional(),
  rotation: oneOf(ROTATIONS).optional(),
  locked: flag.optional(),
};
const leaderCommand = z.discriminatedUnion(
  "kind",
  [
    z.object({ kind: z.literal("set"), ...rules }),
    z.object({ kind: z.literal("addBot"), level: oneOf(BOT_IDS) }),
    z.object({ kind: z.literal("remove"), member }),
    z.object({ kind: z.literal("move"), member, place: whole(0, MAX_MEMBERS - 1) }),
    z.object({ kind: z.literal("passLead"), member }),
  ],
  "must name a command: set, addBot, remove, move or passLead",
);
const formed = (form: RegExp, words: string): z.ZodString =>
  z.string(`must be ${words}`).regex(form, `must be ${words}`);
const offer = z.object({
  keys: z.object({
    ufrag: formed(/^[A-Za-z\d+/]{4,64}$/, "4 to 64 characters of base64"),
    password: formed(/^[A-Za-z\d+/]{22,128}$/, "22 to 128 characters of base64"),
    fingerprint: formed(/^[\dA-Fa-f]{2}(:[\dA-Fa-f]{2}){31}$/, "32 bytes in hexadecimal, with colons"),
  }),
  reached: z.object({ host: formed(/^[\w.:-]{1,253}$/, "a name or an IP address"), port: whole(1, 65_535) }),
});
const trouble = oneOf(TROUBLES);
const cheer = oneOf(CHEERS);

/** The one message that comes by datagram, where it needs no type. */
export const INTENT_PACKET: RoomMessage = {
  type: "datagram",
  name: "datagram",
  toMatch: (body) => ({ kind: "packet", packet: decodeIntentPacket(body) }),
};

/** Every message that a client may send by WebSocket. `name` is what a refusal calls it. */
export const ROOM_MESSAGES: readonly RoomMessage[] = [
  { type: INTENT, name: "intent", toMatch: (body) => ({ kind: "intent", intent: parseIntent(unpack(body)) }) },
  { type: BATCH, name: "batch of intents", toMatch: (body) => ({ kind: "batch", batch: decodeBatch(body) }) },
  { type: SNAPSHOT_REQUEST, name: "snapshot request", toMatch: () => ({ kind: "snapshotRequest" }) },
  { type: CHANNEL, name: "offer of a channel", toLink: (link, body) => link.offerChannel(parse(offer, body)) },
  {
    type: TROUBLE_REPORT,
    name: "report",
    toLink: (link, body) => link.countTrouble(parse(trouble, body)),
  },
  { type: REMATCH, name: "rematch request", toLobby: () => ({ kind: "rematch" }) },
  { type: READY, name: "ready message", toLobby: (body) => ({ kind: "ready", ready: parse(flag, body) }) },
  { type: RENAME, name: "new name", toLobby: (body) => ({ kind: "rename", name: parse(name, body) }) },
  { type: SIT_OUT, name: "request to sit out", toLobby: (body) => ({ kind: "sitOut", sittingOut: parse(flag, body) }) },
  { type: CHEER, name: "cheer", toLobby: (body) => ({ kind: "cheer", cheer: parse(cheer, body) }) },
  { type: LEAD, name: "command", toLobby: (body) => ({ kind: "lead", command: parse(leaderCommand, body) }) },
];

/** With references between values, a few hundred bytes could unfold to gigabytes. */
const unpackr = new Unpackr({ useRecords: false, structuredClone: false });

function unpack(body: Uint8Array): unknown {
  try {
    return body.length > 0 ? unpackr.unpack(body) : undefined;
  } catch (cause) {
    throw new MalformedError("it is not plain MessagePack", { cause });
  }
}

function parse<Output>(schema: z.ZodType<Output>, body: Uint8Array): Output {
  const result = schema.safeParse(unpack(body));
  if (result.success) return result.data;
  throw new MalformedError(faultOf(result.error, "it"));
}
