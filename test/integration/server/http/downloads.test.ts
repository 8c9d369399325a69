import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import type { ApiCall } from "../../../../server/http/route.ts";
import { recordRoutes } from "../../../../server/http/routes/records.ts";
import { eventually } from "../../../support/player.ts";

test("an address has 32 replays on their way at most, and gets a place back when it hangs up", async () => {
  const never = () => new Promise(() => {});
  const needs = { config: { rateLimit: 60 }, store: { readReplay: never, describeReplay: never } };
  const route = recordRoutes(needs as never)["GET /api/replays/:id"]!;
  let asked = 0;
  const server = createServer((request, response) => {
    const call = { id: String(++asked), address: request.url, response } as ApiCall;
    Promise.resolve(route(call)).catch(({ code }) => response.end(code));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void (server.closeAllConnections(), server.close()));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const ask = (address: string, signal?: AbortSignal) =>
    fetch(`${url}/${address}`, { signal }).then(
      (answer) => answer.text(),
      () => "gave up",
    );

  const first = new AbortController();
  for (let download = 0; download < 32; download++) void ask("ann", download === 0 ? first.signal : undefined);
  await eventually(() => expect(asked).toBe(32));
  expect(await Promise.race([ask("ben"), ask("ann")])).toBe("rateLimited");
  first.abort();
  await eventually(async () => expect(await ask("ann", AbortSignal.timeout(300))).toBe("gave up"));
});
