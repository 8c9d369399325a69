import { expect, test } from "vitest";
import { addressOf, linkTo, routeOf } from "../../../../../client/app/platform/route.ts";

test("links keep the path prefix, and only the player's own address keeps the quality", () => {
  const here = "https://example.org/games/necking/?watch=old&quality=low#top";
  const route = { page: "join", id: "a&b" } as const;
  expect(linkTo(route, here)).toBe("https://example.org/games/necking/?join=a%26b");
  expect(addressOf({ page: "title" }, here)).toBe("https://example.org/games/necking/?quality=low");
  expect(routeOf(linkTo(route, here))).toEqual(route);
});
