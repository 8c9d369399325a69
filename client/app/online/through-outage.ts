import { outageCauseOf, reconnect, type OutageCause } from "../../session/online/reconnect.ts";
import type { Attempt } from "../model/navigation.ts";
import { outageWords } from "../model/outage-words.ts";

/**
 * Repeats a request for as long as a rejoin would, while it fails for want of a server, and says so on the loading
 * screen. Any other error is thrown.
 */
export async function throughOutage<Answer>(request: () => Promise<Answer>, waiting: Attempt): Promise<Answer> {
  waiting.lifetime.throwIfAborted();
  let latest = request();
  const outage = (): Promise<OutageCause | undefined> => latest.then(() => undefined, outageCauseOf);
  const first = await outage();
  if (!first) return latest;
  await reconnect({
    cause: first,
    signal: waiting.lifetime,
    async attempt() {
      latest = request();
      if (await outage()) await latest;
    },
    onWaiting({ cause }) {
      const doubt = cause === "unanswered" ? " If this lasts, check your own connection." : "";
      waiting.send({ kind: "stepBegan", step: { label: `${outageWords({ cause })}${doubt} Please wait`, share: 0.7 } });
    },
  });
  return latest;
}
