// The worker's side and the audio thread's, joined without a browser.
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bytesSource, Player, readMaster } from "../../index.js";
import { peak, worstError } from "../../testkit/dsp.js";
import * as kit from "../../testkit/master.js";
import { feed, masterBytes, RATE, sceneBytes } from "../../testkit/render.js";
import { DEFAULT_SETUP } from "../state/setup.js";
import { BlobSink } from "./blob-sink.js";
import { ChunkQueue } from "./chunk-queue.js";
import { Playback } from "./playback.js";
import { Players } from "./players.js";
import { readAhead } from "./sources.js";

const QUANTUM = 128;
const open = async (bytes) => ({ source: bytesSource(bytes), master: await readMaster(bytesSource(bytes)) });
const scene = await open(sceneBytes(1));
const STEREO = [new Float32Array(RATE), new Float32Array(RATE)];
await new Player(scene.source, scene.master, { layout: "stereo" }).read(STEREO);

function rig(file = scene, layout = "stereo") {
  const players = new Players(file, { ...DEFAULT_SETUP, layout, monitor: "loudspeakers" });
  const [positions, replies] = [[], []];
  const queue = new ChunkQueue(
    (chunk) => playback.takeBack(chunk),
    (position) => positions.push(position),
  );
  const playback = new Playback(
    players,
    RATE,
    (chunk) => queue.add(chunk),
    (reply) => replies.push(reply),
  );
  /** Unless it is `hurried`, the worker catches up before each quantum. */
  async function listen(quanta, hurried = false) {
    const heard = Array.from({ length: players.heard.outputCount }, () => new Float32Array(quanta * QUANTUM));
    for (let quantum = 0; quantum < quanta; quantum++) {
      if (!hurried) await setImmediate();
      queue.fill(heard.map((channel) => channel.subarray(quantum * QUANTUM, (quantum + 1) * QUANTUM)));
    }
    return heard;
  }
  return { playback, queue, positions, replies, listen };
}

test("a run plays every frame once, meters it, and ends", async () => {
  const { playback, positions, replies, listen } = rig();
  playback.play(1, 0);
  const [left, right] = await listen(70);
  expect([left.slice(0, RATE), right.slice(0, RATE)]).toEqual(STEREO);
  expect(peak(left.subarray(RATE))).toBe(0);
  expect(positions.at(-1)).toEqual({ run: 1, frame: RATE, ended: true, starved: false });
  expect(Math.max(...replies.map(({ levels }) => levels.feeds[1]))).toBe(peak(right));
  expect(replies.at(-1).loudness.integrated).toBeGreaterThan(-40);
});

test("a loop turns on its very frame", async () => {
  const { playback, listen } = rig();
  playback.loop = { from: 1001, to: 1700 };
  playback.play(1, 0);
  const [left] = await listen(30);
  const expected = left.map((_, frame) => STEREO[0][frame < 1700 ? frame : 1001 + ((frame - 1700) % 699)]);
  expect(worstError([left], [expected])).toBeLessThan(2e-6);
});

test("a stop fades out and tells where, and a new run drops what was rendered ahead", async () => {
  const { playback, queue, positions, listen } = rig();
  playback.play(1, 0);
  await listen(2);
  queue.stop(1);
  const [faded] = await listen(3);
  const ramp = faded.map((_, frame) => STEREO[0][256 + frame] * Math.max(0, 1 - frame / QUANTUM));
  expect(worstError([faded], [ramp])).toBeLessThan(1e-7);
  expect(positions.at(-1).frame).toBe(3 * QUANTUM);
  playback.play(2, 5000);
  const [resumed] = await listen(4);
  const rising = resumed.map((_, frame) => STEREO[0][5000 + frame] * Math.min(1, frame / QUANTUM));
  expect(worstError([resumed], [rising])).toBeLessThan(2e-6);
});

test("an underrun is reported once, and playing goes on from there", async () => {
  const { playback, positions, listen } = rig();
  playback.play(1, 0);
  await setImmediate();
  await listen(40, true);
  const starved = positions.filter((position) => position.starved);
  expect(starved).toHaveLength(1);
  const [left] = await listen(3);
  expect(left.slice(QUANTUM)).toEqual(STEREO[0].slice(starved[0].frame + QUANTUM, starved[0].frame + 3 * QUANTUM));
});

test("a 7.1 device gets its side loudspeakers after its rear ones, as in WAVE", async () => {
  const xml = kit.admXml(kit.programme(["AO_1001"]), feed(1, "M+090", 90));
  const { playback, listen } = rig(await open(masterBytes(xml, [new Float32Array(500).fill(0.5)])), "7.1");
  playback.play(1, 0);
  expect((await listen(1)).map(peak)).toEqual([0, 0, 0, 0, 0, 0, 0.5, 0]);
});

test("reading ahead gives the source's bytes, in any order", async () => {
  const bytes = Uint8Array.from({ length: 200 }, (_, index) => index);
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(fc.nat(200), fc.nat(200))), async (ranges) => {
      const source = readAhead(200, async (offset, length) => bytes.subarray(offset, offset + length), 7);
      for (const [start, end] of ranges.map((range) => range.sort((a, b) => a - b))) {
        const target = new Uint8Array(end - start);
        await source.read(target, start);
        expect(target).toEqual(bytes.subarray(start, end));
      }
    }),
    { numRuns: 30 },
  );
});

test("a blob sink copies what it is given, in any order, as a file would", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 9 }), fc.nat(30))), async (writes) => {
      const [sink, file] = [new BlobSink(), new Uint8Array(40)];
      for (const [bytes, offset] of writes) {
        const reused = bytes.slice();
        sink.write(reused, offset);
        reused.fill(0);
        file.set(bytes, offset);
      }
      const size = Math.max(0, ...writes.map(([bytes, offset]) => offset + bytes.length));
      expect(new Uint8Array(await sink.finish().arrayBuffer())).toEqual(file.subarray(0, size));
    }),
    { numRuns: 30 },
  );
});
