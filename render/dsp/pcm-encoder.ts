import { SAMPLE_BYTES } from "../../adm/bw64/audio-format.js";
import { TILE, TILE_BYTES, type Workspace } from "../kernels/workspace.js";

export const OUTPUT_FORMATS = ["s16", "s24", "s32", "f32"] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

/** An encoded tile may spill this many bytes past its end. */
export const ENCODER_SPILL = 16;

/** Clips, rounds and interleaves planar tiles. */
export class PcmEncoder {
  readonly #sampleBytes: number;
  readonly #fullScale: number;
  readonly #squeeze: number;
  readonly #quantised: number;

  constructor(
    private readonly workspace: Workspace,
    format: OutputFormat,
  ) {
    const bytes = SAMPLE_BYTES[format];
    this.#sampleBytes = bytes;
    this.#fullScale = format === "f32" ? 0 : 2 ** (8 * bytes - 1);
    this.#quantised = workspace.allocate(4 * TILE_BYTES);
    this.#squeeze = workspace.allocate(16);
    for (let index = 0; index < 16; index++) {
      const packed = index < 8 ? index : index + 4 * bytes - 16;
      workspace.u8[this.#squeeze + index] = 4 * Math.floor(packed / bytes) + (packed % bytes);
    }
  }

  /** Channel c is dithered with the seed `ditherSeed` + c, unless that is 0. Floats are never dithered. */
  encode(source: number, channelCount: number, tile: number, ditherSeed: number, target: number): void {
    // biome-ignore format: one argument a line would bury the call
    this.workspace.kernels.encodeTile(source, channelCount, target, this.#sampleBytes, this.#fullScale, ditherSeed,
      (tile * TILE) | 0, this.#squeeze, this.#quantised);
  }
}
