import { isIP } from "node:net";
import { afterEach, expect, test, vi } from "vitest";
import { post } from "../../../../server/base/post.ts";

const NAMES: Record<string, string[]> = { "club.test": ["192.168.1.7"], "both.test": ["10.0.0.7", "2001:db8::7"] };
vi.mock("node:dns/promises", () => ({
  lookup: async (name: string) => (isIP(name) ? [name] : NAMES[name]!).map((address) => ({ address })),
}));
afterEach(() => void vi.unstubAllGlobals());

/** Nothing leaves this process. */
async function isSent(url: string, secret?: string): Promise<boolean> {
  const fetch = vi.fn(async () => Response.json({}));
  vi.stubGlobal("fetch", fetch);
  await post({ url, secret, timeoutMs: 1000 }, "api/admin/bans", {}).catch((error: Error) =>
    expect(error.message).toMatch(/unencrypted.*https:/),
  );
  return fetch.mock.calls.length > 0;
}

test.for(["http://192.0.2.7:2567", "http://[2001:db8::7]", "http://[::ffff:192.0.2.7]", "http://both.test"])(
  "%s gets no secret",
  async (url) => {
    expect([await isSent(url, "acacia"), await isSent(url.replace("//", "//me:pw@"))]).toEqual([false, false]);
    expect(await isSent(url)).toBe(true);
  },
);

test.for(["https://192.0.2.7", "http://127.0.0.1", "http://[::1]", "http://club.test", "http://100.64.0.7"])(
  "%s may have a secret",
  async (url) => expect(await isSent(url, "acacia")).toBe(true),
);
