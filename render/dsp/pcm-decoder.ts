import { type AudioFormat, isFloat, SAMPLE_BYTES } from "../../adm/bw64/audio-format.js";
import { TILE, type Workspace } from "../kernels/workspace.js";
import type { SignalBank } from "./signal-bank.js";

/** Decodes interleaved PCM into a signal bank, leaving out the groups of four tracks that nothing reads. */
export class PcmDecoder {
  readonly #sampleBytes: number;
  readonly #groups: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly format: AudioFormat,
    private readonly bank: SignalBank,
  ) {
    this.#sampleBytes = Math.min(SAMPLE_BYTES[format.sampleFormat], 4);
    const groups = new Set(bank.signalsInUse.map((track) => track - (track % 4)));
    this.#groups = workspace.storeIntegers([...[...groups].sort((a, b) => a - b), -1]);
  }

  /** Decodes the tile at `source`, which it may overwrite. Returns how many samples were NaN or infinite. */
  decode(source: number, tile: number): number {
    const { kernels } = this.workspace;
    const { sampleFormat, channelCount } = this.format;
    const floats = isFloat(sampleFormat);
    if (sampleFormat === "f64") kernels.narrowDoubles(source, TILE * channelCount);
    const faults = floats ? kernels.cleanFloats(source, TILE * channelCount) : 0;
    const { tiles, records } = this.bank;
    kernels.decodeTile(
      source,
      channelCount,
      this.#sampleBytes,
      floats,
      this.#groups,
      tiles,
      records,
      (tile + 1) * TILE,
    );
    return faults;
  }
}
