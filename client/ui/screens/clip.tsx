import type { JSX } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import type { ClipJob } from "../../app/flows/clips.ts";
import { saveFile } from "../../app/platform/save-file.ts";
import { useApp } from "../hooks/use-app.ts";
import { Button } from "../parts/button.tsx";
import { Panel } from "../parts/panel.tsx";
import { Progress } from "../parts/progress.tsx";

export function ClipScreen(): JSX.Element | null {
  const job = useApp().clips.job.value;
  if (!job) return null;
  const outcome = job.outcome.value;
  return outcome instanceof File ? <Saved file={outcome} /> : <Filming job={job} error={outcome} />;
}

function Filming({ job, error }: { job: ClipJob; error: Error | undefined }): JSX.Element {
  const { navigation } = useApp();
  const footer = (
    <Button action="cancel" back skipFocus onPress={navigation.back}>
      {error ? "Back" : "Cancel"}
    </Button>
  );
  return (
    <Panel title={error ? "No clip" : "Filming your clip"} wide footer={footer}>
      {error ? (
        <p class="warning" role="alert">
          The clip could not be made. {error.message}
        </p>
      ) : (
        <>
          <div class="clip-picture" aria-hidden="true" ref={(frame) => frame?.replaceChildren(job.canvas)} />
          <FilmingProgress job={job} />
        </>
      )}
    </Panel>
  );
}

function FilmingProgress({ job }: { job: ClipJob }): JSX.Element {
  return <Progress label="Filming" share={job.progress.value} />;
}

function Saved({ file }: { file: File }): JSX.Element {
  const { navigation, settings } = useApp();
  const address = useMemo(() => URL.createObjectURL(file), [file]);
  useLayoutEffect(() => () => URL.revokeObjectURL(address), [address]);
  const shared = { files: [file] };
  const footer = (
    <>
      <p role="status">
        It is in your downloads: {file.name.split(".")[1]!.toUpperCase()}, {(file.size / 1e6).toFixed(1)} MB.
      </p>
      <Button action="save-again" icon="download" label="Save it again" onPress={() => saveFile(file, file.name)} />
      {navigator.canShare?.(shared) && (
        // It rejects when the player closes the sheet.
        <Button action="share-clip" icon="share" onPress={() => void navigator.share(shared).catch(() => undefined)}>
          Share
        </Button>
      )}
      <Button action="back" primary back onPress={navigation.back}>
        Done
      </Button>
    </>
  );
  const plays = !settings.current.value.scene.reducedMotion;
  return (
    <Panel title="Clip saved" wide footer={footer}>
      <div class="clip-picture">
        <video src={address} aria-label="Your clip" controls loop muted playsInline autoplay={plays} />
      </div>
    </Panel>
  );
}
