// Meters a file's tracks as they are, with no render.
import type { ByteSource } from "../../adm/bw64/bytes.js";
import type { WaveFile } from "../../adm/bw64/wave-file.js";
import type { Master } from "../../adm/master/master.js";
import { PcmDecoder } from "../../render/dsp/pcm-decoder.js";
import { SignalBank } from "../../render/dsp/signal-bank.js";
import { TILE, TILE_BYTES, Workspace } from "../../render/kernels/workspace.js";
import { LoudnessTotals } from "../loudness/loudness-totals.js";
import { SegmentMeter } from "../loudness/segment-meter.js";
import { TileReader } from "./tile-reader.js";

export type SearchedFile = WaveFile & Pick<Master, "dataTracks">;

/** Hops go to the totals this often, so that they do not pile up. */
const TILES_PER_SEGMENT = 1024;

/** Gives totals for each weighting, which has a weight for each track. */
export async function meterTracks(
  source: ByteSource,
  file: SearchedFile,
  weightings: readonly (readonly number[])[],
  signal: AbortSignal | undefined,
  onProgress: (share: number) => void,
): Promise<{ measured: LoudnessTotals[]; nonFiniteSamples: number }> {
  const { format, frameCount, dataTracks = [] } = file;
  const workspace = new Workspace();
  const bank = new SignalBank(workspace, format.channelCount);
  for (let track = 0; track < format.channelCount; track++) bank.reserve({ signal: track, delay: 0 });
  const reader = new TileReader(workspace, source, file);
  const decoder = new PcmDecoder(workspace, format, bank);
  const meters = weightings.map((weights) => ({
    meter: new SegmentMeter(workspace, format.sampleRate, weights),
    totals: new LoudnessTotals(format.sampleRate, format.channelCount),
  }));
  const tileCount = Math.ceil(frameCount / TILE);
  let nonFiniteSamples = 0;
  for (let tile = 0; tile < tileCount; tile++) {
    const nth = tile % reader.tilesPerRead;
    if (nth === 0) {
      signal?.throwIfAborted();
      await reader.read(tile, reader.tilesPerRead);
    }
    nonFiniteSamples += decoder.decode(reader.addressOf(nth), tile);
    // Bursts reach full scale, and would be the file's true peak.
    for (const { track } of dataTracks) workspace.clear(bank.tiles + (track - 1) * TILE_BYTES, TILE_BYTES);
    for (const { meter } of meters) meter.process(bank.tiles, tile * TILE, 0, Math.min(TILE, frameCount - tile * TILE));
    if ((tile + 1) % TILES_PER_SEGMENT > 0 && tile + 1 < tileCount) continue;
    for (const { meter, totals } of meters) totals.add(meter.take());
    onProgress((tile + 1) / tileCount);
  }
  return { measured: meters.map(({ totals }) => totals), nonFiniteSamples };
}
