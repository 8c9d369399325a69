import { chmodSync, cpSync, existsSync, mkdirSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run, shellIn } from "./shipping.ts";
import { findTool } from "./tools.ts";

export const BASE_IMAGE = "localhost/node-stand-in";

export interface Buildah {
  /** Its path, and the flags that keep its images in the test's folder. */
  readonly command: [string, ...string[]];
  run(...args: string[]): Promise<string>;
}

/** Debian packages that the official slim image has too. A Dockerfile or an addon that needs any other fails here. */
const PACKAGES = ["dash", "coreutils", "libc6", "libgcc-s1", "libstdc++6"];

/** Copies this machine's programs and libraries of those packages, and the libraries that they and Node load. */
async function copySystemInto(root: string): Promise<void> {
  const shell = shellIn(root);
  const listed = (await run(shell, findTool("dpkg-query", "dpkg"), "--listfiles", ...PACKAGES)).split("\n");
  const programs = listed.filter((path) => /^(\/usr)?\/bin\/./.test(path));
  const libraries = listed.filter((path) => /\/lib[^/]+\.so\.\d+$/.test(path));
  const loaded = (await run(shell, "ldd", process.execPath, ...programs)).match(/\/\S+(?= \(0x)/g)!;

  for (const path of ["etc", "root", "home/node", "tmp", "usr/bin"]) mkdirSync(join(root, path), { recursive: true });
  chmodSync(join(root, "tmp"), 0o1777);
  symlinkSync("usr/bin", join(root, "bin"));
  for (const path of new Set([...programs, ...libraries, ...loaded])) cpSync(realpathSync(path), join(root, path));
}

/**
 * buildah with an image that stands in for the official Node one, which would need a registry: a shell, the core
 * utilities, this Node, this npm, and a user named node.
 */
export async function buildahWithBase(folder: string): Promise<Buildah> {
  const storage = ["--storage-driver=vfs", `--root=${join(folder, "images")}`, `--runroot=${join(folder, "run")}`];
  const command: Buildah["command"] = [findTool("buildah", "buildah"), ...storage];
  const buildah = (...args: string[]) => run(shellIn(folder), ...command, ...args);
  if (process.getuid?.() !== 0) throw new Error("This test needs root, or `buildah unshare npm run test:system`");

  const container = await buildah("from", "scratch");
  const root = await buildah("mount", container);
  await copySystemInto(root);
  cpSync(process.execPath, join(root, "usr/local/bin/node"));
  cpSync(join(realpathSync(findTool("npm", "npm")), "../.."), join(root, "usr/local/lib/npm"), { recursive: true });
  symlinkSync("../lib/npm/bin/npm-cli.js", join(root, "usr/local/bin/npm"));
  writeFileSync(join(root, "etc/passwd"), "root:x:0:0::/root:/bin/sh\nnode:x:1000:1000::/home/node:/bin/sh\n");
  writeFileSync(join(root, "etc/group"), "root:x:0:\nnode:x:1000:\n");

  // Inside, npm reaches the same registry as outside, and trusts the same authorities.
  const registry = await run(shellIn(folder), "npm", "config", "get", "registry");
  const variables = [
    "PATH=/usr/local/bin:/usr/sbin:/usr/bin",
    `npm_config_registry=${registry}`,
    "npm_config_prefer_offline=true",
    "CACHE_DIR=/root/.cache",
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
