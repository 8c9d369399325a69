import type { CameraName } from "../../camera/camera-switcher.ts";

export interface CameraChoice {
  readonly name: CameraName;
  /** The seat that a spectator's shoulder camera follows. */
  readonly followSeat?: number;
}

/** What a player may choose from. The first is the default. */
export function cameraChoices(seats: number, fighting: boolean): CameraChoice[] {
  if (fighting) return [{ name: "shoulder" }, { name: "documentary" }, { name: "trackball" }];
  const shoulders = Array.from({ length: seats }, (_, followSeat) => ({ name: "shoulder", followSeat }) as const);
  return [{ name: "documentary" }, ...shoulders, { name: "trackball" }];
}
