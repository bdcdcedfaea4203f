// An object's metadata over time, as lanes of curves.
import type { ObjectsItem } from "../../adm/select/item.js";
import { type ObjectState, objectStateAt } from "../../adm/select/object-state.js";
import { clamp } from "../../layouts/geometry.js";

export interface Curve {
  readonly name: string;
  /** The values at the bottom and the top of the lane. */
  readonly range: readonly [number, number];
  readonly unit?: "°";
  valueOf(state: ObjectState): number;
}

export interface Lane {
  readonly name: string;
  readonly curves: readonly Curve[];
}

const DIFFUSE: Lane = {
  name: "Diffuse",
  curves: [{ name: "Diffuse", range: [0, 1], valueOf: ({ diffuse }) => diffuse }],
};

export const LANES: Readonly<Record<ObjectState["system"], readonly Lane[]>> = {
  polar: [
    {
      name: "Position",
      curves: [
        { name: "Azimuth", range: [-180, 180], unit: "°", valueOf: ({ polar }) => polar.azimuth },
        { name: "Elevation", range: [-90, 90], unit: "°", valueOf: ({ polar }) => polar.elevation },
        { name: "Distance", range: [0, 1], valueOf: ({ polar }) => polar.distance },
      ],
    },
    {
      name: "Extent",
      curves: [
        { name: "Width", range: [0, 360], unit: "°", valueOf: ({ extent }) => extent.width },
        { name: "Height", range: [0, 360], unit: "°", valueOf: ({ extent }) => extent.height },
        { name: "Depth", range: [0, 1], valueOf: ({ extent }) => extent.depth },
      ],
    },
    DIFFUSE,
  ],
  cartesian: [
    {
      name: "Position",
      curves: [
        { name: "X", range: [-1, 1], valueOf: ({ cartesian }) => cartesian.X },
        { name: "Y", range: [-1, 1], valueOf: ({ cartesian }) => cartesian.Y },
        { name: "Z", range: [-1, 1], valueOf: ({ cartesian }) => cartesian.Z },
      ],
    },
    {
      name: "Extent",
      curves: [
        { name: "Width", range: [0, 1], valueOf: ({ extent }) => extent.width },
        { name: "Depth", range: [0, 1], valueOf: ({ extent }) => extent.depth },
        { name: "Height", range: [0, 1], valueOf: ({ extent }) => extent.height },
      ],
    },
    DIFFUSE,
  ],
};

/** The width of the curves' view box; its height is 100. */
export const CURVE_POINTS = 1500;

export const sampleStates = (item: ObjectsItem, seconds: number): (ObjectState | undefined)[] =>
  Array.from({ length: CURVE_POINTS }, (_, point) => objectStateAt(item, ((point + 0.5) * seconds) / CURVE_POINTS));

/** An SVG path, broken where the object has no block and where its azimuth wraps. The lane stretches to hold it. */
export function pathOf(states: readonly (ObjectState | undefined)[], curve: Curve): string {
  const values = states.map((state) => state && curve.valueOf(state));
  const [low, high] = [
    curve.range[0],
    values.reduce((most: number, value) => Math.max(most, value ?? 0), curve.range[1]),
  ];
  const commands = values.map((value, point) => {
    if (value === undefined) return "";
    const before = values[point - 1];
    const joined = before !== undefined && !(curve.name === "Azimuth" && Math.abs(value - before) > 180);
    return `${joined ? "L" : "M"}${point + 0.5} ${(100 * clamp((high - value) / (high - low), 0, 1)).toFixed(1)}`;
  });
  return commands.join("");
}
