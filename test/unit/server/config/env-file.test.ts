import { expect, test } from "vitest";
import { readConfig } from "../../../../server/config/config.ts";
import { parseEnvFile } from "../../../../server/config/env-file.ts";
import { decodeTextFile } from "../../../../shared/protocol/text-file.ts";
import { PASSWORD_LINES } from "../../../support/env-files.ts";

const read = (text: string, shell = {}) =>
  readConfig([], { ...shell, ...parseEnvFile(decodeTextFile(Buffer.from(text)), shell) });

test.for(PASSWORD_LINES)("%j sets the password", ([text, password]) => {
  expect(read(text)).toMatchObject({ password, warnings: [] });
});

test.for([
  ["A=1\nNECKING_PASSWORD=pa$hunter2", /line 2 has a \$ that names no variable.*single quotes/],
  ['NECKING_PASSWORD="$hunter2"', /has a \$/],
  ["NECKING_PASSWORD=${hunter2", /has a \$/],
  ['NECKING_PASSWORD="hunter2', /has quotes/],
  ["NECKING_PASSWORD='it's hunter2'", /has quotes/],
  ["NECKING_ADMIN_TOKEN= # hunter2", /has a comment/],
  ["set NECKING_PASSWORD=hunter2", /must look like/],
  ["NECKING_PASSWORD hunter2", /must look like/],
  ["NECKING_PASWORD=hunter2", /Did you mean NECKING_PASSWORD/],
  ["NEKCING_PASSWORD=hunter2", /Did you mean NECKING_PASSWORD/],
  ["ECKING_PASSWORD=hunter2", /Did you mean NECKING_PASSWORD/],
] as const)("%j is refused, and its value is not shown", ([text, cause]) => {
  expect(() => read(text)).toThrow(cause);
  expect(() => read(text)).not.toThrow("hunter2");
});

test("the shell beats the file, unless its variable is empty", () => {
  const config = read("NECKING_PASSWORD=acacia\nNECKING_PORT=1", { NECKING_PASSWORD: "", NECKING_PORT: "2" });
  expect(config).toMatchObject({ password: "acacia", port: 2 });
});

test("another program's lines are left alone", () => {
  const text = "NODE_OPTIONS=--inspect\nSECRET=a$b\nsome words\nPGPASSWORD=acacia";
  expect(parseEnvFile(text, {})).toEqual({ PGPASSWORD: "acacia" });
});

test("Compose's ports mean the same without Compose", () => {
  const text = "NECKING_PORT=127.0.0.1:2567\nNECKING_UDP_PUBLISH=2568\nNECKING_UDP_ADDRESS=game.test:2568";
  expect(read(text)).toMatchObject({ host: "127.0.0.1", port: 2567, udpHost: "0.0.0.0", udpPort: 2568, warnings: [] });
  expect(read("NECKING_PORT=[::1]:80")).toMatchObject({ host: "::1", port: 80 });
});
