import { readdirSync } from "node:fs";
import { formatReport, type Benchmark } from "./report.ts";

const names = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith(".ts") && file !== "run.ts" && file !== "report.ts")
  .map((file) => file.slice(0, -".ts".length));

const json = process.argv.includes("--json");
const [name = "", ...args] = process.argv.slice(2).filter((argument) => argument !== "--json");

if (!names.includes(name)) {
  if (name) console.error(`There is no benchmark named "${name}".`);
  console.error(`Usage: npm run bench -- ${names.join("|")} [--json]`);
  process.exit(2);
}

const { run } = (await import(`./${name}.ts`)) as { run: Benchmark };
const report = await run(args);
// Exit at once, so that nothing can print after the JSON line.
process.stdout.write(`${json ? JSON.stringify(report.figures) : formatReport(report)}\n`, () => process.exit(0));
