import { MAX_WOUNDS } from "../../../shared/protocol/view.ts";
import { JOINTS } from "./joints.ts";
import { FINISH } from "./shape/mesh-builder.ts";

/** GLSL for the standard material's hooks. The shadow pass is compiled from the same vertex code. */

/** Where each number is in the `states` uniform. The shader knows them by these names. */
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
} as const;
export const STATE_VECTORS = Math.ceil(Object.keys(STATE).length / 4);

const STATE_NAMES = Object.entries(STATE).map(([name, at]) => `#define ${name} states[${at >> 2}][${at & 3}]`);

const VARYINGS = /* glsl */ `
varying vec3 vRest;
varying vec4 vPaint;
varying vec4 vCoat;
varying vec4 vPatchesA;
varying vec4 vPatchesB;
`;

export const VERTEX_CODE = {
  CUSTOM_VERTEX_DEFINITIONS: /* glsl */ `${VARYINGS}
attribute vec4 joints;
attribute vec4 weights;
attribute vec4 paint;
attribute vec4 coat;
attribute vec4 patchesA;
attribute vec4 patchesB;
uniform vec4 dualQuaternions[${2 * JOINTS}];
uniform vec4 sizes;

vec3 turned(vec4 q, vec3 v) {
  return v + 2.0 * cross(q.xyz, cross(q.xyz, v) + q.w * v);
}

void addJoint(inout vec4 real, inout vec4 dual, float joint, float weight) {
  vec4 rotation = dualQuaternions[2 * int(joint)];
  float nearWay = dot(rotation, real) < 0.0 ? -weight : weight;
  real += nearWay * rotation;
  dual += nearWay * dualQuaternions[2 * int(joint) + 1];
}
`,
  CUSTOM_VERTEX_UPDATE_POSITION: /* glsl */ `
vRest = position;
vPaint = paint;
vCoat = coat;
vPatchesA = patchesA;
vPatchesB = patchesB;
int sized = int(coat.w) - ${FINISH.tongue};
if (sized == 0) positionUpdated.xy *= sizes.x;
if (sized > 0) positionUpdated *= sizes[sized];

vec4 real = vec4(0.0);
vec4 dual = vec4(0.0);
addJoint(real, dual, joints.x, weights.x);
addJoint(real, dual, joints.y, weights.y);
addJoint(real, dual, joints.z, weights.z);
addJoint(real, dual, joints.w, weights.w);
dual /= length(real);
real = normalize(real);
positionUpdated = turned(real, positionUpdated) + 2.0 * (real.w * dual.xyz - dual.w * real.xyz + cross(real.xyz, dual.xyz));
normalUpdated = turned(real, normalUpdated);
`,
};

