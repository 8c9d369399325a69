import { cpSync, existsSync, realpathSync, symlinkSync, appendFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { run, shellIn } from "./shipping.ts";
import { findTool } from "./tools.ts";

export const BASE_IMAGE = "localhost/node-stand-in";

export interface Buildah {
  /** Its path, and the flags that keep its images in the test's folder. */
  readonly command: [string, ...string[]];
  run(...args: string[]): Promise<string>;
}

/**
 * buildah with an image that stands in for the official Node one, which would need a registry: the smallest Debian,
 * this Node, this npm, and a user named node.
 */
export async function buildahWithBase(folder: string): Promise<Buildah> {
  const storage = ["--storage-driver=vfs", `--root=${join(folder, "images")}`, `--runroot=${join(folder, "run")}`];
  const command: Buildah["command"] = [findTool("buildah", "buildah"), ...storage];
  const buildah = (...args: string[]) => run(shellIn(folder), ...command, ...args);
  if (process.getuid?.() !== 0) throw new Error("This test needs root, or `buildah unshare npm run test:system`");

  const container = await buildah("from", "scratch");
  const root = await buildah("mount", container);
  const debian = ["--variant=essential", "--include=libstdc++6,libatomic1", "bookworm", root];
  await run(shellIn(folder), findTool("mmdebstrap", "mmdebstrap"), ...debian);

  cpSync(process.execPath, join(root, "usr/local/bin/node"));
  cpSync(join(realpathSync(findTool("npm", "npm")), "../.."), join(root, "usr/local/lib/npm"), { recursive: true });
  symlinkSync("../lib/npm/bin/npm-cli.js", join(root, "usr/local/bin/npm"));
  appendFileSync(join(root, "etc/passwd"), "node:x:1000:1000::/home/node:/bin/sh\n");
  appendFileSync(join(root, "etc/group"), "node:x:1000:\n");
  mkdirSync(join(root, "home/node"));

  // Inside, npm reaches the same registry as outside, and trusts the same authorities.
  const registry = await run(shellIn(folder), "npm", "config", "get", "registry");
  const variables = [
    "PATH=/usr/local/bin:/usr/sbin:/usr/bin",
    `npm_config_registry=${registry}`,
    "npm_config_prefer_offline=true",
  ];
  const authorities = process.env.NODE_EXTRA_CA_CERTS;
  if (authorities && existsSync(authorities)) {
    cpSync(authorities, join(root, "etc/authorities.pem"), { dereference: true });
    variables.push("NODE_EXTRA_CA_CERTS=/etc/authorities.pem");
  }
  await buildah("config", ...variables.map((variable) => `--env=${variable}`), container);
  await buildah("commit", "--rm", "--disable-compression", container, BASE_IMAGE);
  return { command, run: buildah };
}
