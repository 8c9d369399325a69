/** Loaded into a test server with `--import`, to plant the exceptions that no request can cause, and count worlds. */
import { Room } from "../../server/room/room.ts";
import { RoomVisitors } from "../../server/room/visitors.ts";
import { ReplayRecorder } from "../../shared/protocol/replay/recorder.ts";
import { liveWorlds } from "../../shared/sim/physics.ts";

process.on("SIGUSR2", () => console.log(JSON.stringify({ liveWorlds: liveWorlds() })));

const record = Reflect.get(ReplayRecorder.prototype, "record");
ReplayRecorder.prototype.record = function (view, ...rest) {
  if (view.giraffes.length === 3 && view.tick > 30) throw new Error("planted in a tick");
  return record.call(this, view, ...rest);
};

const fitName = Reflect.get(RoomVisitors.prototype, "fitName");
RoomVisitors.prototype.fitName = function (name) {
  if (name === "Fault") throw new Error("planted in a message");
  return fitName.call(this, name);
};

const dispatch = Reflect.get(Room.prototype, "dispatch");
Room.prototype.dispatch = function (event) {
  const isLastOfFour = this.lobby.members.some(({ seat }) => seat === 3);
  if (event.kind === "connected" && isLastOfFour) throw new Error("planted in a join");
  return dispatch.call(this, event);
};
