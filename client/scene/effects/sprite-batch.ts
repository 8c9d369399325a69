import { Buffer } from "@babylonjs/core/Buffers/buffer.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import { ShaderMaterial } from "@babylonjs/core/Materials/shaderMaterial.js";
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { vec3 } from "../../../shared/math/vector.ts";
import type { Viewpoint } from "../../camera/viewpoint.ts";
import { colour, glsl } from "../colour.ts";
import { createMesh, drawFirst } from "../mesh.ts";
import { ATLAS_COLUMNS, ATLAS_ROWS, CELLS } from "./atlas.ts";
import type { Sprite, SpriteSink } from "./sprite.ts";

/** `shade` darkens the ground, no further where two overlap; `world` is hidden by nearer things; `overlay` is not. */
type SpriteLayer = "shade" | "world" | "overlay";

const DRAW_ORDER: Readonly<Record<SpriteLayer, number>> = { shade: 0, world: 2, overlay: 3 };
const FLOATS_PER_CORNER = 9;
const QUAD = [0, 1, 2, 2, 1, 3];
const EAST = vec3(1, 0, 0);
const NORTH = vec3(0, 0, 1);

const VERTEX = `
attribute vec3 position;
attribute vec2 uv;
attribute vec4 paint;
uniform mat4 viewProjection;
varying vec2 vUv;
varying vec4 vPaint;
void main() {
  gl_Position = viewProjection * vec4(position, 1.0);
  vUv = uv;
  vPaint = paint;
}`;

const FRAGMENT = `
uniform sampler2D atlas;
varying vec2 vUv;
varying vec4 vPaint;
void main() {
  vec3 mask = texture2D(atlas, vUv).rgb * vPaint.a;
  vec3 paint = vPaint.rgb * (mask.r - mask.g - mask.b) + ${glsl(colour("#3a1a10"))} * mask.g + mask.b;
#ifdef SHADE
  paint += vec3(1.0, 0.85, 0.65) * (1.0 - mask.r);
#endif
  gl_FragColor = vec4(paint, mask.r);
}`;

/** Sprites that are listed anew for every picture and drawn in one call: `add` each, then `flush`. */
export class SpriteBatch implements SpriteSink {
  private readonly view: Viewpoint;
  private readonly capacity: number;
  private readonly corners: Float32Array;
  private readonly buffer: Buffer;
  private readonly mesh: Mesh;
  private count = 0;

  constructor(layer: SpriteLayer, capacity: number, atlas: BaseTexture, view: Viewpoint) {
    const scene = atlas.getScene()!;
    this.view = view;
    this.capacity = capacity;
    this.corners = new Float32Array(capacity * 4 * FLOATS_PER_CORNER);
    this.buffer = new Buffer(scene.getEngine(), this.corners, true, FLOATS_PER_CORNER);
    const material = new ShaderMaterial(
      `${layer} sprites`,
      scene,
      { vertexSource: VERTEX, fragmentSource: FRAGMENT },
      {
        attributes: ["position", "uv", "paint"],
        uniforms: ["viewProjection"],
        defines: layer === "shade" ? ["SHADE"] : [],
        needAlphaBlending: true,
      },
    );
    material.setTexture("atlas", atlas);
    material.backFaceCulling = false;
    material.alphaMode = layer === "shade" ? Constants.ALPHA_MIN : Constants.ALPHA_PREMULTIPLIED_PORTERDUFF;
    if (layer === "overlay") material.depthFunction = Constants.ALWAYS;
    material.freeze();
    const indices = new Uint16Array(capacity * 6).map((_, at) => Math.floor(at / 6) * 4 + QUAD[at % 6]!);
    this.mesh = createMesh(`${layer} sprites`, { attributes: {}, indices }, material);
    this.mesh.setVerticesBuffer(this.buffer.createVertexBuffer("position", 0, 3));
    this.mesh.setVerticesBuffer(this.buffer.createVertexBuffer("uv", 3, 2));
    this.mesh.setVerticesBuffer(this.buffer.createVertexBuffer("paint", 5, 4));
    this.mesh.alphaIndex = DRAW_ORDER[layer];
  }

  /** A full batch drops the rest. */
  add(sprite: Readonly<Sprite>): void {
    if (this.count === this.capacity) return;
    const { position, axis, colour: paint } = sprite;
    const right = sprite.flat ? EAST : this.view.right;
    const up = sprite.flat ? NORTH : this.view.up;
    const axisRight = axis.x * right.x + axis.y * right.y + axis.z * right.z;
    const axisUp = axis.x * up.x + axis.y * up.y + axis.z * up.z;
    const angle = sprite.spin + (axisRight === 0 && axisUp === 0 ? 0 : Math.atan2(axisRight, axisUp));
    const sine = Math.sin(angle);
    const cosine = Math.cos(angle);
    const cell = CELLS[sprite.shape];
    const { corners } = this;
    let at = this.count++ * 4 * FLOATS_PER_CORNER;
    for (let corner = 0; corner < 4; corner++) {
      const column = corner & 1;
      const row = corner >> 1;
      const across = (2 * column - 1) * sprite.width;
      const along = (1 - 2 * row) * sprite.height;
      const x = across * cosine + along * sine;
      const y = along * cosine - across * sine;
      corners[at++] = position.x + right.x * x + up.x * y;
      corners[at++] = position.y + right.y * x + up.y * y;
      corners[at++] = position.z + right.z * x + up.z * y;
      corners[at++] = ((cell % ATLAS_COLUMNS) + column) / ATLAS_COLUMNS;
      corners[at++] = (Math.floor(cell / ATLAS_COLUMNS) + row) / ATLAS_ROWS;
      corners[at++] = paint[0];
      corners[at++] = paint[1];
      corners[at++] = paint[2];
      corners[at++] = sprite.alpha;
    }
  }

  flush(): void {
    this.mesh.isVisible = this.count > 0;
    drawFirst(this.mesh, this.count * 6);
    this.buffer.updateDirectly(this.corners, 0, this.count * 4);
    this.count = 0;
  }
}
