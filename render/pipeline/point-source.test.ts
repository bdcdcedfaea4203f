import { expect, test } from "vitest";
import { getLayout } from "../../layouts/named-layouts.js";
import { createPanner } from "../panners/create-panner.js";
import { createPointSource } from "./point-source.js";
import { onSphere } from "./sphere-source.js";

const HALF = Math.SQRT1_2;

// The loudspeakers are M+030, M-030, M+000, M+110 and M-110.
test.each([
  ["midway between two loudspeakers", undefined, { azimuth: 15, elevation: 0, distance: 1 }, [HALF, 0, HALF, 0, 0]],
  ["midway along a wall", undefined, { X: 1, Y: 0, Z: 0 }, [0, HALF, 0, 0, HALF]],
  ["in a corner, for a panner with no room form", "vbap", { X: -1, Y: 1, Z: 0 }, [1, 0, 0, 0, 0]],
])("a point %s", (_, panner, position, expected) => {
  const layout = getLayout("0+5+0");
  const source = { position, width: 0, height: 0, depth: 0 };
  const gains = new Float64Array(5);
  createPointSource(layout, createPanner(layout, panner))(source, onSphere(source), 0, gains);
  expect([...gains]).toEqual(expected.map((gain) => expect.closeTo(gain, 6)));
});
