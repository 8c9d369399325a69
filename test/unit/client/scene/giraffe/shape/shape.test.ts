import { describe, expect, test } from "vitest";
import { LEGS } from "../../../../../../client/scene/giraffe/joints.ts";
import { giraffeShape } from "../../../../../../client/scene/giraffe/shape/giraffe-shape.ts";
import { patchDistances } from "../../../../../../client/scene/giraffe/shape/patches.ts";
import { WoundMarks } from "../../../../../../client/scene/giraffe/wounds.ts";
import { toLocal, toWorld } from "../../../../../../shared/math/transform.ts";
import { addScaled, cross, distance, dot, subtract, vec3, type Vec3 } from "../../../../../../shared/math/vector.ts";
import {
  bendIndex,
  createSkeleton,
  placeSkeleton,
  POSE_HEADING,
  POSE_X,
} from "../../../../../../shared/protocol/pose.ts";
import { BODY, FIRST_VERTEBRA, HEAD, type Shape } from "../../../../../../shared/protocol/stage.ts";
import { buildRig } from "../../../../../../shared/sim/rig.ts";
import { TUNABLES } from "../../../../../../shared/sim/tunables.ts";
import { resolveTuning } from "../../../../../../shared/sim/tuning.ts";
import { drawnGiraffe, type DrawnGiraffe } from "../../../../../support/drawn-giraffe.ts";

const BENDS = {
  upright: {},
  "bent right": { aimX: 127 },
  "bent left and back": { aimX: -127, aimY: 127 },
  "bent forward": { aimY: -127 },
  "reared back": { aimY: 127 },
  "in an S": { aimX: 127, secondAimX: -127, secondAimMask: 0b111_1000 },
  "with the head turned": { aimX: 60, tongueX: 127, tongueY: -127 },
};

function toShape(shape: Shape, point: Vec3) {
  if (shape.kind === "box") {
    const local = toLocal(vec3(), { position: shape.centre, rotation: shape.rotation }, point);
    const beyond = (["x", "y", "z"] as const).map((axis) => Math.abs(local[axis]) - shape.halfExtents[axis]);
    return Math.hypot(...beyond.map((gap) => Math.max(gap, 0))) + Math.min(Math.max(...beyond), 0) - shape.radius;
  }
  const axis = subtract(vec3(), shape.to, shape.from);
  const share = dot(subtract(vec3(), point, shape.from), axis) / dot(axis, axis);
  return distance(point, addScaled(vec3(), shape.from, axis, Math.min(1, Math.max(0, share)))) - shape.radius;
}

/** The triangles of the one skin, told from the appendages by being joined to the flank, with its midline welded. */
function skinOf({ shape: { mesh } }: DrawnGiraffe) {
  const places = new Map<string, number>();
  const welded = Array.from({ length: mesh.positions.length / 3 }, (_, vertex) => {
    const key = mesh.positions.subarray(vertex * 3, vertex * 3 + 3).join();
    if (!places.has(key)) places.set(key, vertex);
    return places.get(key)!;
  });
  const leaders = welded.map((_, vertex) => vertex);
  const leader = (vertex: number): number => {
    while (leaders[vertex] !== vertex) vertex = leaders[vertex] = leaders[leaders[vertex]!]!;
    return vertex;
  };
  const all = Array.from({ length: mesh.triangles.length / 3 }, (_, index) =>
    Array.from(mesh.triangles.subarray(index * 3, index * 3 + 3), (vertex) => welded[vertex]!),
  );
  for (const corners of all) for (const corner of corners) leaders[leader(corner)] = leader(corners[0]!);
  const flank = leader(welded.find((vertex) => mesh.joints[vertex * 4] === BODY)!);
  const triangles = all.filter((corners) => leader(corners[0]!) === flank);
  return { triangles, vertices: [...new Set(triangles.flat())] };
}

