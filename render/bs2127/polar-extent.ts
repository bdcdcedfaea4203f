// Extent for polar positions, as ITU-R BS.2127 defines it.
import { DEGREE, interpolate, localFrame, type Polar, toVector } from "../../layouts/geometry.js";
import { addPower, normalise, type PanLaw, powersToGains } from "../dsp/gain-vector.js";

const ROWS = 37;
const FADE = 10 * DEGREE;

/** The virtual sources, row by row from the bottom, each with the few loudspeakers that it feeds. */
interface Grid {
  readonly rowStarts: Int32Array;
  /** X, Y and Z of each point. */
  readonly points: Float64Array;
  readonly feedStarts: Int32Array;
  readonly feedSpeakers: Int32Array;
  readonly feedGains: Float64Array;
}

function buildGrid(pan: PanLaw, speakerCount: number): Grid {
  const [rowStarts, feedStarts] = [[0], [0]];
  const [points, feedSpeakers, feedGains]: [number[], number[], number[]] = [[], [], []];
  const gains = new Float64Array(speakerCount);
  for (let row = 0; row < ROWS; row++) {
    const elevation = 5 * row - 90;
    const count = Math.max(1, Math.round(72 * Math.cos(elevation * DEGREE)));
    for (let column = 0; column < count; column++) {
      const direction = toVector((360 * column) / count, elevation);
      points.push(direction[0], direction[1], direction[2]);
      pan(direction, gains);
      for (let speaker = 0; speaker < speakerCount; speaker++) {
        if (!gains[speaker]) continue;
        feedSpeakers.push(speaker);
        feedGains.push(gains[speaker] ?? 0);
      }
      feedStarts.push(feedGains.length);
    }
    rowStarts.push(points.length / 3);
  }
  return {
    rowStarts: Int32Array.from(rowStarts),
    points: Float64Array.from(points),
    feedStarts: Int32Array.from(feedStarts),
    feedSpeakers: Int32Array.from(feedSpeakers),
    feedGains: Float64Array.from(feedGains),
  };
}

const ROW_SINES = Float64Array.from({ length: ROWS }, (_, row) => Math.sin((5 * row - 90) * DEGREE));
const ROW_COSINES = ROW_SINES.map((sine) => Math.sqrt(1 - sine * sine));

/** The angle with this sine, for angles within the fade; the series is good to 1e-10 there. */
function smallAngle(sine: number): number {
  const square = sine * sine;
  return sine * (1 + square * (1 / 6 + square * (3 / 40 + square * (15 / 336 + square * (105 / 3456)))));
}

/**
 * Sums the grid's gains, weighted 1 inside a stadium about the direction and fading to 0 over 10° outside it.
 * Only the points within the cap that holds the faded stadium are visited.
 */
