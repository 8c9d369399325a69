/** The JSON part of a replay. Its bounds keep a crafted file from making the scene build something huge. */
import * as z from "zod/mini";
import { quat } from "../../math/rotation.ts";
import { vec3, type Vec3 } from "../../math/vector.ts";
import { FACTOR_NAMES } from "../blow.ts";
import { EVENT_KINDS, NOBODY, type MatchEvent } from "../event.ts";
import { recordOf } from "../giraffe-fields.ts";
import { withoutRetiredTunables } from "../retired-tunables.ts";
import { MAX_SEATS, MIN_SEATS, MODE_FORM, SEAT_KIND_FORM, type MatchSetup, type SeatKind } from "../setup.ts";
import { BONES, PARTS, type Stage } from "../stage.ts";
import { MAX_WOUNDS, type Wound } from "../view.ts";
import { damaged, oversized } from "./file.ts";
import {
  MAX_EVENTS,
  MAX_EVENTS_A_TICK,
  MAX_HEADER_COMMAS,
  MAX_HEADER_CONTAINERS,
  MAX_INTERRUPTIONS,
  MAX_RECORDED_TICKS,
  MAX_TUNED_VALUES,
  MAX_WOUND_CHANGES,
} from "./limits.ts";

/** From `tick` on, these are all the wounds of the giraffe in `seat`. */
export interface WoundChange {
  readonly tick: number;
  readonly seat: number;
  readonly wounds: readonly Wound[];
}

/** `pause` freezes a round, or holds a countdown, and begins a full countdown. `restartRound` keeps only the score. */
export const INTERRUPTION_KINDS = ["pause", "restartRound"] as const;
export type InterruptionKind = (typeof INTERRUPTION_KINDS)[number];

/** It happened after the step that produced `tick`. */
export interface Interruption {
  readonly tick: number;
  readonly kind: InterruptionKind;
}

export interface ReplayHeader {
  /** The release and the SIMULATION_ID of the build that wrote the file. Older files have none. */
  readonly madeBy?: { readonly version: string; readonly simulation: string } | undefined;
  /** Milliseconds since 1970. */
  readonly playedAt: number;
  readonly names: readonly string[];
  readonly setup: MatchSetup;
  readonly stage: Stage;
  readonly sampleCount: number;
  /** The names of the giraffe's fields in each sample, in order. */
  readonly fields: readonly string[];
  /** These three are in tick order. */
  readonly events: readonly MatchEvent[];
  readonly woundChanges: readonly WoundChange[];
  readonly interruptions: readonly Interruption[];
}

/** Format 1 has no list in its header, and always these. */
const FORMAT_1_FIELDS = `poise stamina windUp blindness dizziness condition keepingAway leaning caressing heldSeat
  heldBranch roundsWon won`.split(/\s+/);

type NumberRule = z.ZodMiniType<number, number>;

const between = (min: number, max: number): NumberRule => z.number().check(z.gte(min), z.lte(max));
const whole = (min: number, max: number): NumberRule => z.int().check(z.gte(min), z.lte(max));

/** Zod's own list would read every item of one that is too long, and keep every fault of each. This stops at the first. */
function listOf<Item>(item: z.ZodMiniType<Item>, most: number): z.ZodMiniType<Item[]> {
  const readItems = (input: unknown[], { issues }: z.core.ParsePayload): Item[] => {
    const items: Item[] = [];
    for (const each of input) {
      const read = item.safeParse(each);
      if (read.success) items.push(read.data);
      else {
        const fault = read.error.issues[0]!;
        issues.push({ ...fault, input: each, path: [items.length, ...fault.path] } as z.core.$ZodRawIssue);
        break;
      }
    }
    return items;
  };
  return z.pipe(z.array(z.unknown()).check(z.maxLength(most)), z.transform(readItems));
}

const withinRig = between(-8, 8);
const withinWorld = between(-1000, 1000);
// No rule here begins with `x`. It would share V8's hidden class with every vector, whose numbers would then be boxed.
const pointOf = (axis: NumberRule): z.ZodMiniType<Vec3> =>
  z.pipe(
    z.object({ z: axis, y: axis, x: axis }),
    z.transform((read) => vec3(read.x, read.y, read.z)),
  );
const rigPoint = pointOf(withinRig);
const worldPoint = pointOf(withinWorld);
const rotation = z.pipe(
  z.object({ w: withinRig, z: withinRig, y: withinRig, x: withinRig }),
  z.transform((read) => quat(read.x, read.y, read.z, read.w)),
);
const radius = between(0.001, 2);
const part = z.enum(PARTS);
const seatKind = z.string().check(z.regex(SEAT_KIND_FORM)) as z.ZodMiniType<SeatKind>;
const tick = whole(0, MAX_RECORDED_TICKS);