/** The furthest that the skin of head, neck and torso lies outside or inside the posed colliders. */
function worstGap(drawn: DrawnGiraffe, vertices: number[]) {
  const bones = placeSkeleton(createSkeleton(), drawn.rig, drawn.giraffe.pose);
  const solids = drawn.rig.bones
    .slice(0, HEAD + 1)
    .flatMap(({ shapes }, bone) => shapes.filter(({ part }) => part !== "ossicone").map((shape) => ({ shape, bone })));
  const local = vec3();
  let worst = 0;
  const { mesh, anatomy } = drawn.shape;
  // Legs have no colliders, but shoulders and haunches count down to the torso's middle, whatever they follow.
  const counts = (vertex: number) =>
    mesh.joints[vertex * 4]! <= HEAD || mesh.positions[vertex * 3 + 1]! > anatomy.barrel.position.y;
  for (const vertex of vertices.filter(counts)) {
    const point = drawn.skinned(vertex);
    const gap = Math.min(...solids.map(({ shape, bone }) => toShape(shape, toLocal(local, bones[bone]!, point))));
    worst = Math.max(worst, Math.abs(gap));
  }

  return worst;
}

describe.each(["low", "high"] as const)("at %s detail", (detail) => {
  const drawn = drawnGiraffe(detail);
  const { mesh } = drawn.shape;
  const skin = skinOf(drawn);

  test("head, neck, torso and all four legs are one closed skin", () => {
    const edges = new Map<number, number>();
    for (const corners of skin.triangles) {
      corners.forEach((from, index) => {
        const to = corners[(index + 1) % 3]!;
        const key = Math.min(from, to) * 1e6 + Math.max(from, to);
        edges.set(key, (edges.get(key) ?? 0) + Math.sign(to - from));
      });
    }
    expect([...edges.values()].filter((unmatched) => unmatched !== 0)).toEqual([]);
    const joints = new Set(skin.vertices.map((vertex) => mesh.joints[vertex * 4]));
    for (const joint of [BODY, HEAD, ...LEGS.map((leg) => leg.joint + 3)]) expect(joints).toContain(joint);
  });

  test("every vertex faces somewhere, so none is lit black", () => {
    const lengths = drawn
      .verticesOf(() => true)
      .map((vertex) => Math.hypot(...mesh.normals.subarray(vertex * 3, vertex * 3 + 3)));
    expect(lengths.filter((length) => !(Math.abs(length - 1) < 0.001))).toEqual([]);
  });

  test.each(Object.entries(BENDS))("head, neck and torso are drawn within 6 cm of their colliders, %s", (_, wish) => {
    drawn.aim(wish);
    drawn.giraffe.pose[POSE_X] = 3;
    drawn.giraffe.pose[POSE_HEADING] = 2;
    drawn.play(2);
    expect(worstGap(drawn, skin.vertices)).toBeLessThanOrEqual(0.06);
  });

  test("the neck keeps its volume when bent and twisted", () => {
    const inNeck = (vertex: number) => mesh.joints[vertex * 4]! > FIRST_VERTEBRA && mesh.joints[vertex * 4]! < HEAD - 1;
    const tube = skin.triangles.filter((corners) => corners.every(inNeck));
    const volume = () => {
      drawn.play(0);
      // Each of the tube's open edges is closed by a fan to the middle of its end.
      const edges = tube.flatMap((corners) => corners.map((from, index) => [from, corners[(index + 1) % 3]!] as const));
      const keys = new Set(edges.map((edge) => edge.join()));
      const open = edges.filter(([from, to]) => !keys.has(`${to},${from}`));
      const faces = tube.map((corners) => corners.map(drawn.skinned));
      for (const upper of [false, true]) {
        const rim = open
          .filter(([from]) => mesh.joints[from * 4]! > FIRST_VERTEBRA + 2 === upper)
          .map((edge) => edge.map(drawn.skinned));
        const middle = rim.reduce((sum, [from]) => addScaled(sum, sum, from!, 1 / rim.length), vec3());
        faces.push(...rim.map(([from, to]) => [to!, from!, middle]));
      }
      return faces.reduce((sum, [a, b, c]) => sum + dot(a!, cross(vec3(), c!, b!)) / 6, 0);
    };
    drawn.aim({});
    const upright = volume();
    expect(upright).toBeGreaterThan(0.05);
    drawn.aim({ aimX: 127 });
    // Blending positions instead would lose about a tenth of the volume to this much twist.
    for (let bone = FIRST_VERTEBRA; bone < HEAD; bone++) drawn.giraffe.pose[bendIndex(bone) + 1] = 0.6;

    expect(Math.abs(volume() / upright - 1)).toBeLessThan(0.04);
  });
});

