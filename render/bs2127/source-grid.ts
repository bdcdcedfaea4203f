// BS.2127's grid of virtual sources over the sphere, 5° apart, each with the few loudspeakers that it feeds.
import { DEGREE, localFrame, toVector, type Vector } from "../../layouts/geometry.js";
import { normalise, type PanLaw } from "../dsp/gain-vector.js";
import { Workspace } from "../kernels/workspace.js";

const ROWS = 37;
const FADE = 10 * DEGREE;
/** The kernel's records, which extent.ts describes. */
const [PAIR_BYTES, FEED_BYTES, STADIUM_BYTES] = [64, 32, 104];

export class SourceGrid {
  readonly #workspace = new Workspace();
  readonly #stadium = this.#workspace.allocate(STADIUM_BYTES);
  readonly #sums: number;
  readonly #rows: number;

  constructor(pan: PanLaw, speakerCount: number) {
    this.#sums = this.#workspace.allocate(16 * speakerCount);
    const gains = [new Float64Array(speakerCount), new Float64Array(speakerCount)] as const;
    const rows: number[] = [];
    for (let row = 0; row < ROWS; row++) {
      const elevation = 5 * row - 90;
      const count = Math.max(1, Math.round(72 * Math.cos(elevation * DEGREE)));
      const pairs = this.#workspace.allocate(Math.ceil(count / 2) * PAIR_BYTES);
      for (let column = 0; column < count; column += 2) {
        const first = toVector((360 * column) / count, elevation);
        // The last point of an odd row is paired with a silent copy of itself.
        const second = column + 1 < count ? toVector((360 * (column + 1)) / count, elevation) : first;
        pan(first, gains[0]);
        if (second === first) gains[1].fill(0);
        else pan(second, gains[1]);
        this.#storePair(pairs + (column / 2) * PAIR_BYTES, first, second, ...gains);
      }
      rows.push(pairs, count);
    }
    this.#rows = this.#workspace.storeIntegers(rows);
  }

  /** Sums the grid's gains, weighted 1 inside a stadium about the direction and fading to 0 over 10° outside it. */
  areaGains(azimuth: number, elevation: number, width: number, height: number, gains: Float64Array): void {
    const { front, up, right } = localFrame(azimuth, elevation);
    const along = height > width ? up : right;
    const long = Math.max(width, height) / 2;
    const short = Math.min(width, height) / 2;
    // So that a full width closes at the back.
    const closing = long > 90 ? long + (short * (long - 90)) / 90 : long;
    const reach = (closing + (long - closing) * Math.min(Math.max(short / 45 - 1, 0), 1)) * DEGREE;
    const radius = short * DEGREE;
    // At full width, rounding can carry the end past half a turn, where its sine would change sign.
    const spineEnd = Math.min(reach - radius, Math.PI);
    const { f64, kernels } = this.#workspace;
    const stadium = this.#stadium >>> 3;
    for (let axis = 0; axis < 3; axis++) {
      f64[stadium + axis] = front[axis] ?? 0;
      f64[stadium + 3 + axis] = along[axis] ?? 0;
    }
    f64[stadium + 6] = Math.sin(spineEnd);
    f64[stadium + 7] = Math.cos(spineEnd);
    f64[stadium + 8] = Math.sin(radius);
    f64[stadium + 9] = Math.cos(radius);
    f64[stadium + 10] = fadedCosine(radius);
    f64[stadium + 11] = fadedCosine(reach);
    f64[stadium + 12] = 1 / FADE;
    kernels.sumStadium(this.#rows, ROWS, this.#stadium, azimuth / 360 - Math.floor(azimuth / 360), spineEnd > 1e-12);
    for (let speaker = 0, sum = this.#sums >>> 3; speaker < gains.length; speaker++, sum += 2) {
      gains[speaker] = (f64[sum] ?? 0) + (f64[sum + 1] ?? 0);
      f64[sum] = f64[sum + 1] = 0;
    }
    normalise(gains);
  }

  #storePair(pair: number, first: Vector, second: Vector, firstGains: Float64Array, secondGains: Float64Array): void {
    const fed: number[] = [];
    for (let speaker = 0; speaker < firstGains.length; speaker++)
      if (firstGains[speaker] || secondGains[speaker]) fed.push(speaker);
    const feeds = this.#workspace.allocate(fed.length * FEED_BYTES);
    const { f64, i32 } = this.#workspace;
    f64.set([first[0], second[0], first[1], second[1], first[2], second[2]], pair / 8);
    i32.set([feeds, feeds + fed.length * FEED_BYTES], (pair + 48) / 4);
    fed.forEach((speaker, index) => {
      const feed = feeds + index * FEED_BYTES;
      f64[feed / 8] = firstGains[speaker] ?? 0;
      f64[feed / 8 + 1] = secondGains[speaker] ?? 0;
      i32[(feed + 16) / 4] = this.#sums + 16 * speaker;
    });
  }
}

/** The cosine of the angle at which the fade beyond `angle` ends; below any cosine if that is past the far pole. */
const fadedCosine = (angle: number): number => (angle + FADE < Math.PI ? Math.cos(angle + FADE) : -2);
