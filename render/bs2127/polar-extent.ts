// Extent for polar positions, as ITU-R BS.2127 defines it.
import { DEGREE, interpolate, type Polar, toVector } from "../../layouts/geometry.js";
import { addPower, type PanLaw, powersToGains } from "../dsp/gain-vector.js";
import { SourceGrid } from "./source-grid.js";

/** How large an extent looks from a distance. */
function apparentExtent(extent: number, distance: number): number {
  if (distance === 1) return extent;
  const size = 0.2 + (0.8 * extent) / 360;
  const angle = (from: number) => (4 * Math.atan2(size, from)) / DEGREE;
  return interpolate(angle(distance), [0, angle(1), 360], [0, extent, 360]);
}

export class PolarExtent {
  #grid: SourceGrid | undefined;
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
      this.#grid ??= new SourceGrid(this.pan, part.length);
      this.#grid.areaGains(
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
