import { batch, computed, effect, signal, type ReadonlySignal, type Signal } from "@preact/signals";
import type { Frame } from "../../../shared/protocol/frame.ts";
import type { Intent } from "../../../shared/protocol/intent.ts";
import type { Controls } from "../../input/controls.ts";
import type { GameScene, PictureState } from "../../scene/game-scene.ts";
import { cameraChoices, type CameraChoice } from "./cameras.ts";
import type { Engine } from "./engine.ts";
import type { Navigation } from "../model/navigation.ts";
import type { Play } from "../model/play.ts";
import { Readout, updateReadout } from "./readout.ts";
import { isHandsOff, type MatchProgress } from "../model/page.ts";
import { isNextMatchAgreed } from "../model/line.ts";

/** The result screen waits this long, and for any instant replay, so that the ending is seen. */
const RESULT_DELAY_MS = 3000;
/** The backdrop needs no more than 30 pictures a second, and a menu left open should not heat a phone. */
const BACKDROP_GAP_MS = 30;
/** The match ends with an error after this many consecutive pictures have thrown. */
const MOST_FAILURES = 60;
const NOBODY_PLAYS = { localSeats: [], intents: [] };

export type FrameListener = (frame: Frame, scene: GameScene, nowMs: number) => void;

/** Shows one match, or else the backdrop. On each picture it passes a frame to scene, sound, narrator and HUD. */
export interface Presenter {
  readonly play: ReadonlySignal<Play | undefined>;
  /** Undefined until the match's first frame. A new one for each rematch. */
  readonly readout: ReadonlySignal<Readout | undefined>;
  /** The seats played at this machine. Quick match may move a player to another seat. */
  readonly localSeats: ReadonlySignal<readonly number[]>;
  /** The seat that the page calls "you": undefined while nobody plays at this machine, or several people do. */
  readonly ownSeat: ReadonlySignal<number | undefined>;
  /** Becomes true RESULT_DELAY_MS after the match has finished. */
  readonly over: ReadonlySignal<boolean>;
  /** Which screen the match calls for. */
  readonly progress: ReadonlySignal<MatchProgress>;
  /** True while an instant replay takes the place of the live picture. */
  readonly replaying: ReadonlySignal<boolean>;
  skipReplay(): void;
  /** What came of the last attempt to draw. */
  readonly picture: ReadonlySignal<PictureState>;
  /** While this is true the match goes on but is not drawn, which leaves the device to a clip. */
  readonly resting: Signal<boolean>;
  readonly cameras: ReadonlySignal<readonly CameraChoice[]>;
  /** An index into `cameras`. */
  readonly camera: Signal<number>;
  /** The latest frame of the match being shown. */
  frame(): Frame | undefined;
  /** Undefined shows the backdrop. Only the navigation calls it. */
  show(play: Play | undefined): void;
  /** Calls `listener` after each picture of a match. Returns an unsubscribe function. */
  onFrame(listener: FrameListener): () => void;
  /** Starts the picture loop. If it keeps failing, it stops and calls `onCrash`. */
  open(engine: Engine, navigation: Pick<Navigation, "page" | "content">, onCrash: (error: unknown) => void): void;
}

