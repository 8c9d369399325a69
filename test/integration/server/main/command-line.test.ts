import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { textTable } from "../../../../server/main/commands/text-table.ts";
import { runCommand } from "../../../support/server.ts";

const necking = (line: string) => runCommand(tmpdir(), ...line.split(" ").filter(Boolean));

test("--version gives the package's version", async () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(await necking("--version")).toEqual({ code: 0, stdout: `${version}\n`, stderr: "" });
});

test.each([
  ["", /replay verify FILE/],
  ["--help", /replay verify FILE/],
  ["serve --help", /--port <N>.*2567/],
  ["help admin", /ban WHO \[TIME\]/],
])("necking %s prints help", async (line, help) => {
  expect(await necking(line)).toEqual({ code: 0, stdout: expect.stringMatching(help), stderr: "" });
});

test.each([
  ["serv", "Did you mean serve?"],
  ["serve --pasword=hunter2", "unknown option '--pasword'"],
  ["serve --password --trust-proxy", "--password needs a value"],
  ["replay watch a.necking", "replay takes: verify FILE"],
  ["bots localhost:2567", "must be the address of a server"],
  ["admin http://127.0.0.1 bans", "NECKING_ADMIN_TOKEN"],
])("necking %s is refused in one line", async (line, cause) => {
  const refusal = await necking(line);
  expect(refusal).toEqual({ code: 2, stdout: "", stderr: expect.stringMatching(/^necking: [^\n]+\n$/) });
  expect(refusal.stderr).toContain(cause);
});

test.for([
  ["serve", ".env", "NECKING_PASWORD=acacia", "Did you mean NECKING_PASSWORD?"],
  ["serve", ".env.txt", "NECKING_PASSWORD=acacia", "rename it to .env"],
  ["serve", ".env", "NODE_EXTRA_CA_CERTS=private.pem", "set it in the shell"],
  ["admin http://127.0.0.1 nothing", ".env", "NECKING_ADMIN_TOKEN=secret", "admin takes one of"],
  ["backup file", ".env", "NECKING_DATABASE_URL=mysql://db", "NECKING_DATABASE_URL must be a URL"],
  ["ratings recompute", ".env", "NECKING_DATA_DIR=~/necking", "holds a folder named ~"],
] as const)("necking %s reads %s with %s", async ([line, file, text, cause]) => {
  const folder = mkdtempSync(join(tmpdir(), "necking-env-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "~/necking"), { recursive: true });
  writeFileSync(join(folder, file), `\ufeff${text}\r\n`, "utf16le");
  expect((await runCommand(folder, ...line.split(" "))).stderr).toContain(cause);
});

test("a table's columns line up after wide characters", () => {
  const rows = [
    ["NAME", "WINS"],
    ["기린", 3],
    ["Ann", 12],
  ];
  expect(textTable(rows)).toBe("NAME  WINS\n기린  3\nAnn   12");
});
