import { fileURLToPath } from "node:url";
import manifest from "../package.json" with { type: "json" };

export const VERSION: string = manifest.version;

/** This file and the bundle made from it both lie one folder below the package's root. */
export const BUILT_CLIENT_DIR = fileURLToPath(new URL("../dist/client/", import.meta.url));
