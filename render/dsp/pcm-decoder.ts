import { type AudioFormat, isFloat, SAMPLE_BYTES } from "../../adm/bw64/audio-format.js";
import { TILE, TILE_BYTES, type Workspace } from "../kernels/workspace.js";
import type { SignalBank } from "./signal-bank.js";

/** A shuffle index that yields a zero byte. */
const ZERO_BYTE = 0x80;

/** Decodes interleaved PCM into a signal bank, leaving out the groups of four tracks that nothing reads. */
export class PcmDecoder {
  readonly #sampleBytes: number;
  readonly #spread: number;
  readonly #groups: readonly number[];

  constructor(
    private readonly workspace: Workspace,
    private readonly format: AudioFormat,
    private readonly bank: SignalBank,
  ) {
    const bytes = Math.min(SAMPLE_BYTES[format.sampleFormat], 4);
    this.#sampleBytes = bytes;
    this.#spread = workspace.allocate(16);
    for (let index = 0; index < 16; index++) {
      const byte = (index % 4) - (4 - bytes);
      workspace.u8[this.#spread + index] = byte < 0 ? ZERO_BYTE : (index >> 2) * bytes + byte;
    }
    this.#groups = [...new Set(bank.signalsInUse.map((track) => track - (track % 4)))].sort((a, b) => a - b);
  }

  /** Decodes the tile at `source`, which it may overwrite. Returns how many samples were NaN or infinite. */
  decode(source: number, tile: number): number {
    const { kernels } = this.workspace;
    const { sampleFormat, channelCount } = this.format;
    const floats = isFloat(sampleFormat);
    if (sampleFormat === "f64") kernels.narrowDoubles(source, TILE * channelCount);
    const faults = floats ? kernels.cleanFloats(source, TILE * channelCount) : 0;
    const frameBytes = channelCount * this.#sampleBytes;
    for (const first of this.#groups) {
      const target = this.bank.tiles + first * TILE_BYTES;
      const heard = kernels.decodeFourTracks(
        source + first * this.#sampleBytes,
        frameBytes,
        this.#spread,
        floats,
        target,
      );
      for (let lane = 0; lane < 4 && first + lane < channelCount; lane++) {
        if (heard & (1 << lane)) this.bank.markHeard(first + lane, tile);
      }
    }
    return faults;
  }
}
