/** To the server, with one of TROUBLES as its body. The server only counts them, for its host. */
export const TROUBLE_REPORT = "trouble";

export const TROUBLES = [
  /** The fighter's world differed from the server's. */
  "desync",
  /** A predicted blow was shown, and did not happen. */
  "phantomBlow",
  /** The fighter has stopped predicting; see `Fallback`. */
  "slow",
  "different",
  "unavailable",
  /** A datagram channel did not open. */
  "channelBlocked",
  /** An open one went silent. */
  "channelLost",
] as const;
export type NetTrouble = (typeof TROUBLES)[number];
