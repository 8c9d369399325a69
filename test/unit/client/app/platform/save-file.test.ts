import { expect, onTestFinished, test, vi } from "vitest";
import { fileNameAt } from "../../../../../client/app/platform/save-file.ts";

test.for([
  ["Asia/Kathmandu", "necking-2026-02-01-03-50-09"],
  ["America/Los_Angeles", "necking-2026-01-31-14-05-09"],
])("a saved file is named by the clock in %s", ([zone, name]) => {
  vi.stubEnv("TZ", zone);
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(fileNameAt(Date.parse("2026-01-31T22:05:09Z"))).toBe(name);
  expect(fileNameAt(NaN)).toBe("necking-replay");
});