export function createPresenter(
  controls: Pick<Controls, "intents" | "setVertebraLocator" | "lendMouse">,
  showsReplays: ReadonlySignal<boolean>,
): Presenter {
  const play = signal<Play | undefined>();
  const readout = signal<Readout | undefined>();
  const players = { localSeats: [] as readonly number[], intents: [] as Readonly<Intent>[] };
  const localSeats = signal(players.localSeats);
  const over = signal(false);
  const replaying = signal(false);
  const resting = signal(false);
  const picture = signal<PictureState>("drawn");
  const camera = signal(0);
  const cameras = computed(() => cameraChoices(readout.value?.fighters.length ?? 0, localSeats.value.length > 0));
  const narrated = computed(() => readout.value !== undefined && cameras.value[camera.value]?.name === "documentary");
  /** So that a result is as it was, and comes at once, after a replay in front of it. */
  const readouts = new WeakMap<Frame["setup"], Readout>();
  let listeners: readonly FrameListener[] = [];
  let latest: Frame | undefined;
  let finishedAtMs = Infinity;
  let backdropAtMs = -Infinity;
  let wantsSkip = false;
  let wasGrabbing = false;

  function follow(frame: Frame, seats: readonly number[], nowMs: number): void {
    // A fighter and a watcher have different cameras to choose from, and a party's member is each in turn.
    if (seats.length !== players.localSeats.length) camera.value = 0;
    localSeats.value = players.localSeats = seats;
    players.intents.length = seats.length;
    if (readout.value?.setup !== frame.setup) {
      const fresh = readouts.get(frame.setup) ?? new Readout(frame.setup);
      readouts.set(frame.setup, fresh);
      finishedAtMs = fresh.phase.value === "finished" ? -Infinity : Infinity;
      updateReadout(fresh, frame);
      over.value = false;
      readout.value = fresh;
    }
    updateReadout(readout.value!, frame);
    finishedAtMs = frame.view.phase === "finished" ? Math.min(finishedAtMs, nowMs) : Infinity;
    for (let player = 0; player < players.intents.length; player++) players.intents[player] = controls.intents(player);
  }

  /** A fighter skips the replay with a new press of Grab or Lick, which every device has. */
  function frameToDraw({ instantReplay, narrator }: Engine, live: Frame, nowMs: number): Frame {
    const isGrabbing = players.intents.some(isTongueOut);
    const isWanted = showsReplays.value && cameras.value[camera.value]?.name !== "trackball";
    const isSkipped = wantsSkip || !isWanted || (replaying.value && isGrabbing && !wasGrabbing);
    if (isSkipped && instantReplay.isBusy) instantReplay.skip();
    wantsSkip = false;
    wasGrabbing = isGrabbing;
    const shown = isWanted ? instantReplay.filter(live, nowMs) : live;
    const begins = shown !== live && !replaying.value;
    replaying.value = shown !== live;
    over.value = nowMs - finishedAtMs >= RESULT_DELAY_MS && !instantReplay.isBusy;
    if (begins) narrator.introduceReplay(shown, nowMs);
    return shown;
  }

  function present(engine: Engine, nowMs: number): void {
    const { scene, sound, narrator, backdrop } = engine;
    const session = play.value?.session;
    session?.advance(nowMs);
    const frame = session?.frame();
    if (session && frame) {
      latest = frame;
      // Whatever is being said, sounded or shown again belongs to another moment.
      if (readout.value?.setup !== frame.setup || readout.value.seeks.value !== (frame.seeks ?? 0)) {
        narrator.hush();
        engine.instantReplay.skip();
        sound.update(undefined, undefined, NOBODY_PLAYS.localSeats);
      }
      // Together, or the page would see a party's new seat beside the last match's readout.
      if (readout.value?.setup === frame.setup) follow(frame, session.localSeats, nowMs);
      else batch(() => follow(frame, session.localSeats, nowMs));
      const shown = frameToDraw(engine, frame, nowMs);
      if (!resting.value) picture.value = scene.draw(shown, shown === frame ? players : NOBODY_PLAYS, nowMs);
      sound.update(frame, scene.viewpoint, players.localSeats);
      if (shown !== frame) sound.playSlowly(shown);
      if (narrated.value) narrator.update(frame, nowMs);
      for (let index = 0; index < listeners.length; index++) listeners[index]!(frame, scene, nowMs);
    } else if (!latest && nowMs - backdropAtMs >= BACKDROP_GAP_MS) {
      backdropAtMs = nowMs;
      backdrop.advance(nowMs);
      const scenery = backdrop.frame();
      if (scenery) picture.value = scene.draw(scenery, NOBODY_PLAYS, nowMs);
      sound.update(undefined, undefined, NOBODY_PLAYS.localSeats);
    }
  }

  return {
    play,
    readout,
    localSeats,
    ownSeat: computed(() => (localSeats.value.length === 1 ? localSeats.value[0] : undefined)),
    over,
    progress: computed(() => {
      if (!readout.value) return "unseen";
      if (readout.value.phase.value === "waiting") return "waiting";
      // A party that is about to go on would show its result for a moment only.
      const goesOn = play.value?.kind === "online" && isNextMatchAgreed(play.value.current.value.room);
      return over.value && !goesOn ? "over" : "playing";
    }),
    replaying,
    skipReplay: () => void (wantsSkip = true),
    picture,
    resting,
    cameras,
    camera,
    frame: () => latest,
    show(next): void {
      latest = undefined;
      batch(() => {
        play.value = next;
        readout.value = undefined;
        localSeats.value = players.localSeats = [];
        over.value = replaying.value = false;
        camera.value = 0;
      });
    },
    onFrame(listener): () => void {
      listeners = [...listeners, listener];
      return () => void (listeners = listeners.filter((other) => other !== listener));
    },
    open(engine, { page, content }, onCrash): void {
      const handsOff = computed(() => isHandsOff(page.value));
      const besideParty = computed(() => content.value === "party");
      controls.setVertebraLocator((player, index) => {
        const seat = players.localSeats[player];
        return seat === undefined ? undefined : engine.scene.vertebraOnScreen(seat, index);
      });
      effect(() => {
        const choice = readout.value && cameras.value[camera.value];
        const hasResultScreen = over.value && play.value?.kind !== "replay" && !handsOff.value;
        const besideResult = hasResultScreen && choice?.name !== "trackball";
        const imposed = besideParty.value ? "party" : besideResult ? "result" : undefined;
        engine.scene.setCamera(imposed ?? choice?.name ?? "backdrop", choice?.followSeat);
        controls.lendMouse(choice?.name === "trackball");
      });
      effect(() => {
        if (!narrated.value && !replaying.value) engine.narrator.hush();
      });
      let failures = 0;
      requestAnimationFrame(function drawNext(nowMs) {
        try {
          present(engine, nowMs);
          failures = 0;
        } catch (error) {
          if (failures++ === 0) reportError(error);
          if (failures === MOST_FAILURES) return onCrash(error);
        }
        requestAnimationFrame(drawNext);
      });
    },
  };
}

function isTongueOut({ tongueReach }: Readonly<Intent>): boolean {
  return tongueReach > 0;
}
