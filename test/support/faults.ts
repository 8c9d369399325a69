/** Loaded into a test server with `--import`, to plant the exceptions that no request can cause, and count worlds. */
import { MatchStream } from "../../server/room/match-stream.ts";
import { ReplayRecorder } from "../../shared/protocol/replay/recorder.ts";
import { liveWorlds } from "../../shared/sim/physics.ts";

process.on("SIGUSR2", () => console.log(JSON.stringify({ liveWorlds: liveWorlds() })));

const record = Reflect.get(ReplayRecorder.prototype, "record");
ReplayRecorder.prototype.record = function (view, ...rest) {
  if (view.giraffes.length === 3) throw new Error("planted in a tick");
  record.call(this, view, ...rest);
};

const attach = Reflect.get(MatchStream.prototype, "attach");
MatchStream.prototype.attach = function (client, seat) {
  if (seat === 3) throw new Error("planted in a join");
  attach.call(this, client, seat);
};
