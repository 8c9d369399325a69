import { expect, test } from "vitest";
import { queryOf, routeIn } from "../../../../shared/protocol/links.ts";

const follow = (query: string) => routeIn(new URLSearchParams(query));

test.for([
  ["83", 83],
  ["83.5", 83.5],
  ["1:23", 83],
  ["1m23s", 83],
  ["83s", 83],
  ["", undefined],
  ["-4", undefined],
  ["soon", undefined],
  ["1e999", undefined],
] as const)("a replay's link with t=%s begins at %s", ([text, seconds]) => {
  expect(follow(`replay=abc&t=${text}`)).toEqual({ page: "replay", id: "abc", seconds });
});

test("every route comes back from its own link", () => {
  for (const route of [{ page: "tv" }, { page: "title" }, { page: "replay", id: "a&b", seconds: 7 }] as const) {
    expect(follow(queryOf(route))).toEqual(route);
  }
});

test("an invitation that is opened clean takes no seat", () => {
  expect(follow("join=abc&clean")).toEqual({ page: "watch", id: "abc" });
});

const ROOM = "0123456789abcdef0123456789abcd";
const REPLAY = "0123456789abcdef01234567";
const TAILS = `. ... , ! ? : ; ) ). ] > " ' ” » 。 * _ %22 %E2%80%8B %20and%20win です 🦒
  &fbclid=Ab_1 ?utm_source=chat &amp;utm_medium=x &t=5xQ&s=19`.split(/\s+/);

test.for(TAILS)("a link survives being followed by %s", (tail) => {
  expect(follow(`join=${ROOM}${tail}`)).toEqual({ page: "join", id: ROOM });
  expect(follow(`watch=${ROOM}${tail}`)).toEqual({ page: "watch", id: ROOM });
  expect(follow(`replay=${REPLAY}${tail}`)).toEqual({ page: "replay", id: REPLAY, seconds: undefined });
  expect(follow(`replay=${REPLAY}&t=83${tail}`)).toEqual({ page: "replay", id: REPLAY, seconds: 83 });
  expect(follow(`join=${ROOM}&clean${tail}`)).toEqual({ page: "watch", id: ROOM });
  expect(follow(`tv${tail}`)).toEqual({ page: "tv" });
});

test("a link survives HTML's escapes, capitals, a broken line and a missing space", () => {
  const moment = { page: "replay", id: REPLAY, seconds: 83 };
  expect(follow(`replay=${REPLAY}&amp;t=83`)).toEqual(moment);
  expect(follow(`utm_source=x&amp;amp;replay=${REPLAY}&amp;amp;t=83`)).toEqual(moment);
  expect(follow(`replay=${REPLAY}&t=1m23s`.toUpperCase())).toEqual(moment);
  expect(follow(`join=${ROOM.slice(0, 9)}%20\u00ad${ROOM.slice(9)}and`)).toEqual({ page: "join", id: ROOM });
});

test("another program's parameter is not taken for one of ours", () => {
  expect(follow("tv_source=1&join-id=2&cleaner=3")).toEqual({ page: "title" });
});
