// A host with its own input and output. It reads a master block by block, and meters what the Renderer returns.
// Usage: node examples/block-renderer.mjs [master.wav] [layout]
import { existsSync } from "node:fs";
import { open } from "node:fs/promises";
import { Renderer, readMaster } from "periphon";
import { writeExampleMaster } from "./example-master.mjs";

const BLOCK_FRAMES = 1024;
const SAMPLE_FORMATS = {
  s16: { size: 2, read: (bytes, offset) => bytes.readInt16LE(offset) / 2 ** 15 },
  s24: { size: 3, read: (bytes, offset) => bytes.readIntLE(offset, 3) / 2 ** 23 },
  s32: { size: 4, read: (bytes, offset) => bytes.readInt32LE(offset) / 2 ** 31 },
  f32: { size: 4, read: (bytes, offset) => bytes.readFloatLE(offset) },
  f64: { size: 8, read: (bytes, offset) => bytes.readDoubleLE(offset) },
};

/** Yields the audio a block at a time, as an array for each track. The arrays are reused. */
async function* readBlocks(source, { format, dataOffset, frameCount }) {
  const { size, read } = SAMPLE_FORMATS[format.sampleFormat];
  const frameBytes = size * format.channelCount;
  const bytes = Buffer.alloc(BLOCK_FRAMES * frameBytes);
  const tracks = Array.from({ length: format.channelCount }, () => new Float32Array(BLOCK_FRAMES));
  for (let start = 0; start < frameCount; start += BLOCK_FRAMES) {
    const frames = Math.min(BLOCK_FRAMES, frameCount - start);
    await source.read(bytes.subarray(0, frames * frameBytes), dataOffset + start * frameBytes);
    for (const [track, samples] of tracks.entries()) {
      for (let frame = 0; frame < frames; frame++) samples[frame] = read(bytes, frame * frameBytes + track * size);
    }
    yield tracks.map((samples) => samples.subarray(0, frames));
  }
}

const [given, layout = "5.1"] = process.argv.slice(2);
const path = given ?? "demo/master.wav";
if (!given && !existsSync(path)) await writeExampleMaster(path);

// Anything with a size and a way to read a range will do: a file, a Blob, HTTP range requests.
const file = await open(path);
const source = {
  size: (await file.stat()).size,
  read: (target, offset) => file.read(target, 0, target.length, offset),
};
const master = await readMaster(source);
const renderer = new Renderer(master, { layout });

const peaks = new Float32Array(renderer.outputCount);
let framesPlayed = 0;

/** Where a real host would hand the feeds to a sound card or an encoder. */
function play(feeds) {
  framesPlayed += feeds[0].length;
  for (const [channel, feed] of feeds.entries()) {
    for (const sample of feed) peaks[channel] = Math.max(peaks[channel], Math.abs(sample));
  }
}

for await (const tracks of readBlocks(source, master)) play(renderer.process(tracks));
play(renderer.flush());
await file.close();

console.log(`${path} to ${renderer.layout.name}: ${master.frameCount} frames in, ${framesPlayed} out`);
for (const [channel, { name }] of renderer.layout.channels.entries()) {
  console.log(`${name.padEnd(6)} peak ${(20 * Math.log10(peaks[channel])).toFixed(1).padStart(6)} dBFS`);
}
