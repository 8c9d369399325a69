import type { TestbedState } from "../state.ts";
import type { Transport } from "../transport.ts";

export interface PanelProps {
  readonly state: TestbedState;
  readonly transport: Transport;
}
