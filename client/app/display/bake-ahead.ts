import { startAttract } from "../../scene/attract.ts";
import { bakeStage } from "../../scene/baking/baker.ts";
import { probeDevice } from "../../scene/device.ts";
import { DETAIL, QualityGovernor } from "../../scene/quality.ts";
import type { SceneSettings } from "../../scene/settings.ts";

/** Bakes the draft of a duel's stage while Babylon is still downloading. */
export async function bakeAhead({ quality }: SceneSettings): Promise<void> {
  const { level } = new QualityGovernor(quality, probeDevice()).step;
  const { stage, view } = startAttract().frame()!;
  await bakeStage(stage, view.giraffes.length, DETAIL[level], true);
}
