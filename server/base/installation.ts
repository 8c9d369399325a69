import { fileURLToPath } from "node:url";

/** `#manifest` is in package.json's `imports`, so it leads to the package's root from the source and the bundle alike. */
export const BUILT_CLIENT_DIR = fileURLToPath(new URL("dist/client/", import.meta.resolve("#manifest")));