const shape = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("capsule"), part, from: rigPoint, to: rigPoint, radius }),
  z.object({ kind: z.literal("box"), part, centre: rigPoint, rotation, halfExtents: rigPoint, radius }),
]);
const bone = z.object({ anchor: rigPoint, rest: rotation, shapes: listOf(shape, 32) });
const tree = z.pipe(
  z.object({ z: withinWorld, x: withinWorld, trunkRadius: radius, height: between(0, 50) }),
  z.transform(({ x, ...rest }) => ({ x, ...rest })),
);
const branch = z.object({
  root: worldPoint,
  leaves: worldPoint,
  twig: z.optional(worldPoint),
  maxLeaves: whole(0, 99),
});
const wound = z.object({ bone: whole(0, BONES - 1), point: rigPoint, severity: between(0, 1) });

const label = z.string().check(z.regex(/^[\w.+-]{1,40}$/));
const entries = z.transform((read: unknown): unknown => (read?.constructor === Object ? Object.entries(read) : read));
const tuning = z.pipe(
  z.pipe(entries, listOf(z.tuple([label, z.number()]), MAX_TUNED_VALUES)),
  z.transform((read) => withoutRetiredTunables(Object.fromEntries(read))),
);

const HEADER = z.object({
  madeBy: z.optional(z.object({ version: label, simulation: label })),
  playedAt: between(0, 8.64e15),
  names: listOf(z.string().check(z.maxLength(1000)), MAX_SEATS),
  setup: z.object({
    mode: z.string().check(z.regex(MODE_FORM)),
    seats: listOf(seatKind, MAX_SEATS).check(z.minLength(MIN_SEATS)),
    seed: whole(0, 0xffff_ffff),
    tuning,
  }),
  stage: z.object({
    rig: z.object({
      bones: listOf(bone, BONES).check(z.minLength(BONES)),
      eye: rigPoint,
      ear: rigPoint,
      tongueLength: between(0, 8),
      tongueRadius: radius,
    }),
    arena: z.object({
      radius: between(1, 100),
      trees: listOf(tree, 16),
      branches: listOf(branch, 16),
    }),
  }),
  sampleCount: whole(1, MAX_RECORDED_TICKS + 1),
  fields: z._default(listOf(label, 64), FORMAT_1_FIELDS),
  events: listOf(
    z.object({
      id: z.int(),
      tick,
      kind: z.enum(EVENT_KINDS),
      actor: z.int().check(z.gte(NOBODY)),
      target: z.int().check(z.gte(NOBODY)),
      part,
      point: worldPoint,
      normal: rigPoint,
      speed: withinWorld,
      amount: withinWorld,
      factors: z.optional(z.object(recordOf(FACTOR_NAMES, () => between(0, 10)))),
    }),
    MAX_EVENTS,
  ),
  woundChanges: listOf(z.object({ tick, seat: whole(0, 3), wounds: listOf(wound, MAX_WOUNDS) }), MAX_WOUND_CHANGES),
  interruptions: z._default(listOf(z.object({ tick, kind: z.enum(INTERRUPTION_KINDS) }), MAX_INTERRUPTIONS), []),
});

export function parseHeader(bytes: Uint8Array): ReplayHeader {
  const parsed = HEADER.safeParse(parseJson(bytes));
  if (!parsed.success) {
    const issue = parsed.error.issues[0]!;
    const place = issue.path.join(".") || "header";
    const isLong = issue.code === "too_big" && issue.origin === "array";
    throw isLong ? oversized(`its ${place} may list ${issue.maximum} at most`) : damaged(`its ${place} is not valid`);
  }
  const header: ReplayHeader = parsed.data;

  const seats = header.setup.seats.length;
  if (header.names.length !== seats) throw damaged("its names do not fit its seats");
  if (
    header.events.some((event) => event.actor >= seats || event.target >= seats) ||
    header.woundChanges.some((change) => change.seat >= seats)
  ) {
    throw damaged("it tells of a giraffe that has no seat");
  }
  if (![header.events, header.woundChanges, header.interruptions].every(inOrder)) {
    throw damaged("its events are out of order");
  }
  if (header.events.some(({ tick }, index) => header.events[index + MAX_EVENTS_A_TICK]?.tick === tick)) {
    throw oversized(`one of its ticks has more than ${MAX_EVENTS_A_TICK} events`);
  }
  return header;
}

function parseJson(bytes: Uint8Array): unknown {
  const counts = new Uint32Array(256);
  for (let at = 0; at < bytes.length; at++) counts[bytes[at]!]!++;
  const countOf = (mark: string): number => counts[mark.charCodeAt(0)]!;
  if (countOf("{") + countOf("[") > MAX_HEADER_CONTAINERS || countOf(",") > MAX_HEADER_COMMAS) {
    throw oversized("its header has too many values");
  }
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw damaged("its header is not JSON");
  }
}

function inOrder(items: readonly { readonly tick: number }[]): boolean {
  return items.every((item, index) => index === 0 || items[index - 1]!.tick <= item.tick);
}
