import { signal } from "@preact/signals";
import { expect, onTestFinished, test, vi } from "vitest";
import { keepOwnProfile } from "../../../../../client/app/online/own-profile.ts";
import type { Play } from "../../../../../client/app/model/play.ts";
import type { Profile } from "../../../../../shared/protocol/records.ts";

function pageOf(guest: string | undefined) {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const requests: PromiseWithResolvers<Profile>[] = [];
  const api = { profile: () => requests[requests.push(Promise.withResolvers()) - 1]!.promise };
  const play = signal<Play | undefined>();
  return { requests, play, own: keepOwnProfile(api, { read: () => ({ guest, password: "" }) }, play) };
}

test("someone who has never queued asks the server nothing", () => {
  const { own, requests } = pageOf(undefined);
  void own.refresh();
  expect(requests).toEqual([]);
});

test("after walking out of a match the rating is read again, and no late or failed answer replaces it", async () => {
  const { own, requests, play } = pageOf("secret");
  play.value = { kind: "online" } as Play;
  play.value = undefined;
  void own.refresh();
  await vi.runAllTimersAsync();
  requests[1]!.resolve({ rating: 927 } as Profile);
  requests[0]!.resolve({ rating: 1000 } as Profile);
  await vi.runAllTimersAsync();
  void own.refresh();
  requests[2]!.reject(new Error("down"));
  await vi.runAllTimersAsync();
  expect(own.current.value).toEqual({ rating: 927 });
});
