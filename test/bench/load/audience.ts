import { setTimeout as delay } from "node:timers/promises";
import { Client } from "@colyseus/sdk";
import { BotCrowd } from "../../../server/bots/bot-crowd.ts";
import { NOTICE } from "../../../shared/protocol/lobby.ts";
import { TICKS_PER_PATCH } from "../../../shared/protocol/messages.ts";
import { apiAt } from "../../support/server.ts";
import { growthDuring, withServer } from "./reading.ts";

/** One duel with a crowd of spectators, each a stock SDK client that decodes every patch. */
export function measureAudience(spectators: number, seconds: number) {
  return withServer(async (server, url) => {
    const crowd = new BotCrowd(url);
    const id = await crowd.addDuel();
    const rooms = [];
    let patches = 0;
    while (rooms.length < spectators) {
      const { body } = await apiAt(url).post(`api/matches/${id}/join`, { role: "spectator" });
      const room = await new Client(url).consumeSeatReservation(body.reservation);
      room.onMessage(NOTICE, () => undefined);
      room.onStateChange(() => patches++);
      rooms.push(room);
    }
    await delay(1000);
    const growth = await growthDuring(
      async () => ({ ...(await server.call("read")), patches }),
      () => delay(seconds * 1000),
    );
    await Promise.all([crowd.leave(), ...rooms.map((room) => room.leave())]);
    return {
      spectators,
      audienceTicksPerSecond: (growth.ticks * 1000) / growth.wallMs,
      audienceOnTimeShare: 1 - growth.lateTicks / growth.ticks,
      audienceCoreShare: growth.cpuMs / growth.wallMs,
      patchesPerSpectatorSecond: (growth.patches * 1000) / growth.wallMs / spectators,
      encodingsPerPatch: (growth.encodings * TICKS_PER_PATCH) / growth.ticks,
    };
  });
}
