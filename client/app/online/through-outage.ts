import { outageCauseOf, reconnect, type OutageCause } from "../../session/online/reconnect.ts";

/** Repeats a request for as long as a rejoin would, while it fails for want of a server. Any other error is thrown. */
export async function throughOutage<Answer>(
  request: () => Promise<Answer>,
  signal: AbortSignal,
  onWaiting: (cause: OutageCause) => void,
): Promise<Answer> {
  let latest = request();
  const outage = (): Promise<OutageCause | undefined> => latest.then(() => undefined, outageCauseOf);
  const cause = await outage();
  if (!cause) return latest;
  async function attempt(): Promise<void> {
    latest = request();
    if (await outage()) await latest;
  }
  await reconnect({ cause, signal, attempt, onWaiting: (now) => onWaiting(now.cause) });
  return latest;
}
