// The bundle has no sources to hash, so scripts/bundle-server.ts replaces this module with the value that it exports.
import { fileURLToPath } from "node:url";
import { hashBuild } from "./source-hash.ts";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/** Changes with any source of the page or the server. The page of the same build carries the same id. */
export const BUILD_ID: string = hashBuild(ROOT);
