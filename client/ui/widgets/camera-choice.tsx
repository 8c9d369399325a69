import type { JSX } from "preact";
import type { CameraChoice } from "../../app/display/cameras.ts";
import { useApp } from "../hooks/use-app.ts";
import { Choice } from "../parts/fields.tsx";

const NAMES: Partial<Record<CameraChoice["name"], string>> = {
  shoulder: "Shoulder",
  documentary: "Documentary",
  trackball: "Trackball",
};

export function CameraChooser(): JSX.Element {
  const { presenter } = useApp();
  const ids = presenter.cameras.value.map(({ name, followSeat }) =>
    followSeat === undefined ? name : `follow-${followSeat}`,
  );
  const options = presenter.cameras.value.map(({ name, followSeat }, index) => {
    const followed = followSeat === undefined ? undefined : presenter.readout.value?.fighters[followSeat];
    return [
      ids[index]!,
      followed ? (
        <span class="name">
          <span class="follow">Follow </span>
          <bdi>{followed.name}</bdi>
        </span>
      ) : (
        NAMES[name]
      ),
    ] as const;
  });
  return (
    <Choice
      label="Camera"
      action="camera"
      options={options}
      value={ids[presenter.camera.value]}
      onChange={(id) => (presenter.camera.value = ids.indexOf(id))}
    />
  );
}
