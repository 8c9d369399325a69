/** The real server, watched: where its heads were on each tick, and what the plain way would have sent. */
import { Encoder } from "@colyseus/schema";
import { Authority } from "../../../shared/netcode/authority.ts";
import { TICKS_PER_PATCH } from "../../../shared/protocol/messages.ts";
import { headsOf, type Truth } from "../../support/head-track.ts";
import { intercept } from "../rig/gauges.ts";
import { PlainState, writePlain } from "../rig/plain-state.ts";
import { startRealServer } from "../rig/real-server.ts";
import { serveRemote } from "../rig/remote.ts";

export interface Observed {
  readonly truth: Truth;
  ticks: number;
  fightingTicks: number;
  contactTicks: number;
  plainBytes: number;
}

const matches = new Map<number, { observed: Observed; encoder: Encoder<PlainState> }>();

intercept(Authority.prototype, "step", ({ match }, proceed) => {
  proceed();
  const { setup, view, stage, contacts } = match;
  if (!matches.has(setup.seed)) {
    const observed = { truth: [], ticks: 0, fightingTicks: 0, contactTicks: 0, plainBytes: 0 };
    matches.set(setup.seed, { observed, encoder: new Encoder(new PlainState()) });
  }
  const { observed, encoder } = matches.get(setup.seed)!;
  observed.ticks++;
  if (view.phase === "fighting") {
    observed.truth[view.tick] = headsOf(view, stage.rig);
    observed.fightingTicks++;
    if (contacts.length > 0) observed.contactTicks++;
  }
  if (view.tick % TICKS_PER_PATCH !== 0) return;
  writePlain(encoder.state, match);
  // One more for the byte that marks a patch.
  observed.plainBytes += 1 + encoder.encode().length;
  encoder.discardChanges();
});

const methods = {
  start: async () => (await startRealServer()).port,
  observed: (seed: number) => matches.get(seed)!.observed,
};
export type NetServer = typeof methods;
serveRemote(methods);
