import manifest from "../../package.json" with { type: "json" };

export const VERSION: string = manifest.version;

/**
 * Builds that share it step a match to the same bits, so each can restore the other's saves. It is a digest of how the
 * matches in `test/simulation` play. A test fails when it is stale, and `npm run simulation-id` renews it.
 */
export const SIMULATION_ID = "75934115ddb2a0ff";
