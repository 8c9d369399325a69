import { TO_SUN } from "../../savanna/daylight.ts";

/** Where each number is in the `states` uniform. The shaders know them by these names. */
export const STATE = {
  DIZZY: 0,
  OUT: 1,
  LOVE: 2,
  BLIND: 3,
  STRAIN: 4,
  WINCE: 5,
  CLOCK: 6,
  WOUND_COUNT: 7,
  BLOOD: 8,
  WIND_UP: 9,
  FULLY_WOUND: 10,
  GUARD: 11,
} as const;
export const STATE_VECTORS = Math.ceil(Object.keys(STATE).length / 4);

const STATE_NAMES = Object.entries(STATE).map(([name, at]) => `#define ${name} states[${at >> 2}][${at & 3}]`);

/** GLSL that both stages begin with. */
export const DECLARATIONS = /* glsl */ `
const vec3 sunward = vec3(${TO_SUN.x}, ${TO_SUN.y}, ${TO_SUN.z});
uniform vec4 states[${STATE_VECTORS}];
${STATE_NAMES.join("\n")}

// The place in rest space, and the finish.
varying vec4 vRest;
// The colour between patches (for an eye, the direction from its centre), and how wide the lines are.
varying vec4 vGround;
// The colour of a patch, and how much light is added to the shaded side.
varying vec4 vPatch;
varying vec4 vPatchesA;
varying vec4 vPatchesB;
varying float vRim;
varying vec3 vNormal;
varying vec3 vToViewer;
#ifdef SHADOWS
varying vec3 vSun;
#endif
// From 0 at the shoulders to 1 at the head, and below 0 on the body.
varying float vAlongNeck;

float fade(float from, float to, float value) {
  return 1.0 - smoothstep(from, to, value);
}
`;