function areaGains(
  grid: Grid,
  azimuth: number,
  elevation: number,
  width: number,
  height: number,
  gains: Float64Array,
): void {
  const frame = localFrame(azimuth, elevation);
  const { front } = frame;
  const along = height > width ? frame.up : frame.right;
  const long = Math.max(width, height) / 2;
  const short = Math.min(width, height) / 2;
  // So that a full width closes at the back.
  const closing = long > 90 ? long + (short * (long - 90)) / 90 : long;
  const reach = (closing + (long - closing) * Math.min(Math.max(short / 45 - 1, 0), 1)) * DEGREE;
  const radius = short * DEGREE;
  const straight = reach - radius > 1e-12;
  // At full width, rounding can carry the end past half a turn, where its sine would change sign.
  const spineEnd = Math.min(reach - radius, Math.PI);
  const [sinEnd, cosEnd] = [Math.sin(spineEnd), Math.cos(spineEnd)];
  const [sinRadius, cosRadius] = [Math.sin(radius), Math.cos(radius)];
  const cosFaded = radius + FADE < Math.PI ? Math.cos(radius + FADE) : -2;
  const cosCap = reach + FADE < Math.PI ? Math.cos(reach + FADE) : -2;
  const cosElevation = Math.sqrt(front[0] * front[0] + front[1] * front[1]);
  const turn = azimuth / 360 - Math.floor(azimuth / 360);
  const { rowStarts, points, feedStarts, feedSpeakers, feedGains } = grid;
  gains.fill(0);
  for (let row = 0; row < ROWS; row++) {
    const cosSpan = (cosCap - (ROW_SINES[row] ?? 0) * front[2]) / ((ROW_COSINES[row] ?? 0) * cosElevation + 1e-300);
    if (cosSpan >= 1) continue;
    const rowStart = rowStarts[row] ?? 0;
    const count = (rowStarts[row + 1] ?? 0) - rowStart;
    const span = cosSpan > -1 ? Math.acos(cosSpan) / (2 * Math.PI) : 1;
    const first = Math.ceil((turn + 1 - span) * count);
    const visits = Math.min(count, Math.floor((turn + 1 + span) * count) - first + 1) | 0;
    for (
      let visit = 0, column = (first | 0) % count;
      visit < visits;
      visit++, column = column + 1 < count ? column + 1 : 0
    ) {
      const point = rowStart + column;
      const x = points[3 * point] ?? 0;
      const y = points[3 * point + 1] ?? 0;
      const z = points[3 * point + 2] ?? 0;
      const sideways = Math.abs(x * along[0] + y * along[1] + z * along[2]);
      const ahead = x * front[0] + y * front[1] + z * front[2];
      // The cosine of the angle to the nearest point of the stadium's spine.
      const cosine =
        straight && ahead * sinEnd >= sideways * cosEnd
          ? Math.sqrt(ahead * ahead + sideways * sideways)
          : sideways * sinEnd + ahead * cosEnd;
      if (cosine <= cosFaded) continue;
      const weight =
        cosine >= cosRadius
          ? 1
          : 1 - smallAngle(Math.sqrt(Math.max(0, 1 - cosine * cosine)) * cosRadius - cosine * sinRadius) / FADE;
      for (let feed = feedStarts[point] ?? 0, end = feedStarts[point + 1] ?? 0; feed < end; feed++) {
        const speaker = feedSpeakers[feed] ?? 0;
        gains[speaker] = (gains[speaker] ?? 0) + weight * (feedGains[feed] ?? 0);
      }
    }
  }
  normalise(gains);
}

/** How large an extent looks from a distance. */
function apparentExtent(extent: number, distance: number): number {
  if (distance === 1) return extent;
  const size = 0.2 + (0.8 * extent) / 360;
  const angle = (from: number) => (4 * Math.atan2(size, from)) / DEGREE;
  return interpolate(angle(distance), [0, angle(1), 360], [0, extent, 360]);
}

export class PolarExtent {
  #grid: Grid | undefined;
  readonly #part: Float64Array;

  constructor(
    private readonly pan: PanLaw,
    speakerCount: number,
  ) {
    this.#part = new Float64Array(speakerCount);
  }

  gains(position: Polar, width: number, height: number, depth: number, gains: Float64Array): void {
    const { distance } = position;
    gains.fill(0);
    if (depth === 0)
      this.#addSpread(position, apparentExtent(width, distance), apparentExtent(height, distance), 1, gains);
    else {
      for (const end of [distance + depth / 2, Math.max(0, distance - depth / 2)]) {
        this.#addSpread(position, apparentExtent(width, end), apparentExtent(height, end), 0.5, gains);
      }
    }
    powersToGains(gains);
  }

  #addSpread(position: Polar, width: number, height: number, share: number, powers: Float64Array): void {
    const part = this.#part;
    const hasDirection = position.distance >= 1e-10;
    const elevation = hasDirection ? position.elevation : 0;
    const azimuth = hasDirection ? position.azimuth : 0;
    const spread = Math.min(Math.max(width, height) / 10, 1);
    if (1 - spread > 1e-10) {
      this.pan(toVector(azimuth, elevation), part);
      addPower(powers, part, share * (1 - spread));
    }
    if (spread > 1e-10) {
      this.#grid ??= buildGrid(this.pan, part.length);
      areaGains(
        this.#grid,
        Math.abs(elevation) > 90 - 1e-5 ? 0 : azimuth,
        elevation,
        Math.max(width, 5),
        Math.max(height, 5),
        part,
      );
      addPower(powers, part, share * spread);
    }
  }
}
