import { clamp } from "../../shared/math/scalar.ts";
import { addScaled, vec3, type Vec3 } from "../../shared/math/vector.ts";
import { FULL, type Intent } from "../../shared/protocol/intent.ts";
import type { Mode } from "../../shared/protocol/setup.ts";
import { createSkeleton, mouth, placeSkeleton, restPose } from "../../shared/protocol/pose.ts";
import type { Match } from "../../shared/sim/match.ts";

/** Where a giraffe stands, in metres and radians. */
type StartPlace = readonly [x: number, z: number, heading: number];

/** What the camera looks at, along which heading, and from how far. */
interface SceneCamera {
  readonly subject: Vec3;
  readonly yaw: number;
  readonly metres: number;
}

/** A situation that plays the same way every time, so that only an edit makes a difference. */
export interface ReadyScene {
  readonly title: string;
  readonly mode: Mode;
  /** It starts over after this long. */
  readonly seconds: number;
  /** By seat. They are worked out from the tuning, so that the scene suits a giraffe of any size. */
  stances(match: Match): readonly StartPlace[];
  camera(match: Match): SceneCamera;
  /** By seat, at a time since the start. */
  script(seconds: number): readonly Partial<Intent>[];
}

const EAST = Math.PI / 2;
const WIND_UP_SECONDS = 1.8;
const TONGUE_GAP = 0.45;
const WIDE: SceneCamera = { subject: vec3(0, 2.7, 0), yaw: 0.35, metres: 10 };

/** Both face east, or each the other's tail, with the second on the first's left. */
function abreast(gap: number, stagger: number, heading = EAST): StartPlace[] {
  return [
    [-stagger / 2, -gap / 2, EAST],
    [stagger / 2, gap / 2, heading],
  ];
}

function firstTwig({ stage }: Match): Vec3 {
  return stage.arena.branches.find((branch) => branch.twig)!.twig!;
}

/** Faces +z, with the mouth a tongue's reach short of a point. */
function facing(match: Match, x: number, z: number): StartPlace {
  const { rig } = match.stage;
  const lips = mouth(vec3(), placeSkeleton(createSkeleton(), rig, restPose()), rig);
  return [x - lips.x, z - lips.z - TONGUE_GAP, 0];
}

export const SCENES = {
  swing: {
    title: "Full swing at the flank",
    mode: "duel",
    seconds: 4,
    stances: ({ tuning }) => abreast(tuning.torsoWidth + 1, 0.8, -EAST),
    camera: () => ({ subject: vec3(0, 3, -0.6), yaw: -1.05, metres: 9 }),
    script: (seconds) => [seconds < WIND_UP_SECONDS ? { aimX: FULL } : seconds < 2.9 ? { aimX: -FULL } : {}, {}],
  },
  necks: {
    title: "Neck against neck",
    mode: "duel",
    seconds: 6,
    stances: ({ tuning }) => abreast(tuning.torsoWidth + 0.2, 2.5, -EAST),
    camera: () => ({ subject: vec3(0, 3.3, 0), yaw: -0.6, metres: 7 }),
    script(seconds) {
      const push = Math.min(1, seconds / 2.5) * (seconds < 5 ? FULL : 0);
      return [{ aimX: -push }, { aimX: seconds < 3.5 ? -push : -push / 3 }];
    },
  },
  turning: {
    title: "Turning side by side",
    mode: "duel",
    seconds: 6,
    stances: ({ tuning }) => abreast(tuning.torsoWidth + 0.1, 0),
    camera: () => WIDE,
    script: () => [{ turn: FULL }, { turn: FULL }],
  },
  branch: {
    title: "Tongue on a branch",
    mode: "browse",
    seconds: 6,
    stances(match) {
      const twig = firstTwig(match);
      return [facing(match, twig.x, twig.z), [twig.x - 3, twig.z - 4, EAST]];
    },
    camera: (match) => ({
      subject: addScaled(vec3(), firstTwig(match), vec3(0, -0.3, -0.7), 1),
      yaw: -1.3,
      metres: 4.5,
    }),
    script: (seconds) => [
      seconds < 0.5 || seconds > 5 ? {} : { tongueReach: FULL, grip: 1, aimY: clamp((1.5 - seconds) * 40, -50, 0) },
      {},
    ],
  },
  open: {
    title: "Open ground",
    mode: "duel",
    seconds: Infinity,
    stances: () => abreast(1.8, 2.4, -EAST),
    camera: () => WIDE,
    script: () => [{}, {}],
  },
} as const satisfies Record<string, ReadyScene>;
