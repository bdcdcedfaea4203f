// Extent for Cartesian positions, as ITU-R BS.2127 defines it.
import { at } from "../../findings/expect.js";
import { interpolate, type Vector } from "../../layouts/geometry.js";
import { addScaled, normalise, scaleGains } from "../dsp/gain-vector.js";
import { type AxisSpan, axisWeight, createRoomPanner, roomSpans } from "../panners/room-panner.js";

export interface RoomSource {
  readonly position: Vector;
  /** Along X, Y and Z. */
  readonly sizes: Vector;
}

/** −130 dB, in decades. */
const FLOOR = 6.5;

/** One axis of the grid. Loudspeakers with the same neighbours share their sums, and powers are taken in logarithms. */
class Axis {
  /** For each loudspeaker, the sum of (G·w)^p over the grid, and over its two ends. */
  readonly inside: Float64Array;
  readonly walls: Float64Array;
  readonly #grid: Float64Array;
  readonly #logWeights: Float64Array;
  readonly #logTaper: Float64Array;
  readonly #groups: { speakers: number[]; logGains: Float64Array }[] = [];

  /** The vertical axis has a narrower window, and tapers towards floor and ceiling. */
  constructor(
    spans: readonly AxisSpan[],
    from: number,
    points: number,
    private readonly vertical: boolean,
  ) {
    this.inside = new Float64Array(spans.length);
    this.walls = new Float64Array(spans.length);
    this.#grid = Float64Array.from({ length: points }, (_, index) => from + ((1 - from) * index) / (points - 1));
    this.#logWeights = new Float64Array(points);
    this.#logTaper = this.#grid.map((t) => (vertical ? Math.log(Math.cos((3 * Math.PI * t) / 7)) : 0));
    const keys = spans.map(({ below, own, above }) => `${below} ${own} ${above}`);
    for (const key of new Set(keys)) {
      const span = at(spans, keys.indexOf(key));
      const speakers = keys.flatMap((other, speaker) => (other === key ? [speaker] : []));
      this.#groups.push({ speakers, logGains: this.#grid.map((t) => Math.log(axisWeight(span, t))) });
    }
  }

  scaledSize(size: number): number {
    return Math.max(interpolate(size, [0, 0.2, 0.5, 0.75, 1], [0, 0.3, 1, 1.8, 2.8]), 2 / (this.#grid.length - 1));
  }

  evaluate(centre: number, size: number, exponent: number): void {
    const last = this.#grid.length - 1;
    for (let index = 0; index <= last; index++) {
      const offset = (1.5 * ((this.#grid[index] ?? 0) - centre)) / (this.vertical ? size : 2 * size);
      this.#logWeights[index] = (this.#logTaper[index] ?? 0) - Math.LN10 * Math.min((offset * offset) ** 2, FLOOR);
    }
    for (const { speakers, logGains } of this.#groups) {
      let inside = 0;
      let walls = 0;
      for (let index = 0; index <= last; index++) {
        const logGain = logGains[index] ?? 0;
        if (logGain === -Infinity) continue;
        const term = Math.exp(exponent * (logGain + (this.#logWeights[index] ?? 0)));
        inside += term;
        if (index === 0 || index === last) walls += term;
      }
      for (const speaker of speakers) {
        this.inside[speaker] = inside < 10 ** -FLOOR ? 0 : inside;
        this.walls[speaker] = walls;
      }
    }
  }
}

/** The cube of how much the inside of the room counts against its walls, along one axis. */
function insideShare(size: number, wallDistance: number): number {
  const clear = wallDistance >= 2 * size && wallDistance >= 0.4;
  return clear ? Math.max(2 * size, 0.4) ** 3 / (0.32 * size) : (wallDistance / 2) * (wallDistance / 0.4) ** 2;
}

export function createRoomExtent(positions: readonly Vector[]): (source: RoomSource, gains: Float64Array) => void {
  const pan = createRoomPanner(positions);
  const spans = roomSpans(positions);
  const distinct = (axis: 0 | 1 | 2) => new Set(positions.map((position) => position[axis])).size;
  const [columns, rows, planes] = [distinct(0), distinct(1), distinct(2)];
  const dimensions = [columns, rows, planes].filter((count) => count > 1).length;
  const hasFloor = planes >= 3;
  const axisX = new Axis(
    spans.map(([span]) => span),
    -1,
    40,
    false,
  );
  const axisY = new Axis(
    spans.map(([, span]) => span),
    -1,
    40,
    false,
  );
  const axisZ = new Axis(
    spans.map(([, , span]) => span),
    hasFloor ? -1 : 0,
    hasFloor ? 40 : 20,
    true,
  );
  const sized = new Float64Array(positions.length);

  function effectiveSize(sx: number, sy: number, sz: number): number {
    if (planes === 1) return rows === 1 ? sx : 0.75 * Math.max(sx, sy) + 0.25 * Math.min(sx, sy);
    const [largest, smallest] = [Math.max(sx, sy, sz), Math.min(sx, sy, sz)];
    return (6 * largest + 2 * (sx + sy + sz - largest - smallest) + smallest) / 9;
  }

  function insideWeight([x, y, z]: Vector, [sx, sy, sz]: Vector): number {
    if (dimensions === 1) return insideShare(sx, 1 - Math.abs(x));
    const wall = 1 - Math.max(Math.abs(x), Math.abs(y), dimensions === 2 ? 0 : Math.abs(z));
    const flat = insideShare(sx, wall) * insideShare(sy, wall);
    return dimensions === 2 ? Math.sqrt(flat) : Math.cbrt(flat * insideShare(sz, wall));
  }

  return ({ position, sizes }, gains) => {
    if (sizes[0] === 0 && sizes[1] === 0 && sizes[2] === 0) {
      pan(position, gains);
      return;
    }
    const centre: Vector = [position[0], position[1], hasFloor ? position[2] : Math.max(0, position[2])];
    const scaled: Vector = [axisX.scaledSize(sizes[0]), axisY.scaledSize(sizes[1]), axisZ.scaledSize(sizes[2])];
    const size = effectiveSize(...scaled);
    const exponent = size <= 0.5 ? 6 : 6 - (4 * (size - 0.5)) / 2.3;
    axisX.evaluate(centre[0], scaled[0], exponent);
    axisY.evaluate(centre[1], scaled[1], exponent);
    axisZ.evaluate(centre[2], scaled[2], exponent);
    for (let i = 0; i < sized.length; i++)
      sized[i] = (axisX.inside[i] ?? 0) * (axisY.inside[i] ?? 0) * (axisZ.inside[i] ?? 0);
    normalise(sized, insideWeight(centre, scaled));
    for (let i = 0; i < sized.length; i++) {
      const fx = axisX.inside[i] ?? 0;
      const fy = axisY.inside[i] ?? 0;
      const fz = axisZ.inside[i] ?? 0;
      const walls = (axisX.walls[i] ?? 0) * fy * fz + fx * (axisY.walls[i] ?? 0) * fz + fx * fy * (axisZ.walls[i] ?? 0);
      sized[i] = (walls + (sized[i] ?? 0)) ** (1 / exponent);
    }
    normalise(sized);
    const blend = (Math.PI / 2) * Math.min(1, size / 0.2);
    pan(centre, gains);
    scaleGains(gains, Math.cos(blend));
    addScaled(gains, sized, Math.sin(blend));
    normalise(gains);
  };
}
