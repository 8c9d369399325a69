/** The client's half of the room state. It imports only the schema's types: the SDK learns the rest on joining. */
import { vec3 } from "../math/vector.ts";
import type { Ticket } from "./api.ts";
import { FACTOR_NAMES } from "./blow.ts";
import { EVENT_KINDS, type MatchEvent } from "./event.ts";
import type { SeatView } from "./frame.ts";
import { copyFields, recordOf } from "./giraffe-fields.ts";
import { BEND_FIELDS, unpackBend } from "./pose-codec.ts";
import { POSE_HEADING, POSE_TONGUE_LENGTH, POSE_X, POSE_Z, type Pose } from "./pose.ts";
import type { MemberView, RoomView } from "./room-view.ts";
import type { MatchSetup } from "./setup.ts";
import { BONES, type Stage } from "./stage.ts";
import type { EventState, GiraffeState, RoomState, WoundState } from "./state.ts";
import { copyMatchFields, type GiraffeView, type MatchView, type Wound } from "./view.ts";

export function readSetup(state: RoomState): MatchSetup {
  return {
    mode: state.mode,
    seats: Array.from(state.giraffes, (giraffe) => giraffe.kind),
    seed: state.seed,
    tuning: Object.fromEntries(state.tuning.entries()),
  };
}

export function readStage(state: RoomState): Stage {
  return JSON.parse(state.stage) as Stage;
}

/** Returns `known` itself when nothing has changed. */
export function readSeats(state: RoomState, known: readonly SeatView[]): readonly SeatView[] {
  if (state.giraffes.every((giraffe, seat) => isSameSeat(giraffe, known[seat]))) return known;
  return Array.from(state.giraffes, ({ name, presence, graceSeconds, wantsRematch }) => ({
    name,
    presence,
    graceSeconds,
    wantsRematch,
  }));
}

export function readRoom(state: RoomState): RoomView {
  const { leader, host, nextMode: mode, rounds, rotation, locked, roundTicksLeft, spectators } = state;
  return {
    members: Array.from(state.members, (member) => member.toJSON() as MemberView),
    party: state.party ? { leader, host, mode, rounds, rotation, locked } : undefined,
    pause: state.paused ? { cause: state.pauseCause, seconds: state.pauseSeconds } : undefined,
    roundTicksLeft,
    spectators,
  };
}

/** The seat that a ticket's owner has now. In a party it changes from match to match. */
export function readOwnSeat(state: RoomState, { seat, member }: Pick<Ticket, "seat" | "member">): number | undefined {
  if (!state.party) return seat;
  const own = state.members.find(({ id }) => id === member)?.seat ?? -1;
  return own < 0 ? undefined : own;
}

/** The events after `knownId`, oldest first. One of a kind that this build does not know is left out. */
export function readEvents(state: RoomState, knownId: number): MatchEvent[] {
  const events: MatchEvent[] = [];
  state.events.forEach((event) => {
    if (event.id > knownId && EVENT_KINDS.includes(event.kind)) events.push(readEvent(event));
  });
  return events.sort((a, b) => a.id - b.id);
}

/** Wounds that have not changed keep the identity that they have in `previous`. */
export function readView(out: MatchView, state: RoomState, previous: MatchView): MatchView {
  copyMatchFields(out, state);
  state.giraffes.forEach((giraffe, seat) => readGiraffe(out.giraffes[seat]!, giraffe, previous.giraffes[seat]!.wounds));
  return out;
}

function readGiraffe(out: GiraffeView, state: GiraffeState, knownWounds: readonly Wound[]): void {
  readPose(out.pose, state);
  copyFields(out, state);
  out.wounds = readWounds(state, knownWounds);
}

function readPose(out: Pose, state: GiraffeState): void {
  out[POSE_X] = state.x;
  out[POSE_Z] = state.z;
  out[POSE_HEADING] = state.heading;
  out[POSE_TONGUE_LENGTH] = state.tongueLength;
  for (let bone = 1; bone < BONES; bone++) unpackBend(out, bone, state[BEND_FIELDS[bone - 1]!]);
}

function readWounds({ wounds }: GiraffeState, known: readonly Wound[]): readonly Wound[] {
  if (wounds.length === known.length && wounds.every((wound, index) => isSameWound(wound, known[index]!))) return known;
  return Array.from(wounds, ({ bone, x, y, z, severity }) => ({ bone, point: vec3(x, y, z), severity }));
}

function readEvent(state: EventState): MatchEvent {
  const { id, tick, kind, actor, target, part, speed, amount } = state;
  const point = vec3(state.x, state.y, state.z);
  const normal = vec3(state.normalX, state.normalY, state.normalZ);
  const event = { id, tick, kind, actor, target, part, point, normal, speed, amount };
  if (kind !== "blow" && kind !== "block") return event;
  return { ...event, factors: recordOf(FACTOR_NAMES, (name) => state.factors[name]) };
}

function isSameWound(state: WoundState, { bone, point, severity }: Wound): boolean {
  return (
    state.bone === bone &&
    state.x === point.x &&
    state.y === point.y &&
    state.z === point.z &&
    state.severity === severity
  );
}

function isSameSeat(state: GiraffeState, seat: SeatView | undefined): boolean {
  return (
    state.name === seat?.name &&
    state.presence === seat.presence &&
    state.graceSeconds === seat.graceSeconds &&
    state.wantsRematch === seat.wantsRematch
  );
}
