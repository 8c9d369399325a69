import { ShaderMaterial } from "@babylonjs/core/Materials/shaderMaterial.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Viewpoint } from "../../camera/viewpoint.ts";
import { glsl } from "../colour.ts";
import { HAZE_GLSL, SHADE } from "./daylight.ts";
import { SHADOW_GLSL, type Shadows } from "./shadows.ts";

/** The scenery shaders' inputs. The owner updates them in place between pictures. */
export interface SceneryUniforms {
  readonly view: Viewpoint;
  /** The wind's clock. */
  seconds: number;
}

const VARYINGS = `
varying vec3 vPaint;
varying vec3 vHaze;
#ifdef GROUND
varying vec2 vMap;
#endif
#ifdef SHADOWS
varying vec3 vSun;
#endif`;

// Software WebGL is limited by per-pixel work, so as much as possible is computed per vertex.
const SCENERY_VERTEX = `${VARYINGS}
attribute vec3 position;
attribute vec4 paint;
uniform mat4 viewProjection;
uniform mat4 sunMatrix;
uniform vec3 eye;
uniform float seconds;
uniform float reach;
uniform float drop;
${HAZE_GLSL}
void main() {
  vec3 at = position;
  float gust = sin(seconds * 1.3 + at.x * 0.35 + at.z * 0.22) + 0.4 * sin(seconds * 2.9 + at.x * 1.3 - at.z);
#ifdef TREE
  at.y -= drop * paint.a;
  gust *= 0.3;
#endif
  at.xz += vec2(0.1, 0.06) * gust * paint.a;
  gl_Position = viewProjection * vec4(at, 1.0);

  vec3 sight = at - eye;
  float metres = length(sight);
  float haze = 0.93 * (1.0 - exp(-max(metres - 22.0, 0.0) / 190.0));
  vPaint = paint.rgb * (1.0 - haze);
  vHaze = hazeToward(sight.xz / max(length(sight.xz), 0.01)) * haze;
#ifdef GROUND
  vMap = at.xz / (2.0 * reach) + 0.5;
#endif
#ifdef SHADOWS
  vSun = (sunMatrix * vec4(at, 1.0)).xyz * 0.5 + 0.5;
#endif
}`;

const SCENERY_FRAGMENT = `${VARYINGS}
uniform sampler2D groundMap;
uniform float solidity;
#ifdef SHADOWS
${SHADOW_GLSL}
#endif
void main() {
  vec3 paint = vPaint;
  float solid = 1.0;
#ifdef TREE
  solid = solidity;
#endif
#ifdef GROUND
  paint *= texture2D(groundMap, vMap).rgb;
#endif
#ifdef SHADOWS
  paint *= mix(${glsl(SHADE)}, vec3(1.0), sunlight(vSun, 0.0009));
#endif
  gl_FragColor = vec4(paint + vHaze, solid);
}`;

// The sky has its own projection, so that it keeps its perspective under the orthographic camera.
const SKY_VERTEX = `
attribute vec3 position;
attribute vec4 paint;
uniform vec3 right;
uniform vec3 up;
uniform vec3 forward;
varying vec3 vPaint;
void main() {
  float depth = dot(position, forward);
  gl_Position = vec4(dot(position, right), dot(position, up), depth * 0.99999, depth);
  vPaint = paint.rgb;
}`;

const SKY_FRAGMENT = `
varying vec3 vPaint;
void main() {
  gl_FragColor = vec4(vPaint, 1.0);
}`;

export function createSkyMaterial(scene: Scene, { view }: SceneryUniforms): ShaderMaterial {
  const material = new ShaderMaterial(
    "sky",
    scene,
    { vertexSource: SKY_VERTEX, fragmentSource: SKY_FRAGMENT },
    { attributes: ["position", "paint"], uniforms: ["right", "up", "forward"] },
  );
  material.disableDepthWrite = true;
  material.onBindObservable.add(() => {
    const { right, up, forward, slope, aspect } = view;
    const effect = material.getEffect();
    effect.setFloat3("right", right.x / (slope * aspect), right.y / (slope * aspect), right.z / (slope * aspect));
    effect.setFloat3("up", up.x / slope, up.y / slope, up.z / slope);
    effect.setVector3("forward", forward);
  });
  material.freeze();
  return material;
}

/**
 * Baked colours, wind, haze and the giraffes' shadows. `GROUND` adds the painted map (set `groundMap` and `reach`).
 * `TREE` is pulled down by `drop` and faded by `solidity`, which its owner sets for each mesh.
 */
export function createSceneryMaterial(
  scene: Scene,
  kind: "SOLID" | "GROUND" | "TREE",
  uniforms: SceneryUniforms,
  shadows?: Shadows,
): ShaderMaterial {
  const material = new ShaderMaterial(
    `scenery ${kind}`,
    scene,
    { vertexSource: SCENERY_VERTEX, fragmentSource: SCENERY_FRAGMENT },
    {
      attributes: ["position", "paint"],
      uniforms: ["viewProjection", "eye", "seconds", "reach", "sunMatrix", "drop", "solidity"],
      samplers: ["groundMap", "shadowMap"],
      defines: shadows ? [kind, "SHADOWS"] : [kind],
    },
  );
  material.forceDepthWrite = true;
  material.onBindObservable.add(() => {
    const effect = material.getEffect();
    effect.setVector3("eye", uniforms.view.position);
    effect.setFloat("seconds", uniforms.seconds);
    shadows?.bind(effect);
  });
  material.freeze();
  return material;
}