export const FRAGMENT_CODE = {
  CUSTOM_FRAGMENT_DEFINITIONS: /* glsl */ `${VARYINGS}
uniform vec4 coatColours[3];
uniform vec4 wounds[${MAX_WOUNDS}];
uniform vec4 woundTangents[${MAX_WOUNDS}];
// The right cheek and eye in rest space, each with a radius.
uniform vec4 face[2];
uniform vec4 sunward;
uniform vec4 states[${STATE_VECTORS}];
${STATE_NAMES.join("\n")}

// 1 where the distance is negative, with an edge one pixel wide.
float inside(float edge, float pixel) {
  return clamp(0.5 - edge / pixel, 0.0, 1.0);
}

float fade(float from, float to, float value) {
  return 1.0 - smoothstep(from, to, value);
}

vec3 furColour(float pixel) {
  vec3 ground = coatColours[0].rgb;
  vec3 dark = coatColours[1].rgb;
  vec3 colour = vCoat.y < 0.0 ? mix(ground, vec3(1.0, 0.98, 0.94), -vCoat.y) : mix(ground, dark, vCoat.y);

  vec4 lows = min(vPatchesA, vPatchesB);
  float least = min(min(lows.x, lows.y), min(lows.z, lows.w));
  // A soft minimum over the other classes rounds each patch's corners.
  vec4 nearA = exp2(-14.0 * (vPatchesA - least));
  vec4 nearB = exp2(-14.0 * (vPatchesB - least));
  float depth = -log2(max(dot(nearA + nearB, vec4(1.0)) - 1.0, 1e-5)) / 14.0;
  vec3 waves = sin(vRest * 31.0 + 2.0 * sin(vRest.yzx * 19.0));
  float rough = waves.x + waves.y + waves.z;
  float edge = 0.13 + 0.22 * (1.0 - vCoat.x) + 0.012 * rough - depth;
  float tone = dot(nearA, vec4(0.0, 0.5, 0.9, 0.2)) + dot(nearB, vec4(0.7, 0.1, 1.0, 0.4));
  vec3 patchColour = dark * (1.12 - 0.16 * min(tone, 1.0) - 0.2 * smoothstep(0.15, 0.9, depth));
  float soften = min(fwidth(depth), pixel * 16.0) + 0.008;
  colour = mix(colour, patchColour, inside(edge, soften) * smoothstep(0.0, 0.7, vCoat.x));
  colour = mix(colour, coatColours[2].rgb, vCoat.z);
  colour = mix(colour, vPaint.rgb, vPaint.a);

  vec3 mirrored = vec3(abs(vRest.x), vRest.yz);
  float toCheek = distance(mirrored, face[0].xyz) / face[0].w;
  colour = mix(colour, vec3(1.0, 0.36, 0.45), fade(0.45, 1.0, toCheek) * min(1.0, LOVE * 1.4) * 0.85);
  colour = mix(colour, colour * vec3(1.15, 0.5, 0.4), fade(1.5, 6.0, toCheek) * STRAIN * 0.7);

  float slobber = distance(mirrored, face[1].xyz) - face[1].w * BLIND * (1.0 + 0.07 * rough);
  colour = mix(colour, vec3(0.7, 0.9, 1.0), 0.6 * inside(slobber, pixel) * min(1.0, 3.0 * dot(colour, colour)));

  for (int index = 0; index < int(WOUND_COUNT); index++) {
    vec3 away = vRest - wounds[index].xyz;
    float severity = wounds[index].w;
    float radius = 0.11 + 0.14 * severity;
    if (dot(away, away) > 0.25) continue;
    float bruise = fade(0.25, 1.1, length(away) / radius + 0.03 * rough);
    // A pale, swollen rim makes the mark show on a dark coat too.
    colour = mix(colour, mix(vec3(0.95, 0.55, 0.48), vec3(0.4, 0.17, 0.33), bruise), min(0.85, 1.5 * bruise));
    if (severity < 0.5) continue;
    float across = dot(away.xz, woundTangents[index].xy);
    if (BLOOD == 0.0) {
      vec2 strips = abs(vec2(across + away.y, across - away.y)) * 0.71;
      float plaster = max(min(strips.x, strips.y) - 0.22 * radius, length(away) - 0.8 * radius);
      colour = mix(colour, vec3(0.45, 0.3, 0.25), inside(plaster - 0.008, pixel));
      colour = mix(colour, vec3(1.0, 0.97, 0.9), inside(plaster, pixel));
      continue;
    }
    float gash = length(vec2(length(away) * 0.8, (away.y - 0.35 * across) * 2.4)) - radius * 0.62;
    float streak = cos(across * 75.0 + float(index) * 2.0);
    float fall = severity * (0.24 + 0.13 * sin(across * 31.0 + float(index)));
    float drip = max(max(length(away.xz) - radius * 0.6, away.y - 0.35 * across), (0.1 - streak - 0.9 * away.y / fall) * 0.015);
    colour = mix(colour, vec3(0.72, 0.03, 0.06), inside(min(gash + 0.004 * rough, drip), pixel));
  }
  return colour;
}

vec3 eyeColour(float pixel) {
  vec3 facing = normalize(vPaint.xyz);
  vec2 at = facing.z > 0.0 ? facing.xy : vec2(1.0);
  float radius = length(at);
  vec3 white = vec3(1.0, 0.98, 0.95);
  vec3 ink = vec3(0.06, 0.035, 0.03);
  if (OUT > 0.5) {
    return mix(white, ink, inside(max(abs(abs(at.x) - abs(at.y)) - 0.17, radius - 0.68), pixel));
  }
  if (DIZZY > 0.5) {
    float spiral = abs(fract(radius * 3.0 + atan(at.y, at.x) / 6.2832 - CLOCK * 2.0) - 0.5) / 3.0;
    return mix(white, ink, inside(max(spiral - 0.075, radius - 0.8), pixel));
  }
  if (LOVE > 0.8) {
    vec2 lobe = vec2(at.x, 1.15 * (at.y + 0.18) - 0.62 * sqrt(abs(at.x) * 0.7));
    return mix(white, vec3(0.95, 0.1, 0.3), inside(length(lobe) - 0.52 - 0.05 * sin(CLOCK * 9.0), pixel));
  }
  float iris = mix(0.62, 0.3, WINCE);
  vec3 brown = mix(vec3(0.55, 0.27, 0.08), vec3(0.16, 0.07, 0.03), smoothstep(-0.55, 0.25, at.y));
  vec3 colour = mix(white, ink, inside(radius - iris, pixel));
  return mix(colour, brown, inside(abs(radius - 0.78 * iris) - 0.14 * iris, pixel));
}
`,
  CUSTOM_FRAGMENT_UPDATE_DIFFUSE: /* glsl */ `
int finish = int(vCoat.w + 0.5);
float restPixel = length(fwidth(vRest)) * 0.6 + 1e-5;
baseColor.rgb = furColour(restPixel);
if (finish == ${FINISH.eye}) baseColor.rgb = eyeColour(restPixel * 13.0);
if (finish > ${FINISH.eye}) baseColor.rgb = vPaint.rgb;
`,
  CUSTOM_FRAGMENT_BEFORE_FOG: /* glsl */ `
// Light off the warm ground, and a sheen at the outline, keep the shaded side from going dull.
float outline = pow(1.0 - clamp(dot(normalW, viewDirectionW), 0.0, 1.0), 3.0);
vec3 unlit = baseColor.rgb - min(color.rgb, baseColor.rgb);
float wrapped = smoothstep(-0.7, 0.3, dot(normalW, sunward.xyz));
float backlit = smoothstep(-0.2, 0.9, -dot(viewDirectionW, sunward.xyz));
color.rgb += unlit * vec3(0.42, 0.3, 0.2) * (0.6 + 0.45 * wrapped - 0.15 * normalW.y);
color.rgb += outline * (0.12 + 0.9 * backlit * wrapped) * mix(baseColor.rgb, vec3(1.0, 0.8, 0.5), 0.6);
if (finish > ${FINISH.fur}) {
  float glint = dot(normalW, normalize(viewDirectionW + vec3(0.15, 0.45, 0.15)));
  color.rgb = mix(color.rgb, baseColor.rgb, finish == ${FINISH.tongue} ? 0.25 : 0.6) + smoothstep(0.982, 0.99, glint) * (finish == ${FINISH.eye} ? 0.9 : 0.3);
}
color.rgb += WINCE * WINCE * WINCE * (0.08 + 0.7 * outline) * vec3(0.9, 0.7, 0.5);
`,
};
