import { copyFileSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join as joinPath } from "node:path";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { authorization } from "../../../../shared/protocol/api.ts";
import { admin, ADMIN_TOKEN } from "../../../support/admin.ts";
import { accepted, enter, eventually, join, openMatch, SHORT_MATCH, startDuel } from "../../../support/player.ts";
import { startTestServer, type Api } from "../../../support/server.ts";

const CLIENT = joinPath(import.meta.dirname, "../../../../client");
const clientDir = mkdtempSync(joinPath(tmpdir(), "necking-page-"));
copyFileSync(joinPath(CLIENT, "index.html"), joinPath(clientDir, "index.html"));
afterAll(() => rmSync(clientDir, { recursive: true }));

async function serve(...args: string[]) {
  const server = await startTestServer({ clientDir, tuning: SHORT_MATCH, args });
  onTestFinished(() => server.stop());
  return server;
}

/** The tags as they are written, entities and all. */
async function preview(api: Api, query: string, headers?: Record<string, string>): Promise<Record<string, string>> {
  const page: string = await accepted(api.get(`?${query}`, headers));
  expect(page).toContain('<canvas id="scene"');
  const tags = page.slice(0, page.indexOf("</head>")).matchAll(/<meta property="og:([\w:]+)" content="([^"<>]*)" \/>/g);
  return Object.fromEntries(Array.from(tags, ([, name, text]) => [name, text]));
}

test("invitations, matches and replays say who is in them, under the site's address, and a look takes no seat", async () => {
  const server = await serve(
    "--site-url",
    "https://play.example.org/giraffes",
    "--unattended-seconds",
    "1",
    "--admin-token",
    ADMIN_TOKEN,
  );
  const party = await openMatch(server, { party: true });
  const host = await join(server, party, { name: "Ann" });
  expect(await preview(server, `join=${party}&fbclid=x`)).toMatchObject({
    title: "Ann challenges you to a neck fight",
    url: `https://play.example.org/giraffes/?join=${party}`,
    image: "https://play.example.org/giraffes/preview.jpg",
  });
  expect(statSync(joinPath(CLIENT, "public/preview.jpg")).size).toBeLessThan(300_000);
  expect((await accepted(server.get(`api/matches/${party}`))).openSeats).toBe(15);

  await host.room.leave();
  await eventually(async () => expect(await server.metric("necking_matches")).toBe(0));
  expect((await preview(server, `join=${party}`)).title).toBe("You are challenged to a neck fight");
  expect(await server.metric("necking_matches")).toBe(0);

  const { id, ann } = await startDuel(server, { private: true });
  expect((await preview(server, `watch=${id}`)).title).toBe("Ann v Ben, live");
  const { replayId } = await ann.notice("saved");
  expect((await preview(server, `replay=${replayId}`)).title).toBe("Ann v Ben: the replay");
  expect((await preview(server, `replay=${replayId}&t=1`)).url).toMatch(/\?replay=\w+&amp;t=1$/);
  expect(await preview(server, `replay=${replayId.toUpperCase()}&amp;t=1).`)).toEqual(
    await preview(server, `replay=${replayId}&t=1`),
  );
  await admin(server, "reset-name", { name: "Ben" });
  expect((await preview(server, `replay=${replayId}`)).title).toBe("Ann v Giraffe: the replay");
  expect((await preview(server, "tv")).title).toBe("Necking TV");
  expect((await preview(server, "replay=gone")).title).toBe("Watch the replay of a neck fight");
});

test("a name or an id stays text, and without a site's address the picture is on the host that was asked", async () => {
  const server = await serve("--trust-proxy");
  const id = await openMatch(server);
  await join(server, id, { name: `"><b>$& $' &lt;` });
  expect(await preview(server, `join=${id}`, { "x-forwarded-proto": "https" })).toMatchObject({
    title: "&quot;&gt;&lt;b&gt;$&amp; $&#39; &amp;lt; challenges you to a neck fight",
    image: `https://127.0.0.1:${server.port}/preview.jpg`,
  });
  expect((await server.get(`?watch=${encodeURIComponent('"><script>')}`)).body).not.toContain('"><script>');
});

test("a server with a password describes a real link just as it does a false one", async () => {
  const server = await serve("--password", "acacia");
  const key = { authorization: authorization("acacia") };
  const { id } = await accepted(server.post("api/matches", {}, key));
  await enter(server, await accepted(server.post(`api/matches/${id}/join`, { name: "Ann" }, key)));
  for (const page of ["join", "watch"]) {
    const [real, made] = await Promise.all([id, "unknown"].map((each) => accepted(server.get(`?${page}=${each}`))));
    expect(real.replace(id, "unknown")).toBe(made);
    expect(real).toContain("og:title");
  }
});

test("the site's bare address leads to the page with a sentence's punctuation after it", async () => {
  const server = await serve();
  for (const tail of [",", ").", "!", "”"]) {
    expect((await fetch(`${server.url}/${tail}`)).url).toBe(`${server.url}/`);
  }
  expect((await fetch(`${server.url}/missing,`)).status).toBe(404);
});
