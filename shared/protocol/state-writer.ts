/** The server's half of the room state. The schema notices what changed, so these write everything. */
import type { ArraySchema } from "@colyseus/schema";
import { FACTOR_NAMES } from "./blow.ts";
import type { MatchEvent } from "./event.ts";
import { copyFields } from "./giraffe-fields.ts";
import { PROTOCOL_VERSION } from "./messages.ts";
import { BEND_FIELDS, packBend } from "./pose-codec.ts";
import { POSE_HEADING, POSE_TONGUE_LENGTH, POSE_X, POSE_Z, type Pose } from "./pose.ts";
import type { RoomView } from "./room-view.ts";
import type { MatchSetup } from "./setup.ts";
import { BONES, FIRST_TONGUE_LINK, measurementsOf, type Stage } from "./stage.ts";
import { BranchState, EventState, GiraffeState, MemberState, WoundState, type RoomState } from "./state.ts";
import { copyMatchFields, type GiraffeView, type MatchView, type Wound } from "./view.ts";

/** Several times the number of events that the busiest brawl emits between two patches. */
const RECENT_EVENTS = 16;

const writtenWounds = new WeakMap<GiraffeState, readonly Wound[]>();

/** Begins a bout. Who sits in each seat is kept. */
export function writeSetup(state: RoomState, setup: MatchSetup, stage: Stage, bout: number): void {
  state.protocol = PROTOCOL_VERSION;
  state.bout = bout;
  state.mode = setup.mode;
  state.seed = setup.seed;
  state.tuning.clear();
  for (const [name, value] of Object.entries(setup.tuning)) state.tuning.set(name, value);
  state.stage = measurementsOf(stage);
  state.events.clear();
  resize(state.branches, stage.arena.branches.length, BranchState);
  resize(state.giraffes, setup.seats.length, GiraffeState);
  setup.seats.forEach((kind, seat) => (state.giraffes[seat]!.kind = kind));
}

/** The match writes `roundTicksLeft`, and `paused` once the pause has begun. */
export function writeRoom(state: RoomState, room: Omit<RoomView, "roundTicksLeft">): void {
  const { members, party, pause } = room;
  resize(state.members, members.length, MemberState);
  members.forEach((member, index) => state.members[index]!.assign(member));
  state.spectators = room.spectators;
  state.pauseCause = pause?.cause ?? "dropped";
  state.pauseSeconds = pause?.seconds ?? 0;
  if (!party) return;
  const { leader, host, mode: nextMode, rounds, rotation, locked } = party;
  state.assign({ party: true, leader, host, nextMode, rounds, rotation, locked });
}

/** A match as it stands, and what has happened since its last update. */
export interface MatchUpdate {
  readonly view: MatchView;
  readonly events: readonly MatchEvent[];
  readonly paused: boolean;
  readonly roundTicksLeft: number;
}

export function writeMatch(state: RoomState, { view, events, paused, roundTicksLeft }: MatchUpdate): void {
  for (const event of events) writeEvent(state, event);
  state.paused = paused;
  state.roundTicksLeft = roundTicksLeft;
  copyMatchFields(state, view);
  state.giraffes.forEach((giraffe, seat) => writeGiraffe(giraffe, view.giraffes[seat]!));
}

function writeEvent(state: RoomState, event: MatchEvent): void {
  if (state.events.length < RECENT_EVENTS) state.events.push(new EventState());
  const slot = [...state.events].reduce((oldest, other) => (other.id < oldest.id ? other : oldest));
  const { point, normal, factors, ...fields } = event;
  slot.assign({ ...fields, ...point, normalX: normal.x, normalY: normal.y, normalZ: normal.z });
  for (const name of FACTOR_NAMES) slot.factors[name] = factors?.[name] ?? 0;
}

function writeGiraffe(state: GiraffeState, view: GiraffeView): void {
  writePose(state, view.pose);
  copyFields(state, view);
  if (writtenWounds.get(state) !== view.wounds) writeWounds(state, view.wounds);
}

function writePose(state: GiraffeState, pose: Pose): void {
  state.x = pose[POSE_X]!;
  state.z = pose[POSE_Z]!;
  state.heading = pose[POSE_HEADING]!;
  state.tongueLength = pose[POSE_TONGUE_LENGTH]!;
  // A retracted tongue is invisible, so its bends are not sent.
  const bones = state.tongueLength === 0 ? FIRST_TONGUE_LINK : BONES;
  for (let bone = 1; bone < bones; bone++) state[BEND_FIELDS[bone - 1]!] = packBend(pose, bone);
}

function writeWounds(state: GiraffeState, wounds: readonly Wound[]): void {
  writtenWounds.set(state, wounds);
  resize(state.wounds, wounds.length, WoundState);
  wounds.forEach(({ bone, point, severity }, index) => state.wounds[index]!.assign({ bone, ...point, severity }));
}

function resize<Item>(items: ArraySchema<Item>, length: number, Item: new () => Item): void {
  while (items.length > length) items.pop();
  while (items.length < length) items.push(new Item());
}