test.each(["min", "max"] as const)("a giraffe with every measurement at its %s still fits its colliders", (end) => {
  const measurements = Object.entries(TUNABLES).filter(([name, tunable]) => {
    return (
      JSON.stringify(buildRig(resolveTuning({ [name]: tunable[end] }))) !== JSON.stringify(buildRig(resolveTuning({})))
    );
  });
  const drawn = drawnGiraffe("low", Object.fromEntries(measurements.map(([name, tunable]) => [name, tunable[end]])));
  drawn.play(0);
  for (const attribute of Object.values(drawn.shape.mesh)) expect(attribute.every(Number.isFinite)).toBe(true);
  expect(worstGap(drawn, skinOf(drawn).vertices)).toBeLessThanOrEqual(0.06);
});

test("giraffes of an equal rig share one meshing, and a changed rig gets its own", () => {
  const first = giraffeShape(buildRig(resolveTuning({})), "low");
  expect(giraffeShape(buildRig(resolveTuning({})), "low")).toBe(first);
  expect(giraffeShape(buildRig(resolveTuning({ vertebraLength: TUNABLES.vertebraLength.max })), "low")).not.toBe(first);
});

test("a rig with no torso is refused by name", () => {
  const rig = buildRig(resolveTuning({}));
  expect(() =>
    giraffeShape({ ...rig, bones: rig.bones.with(BODY, { ...rig.bones[BODY]!, shapes: [] }) }, "low"),
  ).toThrow(/torso/);
});

test("each seat has a patch pattern of its own, the same in every match", () => {
  const { shape, verticesOf } = drawnGiraffe();
  const torso = verticesOf((joint) => joint === BODY);
  const onLines = (seat: number) => {
    const classes = Object.values(patchDistances(shape, seat));
    return torso.filter((vertex) => {
      const [least, next] = classes
        .flatMap((half) => [...half.subarray(vertex * 4, vertex * 4 + 4)])
        .toSorted((a, b) => a - b);
      return next! - least! < 0.15;
    });
  };
  const patterns = [0, 1, 2, 3].map(onLines);
  expect(onLines(0)).toEqual(patterns[0]);
  patterns.forEach((lines, seat) => {
    expect(lines.length / torso.length).toBeGreaterThan(0.1);
    expect(lines.length / torso.length).toBeLessThan(0.5);
    for (const other of patterns.slice(0, seat)) {
      expect(lines.filter((vertex) => other.includes(vertex)).length / lines.length).toBeLessThan(0.55);
    }
  });
});

test("a wound is marked where the blow landed, and goes when it heals", () => {
  const { shape, rig } = drawnGiraffe();
  const wounds = new WoundMarks(shape);
  const bone = FIRST_VERTEBRA + 3;
  for (const side of [1, -1]) {
    const point = vec3(side * rig.bones[bone]!.shapes[0]!.radius, 0.1, 0);
    wounds.show([{ bone, point, severity: 0.75 }]);
    const [x, y, z, severity] = wounds.marks;
    expect([wounds.count, severity]).toEqual([1, 0.75]);
    expect(distance(vec3(x, y, z), toWorld(vec3(), shape.anatomy.rest[bone]!, point))).toBeLessThan(0.06);
  }
  wounds.show([]);
  expect(wounds.count).toBe(0);
});
