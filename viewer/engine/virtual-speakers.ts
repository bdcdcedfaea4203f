// A layout's loudspeakers on headphones: the render to that layout, taken as a master and rendered again.
import type { ByteSource } from "../../adm/bw64/bytes.js";
import { describeLayout } from "../../adm/master/describe-layout.js";
import type { Master } from "../../adm/master/master.js";
import type { Player } from "../../deliver/player/player.js";
import type { OpenMaster } from "./sources.js";

/** The file of floats that `player` would write. Its audio is rendered as it is read. */
export function renderedMaster(player: Player, sampleRate: number): OpenMaster {
  const { layout, outputCount, frameCount } = player;
  const frameBytes = 4 * outputCount;
  let feeds: Float32Array[] = [];
  const source: ByteSource = {
    size: frameCount * frameBytes,
    async read(target, offset) {
      const frames = target.length / frameBytes;
      if (frames === 0) return;
      if (feeds[0]?.length !== frames) feeds = Array.from({ length: outputCount }, () => new Float32Array(frames));
      if (player.position !== offset / frameBytes) await player.seek(offset / frameBytes);
      await player.read(feeds);
      const samples = new Float32Array(target.buffer, target.byteOffset, frames * outputCount);
      for (const [output, feed] of feeds.entries()) {
        for (let frame = 0; frame < frames; frame++) samples[frame * outputCount + output] = feed[frame] ?? 0;
      }
    },
  };
  const master: Master = {
    ...describeLayout(layout, [...layout.channels.keys()]),
    container: "BW64",
    format: { sampleFormat: "f32", sampleRate, channelCount: outputCount },
    frameCount,
    dataOffset: 0,
    chunks: [],
    findings: [],
  };
  return { source, master };
}
