import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { renderFile } from "../../deliver/node/render-file.js";
import { toPolar } from "../../layouts/geometry.js";
import { sn3d } from "../../testkit/harmonics.js";
import { admXml, block, buildMaster, polar, readBytesAsMaster, sound, timed } from "../../testkit/master.js";
import {
  bedChannel,
  decayTime,
  decibels,
  energyOf,
  impulse,
  largestGap,
  noise,
  octaveBand,
  oneObject,
  RATE,
  render,
  roughness,
  sine,
  source,
} from "../../testkit/scene.js";

const room = { size: [8, 6, 3], reverbTime: 0.8 };
const afterDirect = (output) => output.map((samples) => samples.with(0, 0));
const frameOf = (output, frame) => output.map((samples) => samples[frame]);

/** Eyring's formula for this room: V = 144 m³, S = 180 m². */
const REFLECTED = Math.exp((-24 * Math.LN10 * 144) / (343 * 180 * 0.8));

test.each([
  [1, 2, 1],
  [2, 1, 0.5],
  [1, undefined, 1],
])("first reflections follow the geometry (distance %d of %s m)", async (distance, metres, direct) => {
  const [x, y, z] = [-0.48, 0.8, 0.36].map((unit) => unit * distance * (metres ?? 1));
  const own = toPolar([x, y, z]);
  const elements = oneObject(source({ ...own, distance }), metres);
  const output = await render(elements, [impulse(2000)], { layout: "ambix:1", room: { ...room, reflectionOrder: 1 } });
  const expected = output.map(() => new Float64Array(2000));
  const arrives = (from, level) => {
    const frame = Math.round(((from.distance - own.distance) / 343) * RATE);
    for (const [acn, gain] of sn3d(1, from).entries()) expected[acn][frame] += level * gain;
  };
  arrives(own, direct);
  for (const side of [1, -1]) {
    for (const image of [
      [8 * side - x, y, z],
      [x, 6 * side - y, z],
      [x, y, 3 * side - z],
    ].map(toPolar))
      arrives(image, (direct * Math.sqrt(REFLECTED) * own.distance) / image.distance);
  }
  // The late reverberation starts after 8 m.
  const early = Math.floor((8 / 343) * RATE);
  for (const [acn, samples] of output.entries())
    expect(largestGap(samples.subarray(0, early), expected[acn])).toBeLessThan(1e-5);
});

test.each(["ambisonic", "bs2127"])(
  "with %s the direct sound is unmoved, and the room grows with distance",
  async (method) => {
    for (const distance of [1, 2]) {
      const elements = oneObject(source({ azimuth: 20, distance }));
      const dry = await render(elements, [impulse(1)], { layout: "4+5+0", method });
      const wet = await render(elements, [impulse(RATE / 2)], { layout: "4+5+0", method, room });
      expect(frameOf(wet, 0)).toEqual(frameOf(dry, 0));
      expect(energyOf([wet[3]])).toBe(0);
      // In a diffuse field the reverberant energy is 16π(1 − α)/(Sα) of the direct sound's at one metre.
      const theory = (distance ** 2 * 16 * Math.PI * REFLECTED) / (180 * (1 - REFLECTED));
      const band = (channels) => energyOf(channels.map((samples) => octaveBand(samples, 1000)));
      const direct = energyOf(dry) * band([impulse(RATE / 2)]);
      expect(Math.abs(decibels(band(afterDirect(wet)) / direct / theory))).toBeLessThan(2);
    }
  },
);

test.each([
  [[3, 3, 2.4], 0.2, "0+2+0", 48000],
  [[8, 6, 3], 0.4, "4+5+0", 44100],
  [[8, 6, 3], 0.4, "ambix:1", 16000],
  [[8, 6, 3], 0.8, "0+2+0", 96000],
  [[8, 6, 3], 0.8, "9+10+3", 48000],
  [[30, 3, 3], 0.4, "0+5+0", 48000],
  [[20, 15, 8], 1.2, "ambix:3", 32000],
  [[40, 25, 15], 2, "0+5+0", 48000],
  [[12, 9, 5], 4, "0+2+0", 48000],
])("a room of %j decays in %d s on %s at %d Hz", async (size, reverbTime, layout, rate) => {
  const input = impulse(Math.round(rate * (reverbTime + 0.2)));
  const output = await render(oneObject(source({ azimuth: 20 })), [input], {
    layout,
    rate,
    room: { size, reverbTime },
  });
  for (const hertz of [500, 1000]) {
    for (const range of [20, 30])
      expect(Math.abs(decayTime(output, hertz, range, rate) / reverbTime - 1)).toBeLessThan(0.1);
  }
  expect(output.findings).toEqual([]);
  if (rate >= 44100) expect(decayTime(afterDirect(output), 8000, 20, rate)).toBeLessThan(0.85 * reverbTime);
});

test.each([
  [[20, 15, 8], 0.2, 2],
  [[30, 3, 3], 0.2, 2],
  [[20, 15, 8], 0.4, 0],
  [[40, 25, 15], 0.4, 2],
])("a room of %j that misses %d s at order %d says so, and names a time that it meets", async (size, asked, order) => {
  const rate = 16000;
  const run = async (reverbTime) => {
    const options = { layout: "0+5+0", rate, room: { size, reverbTime, reflectionOrder: order } };
    const output = await render(oneObject(source({ azimuth: 20 })), [impulse(2 * rate)], options);
    const errors = [20, 30].map((range) => Math.abs(decayTime(output, 1000, range, rate) / reverbTime - 1));
    return { met: errors.every((error) => error < 0.1), findings: output.findings };
  };
  const missed = await run(asked);
  expect(missed).toMatchObject({ met: false, findings: [{ code: "reverb-time-not-met" }] });
  expect(await run(Number(/([\d.]+) s\.$/.exec(missed.findings[0].remedy)?.[1]))).toEqual({ met: true, findings: [] });
});

test.each(["0+5+0", "4+7+0", "9+10+3"])("late reverberation comes evenly from all of %s", async (layout) => {
  // Impulses at several times, since the network's matrix turns.
  const input = Float32Array.from({ length: 3 * RATE }, (_, frame) => (frame % 12007 === 0 ? 1 : 0));
  const output = await render(oneObject(source()), [input], { layout, room: { ...room, reflectionOrder: 0 } });
  const others = output.filter((_, index) => !/LFE|M\+000/.test(output.names[index]));
  for (const samples of others)
    expect(Math.abs(decibels((energyOf([samples]) * others.length) / energyOf(others)))).toBeLessThan(1.5);
});

test("a moving sine has no clicks, and a jump makes none in the room, whatever the block size", async () => {
  const input = sine(RATE, 200).map((sample, frame) => sample * Math.min(1, frame / 4800));
  for (const jump of ["", "<jumpPosition>1</jumpPosition>"]) {
    const blocks = [0, 100, -140, 30, 170].map((azimuth, index) =>
      block(source({ azimuth, distance: 1 + (index % 3) }) + jump, timed(0.2 * index, 0.2)),
    );
    const run = (options) => render(oneObject(blocks.join("")), [input], { layout: "0+5+0", ...options });
    const [wet, pieces, dry] = [await run({ room }), await run({ room, blockSize: 333 }), await run({})];
    const added = wet.map((samples, index) => samples.map((sample, frame) => sample - dry[index][frame]));
    // A click of −50 dB would be 3e-3; the sine's own roughness is 7e-4 times its amplitude.
    expect(roughness(added, 2)).toBeLessThan(3e-3);
    expect(Math.max(...wet.map((samples, index) => largestGap(samples, pieces[index])))).toBe(0);
  }
});

test("sources outside are brought to the wall, with one warning", async () => {
  const run = (elements, options) =>
    render(elements, [impulse(2000), impulse(2000)], { layout: "0+5+0", room, ...options });
  const outside = await run(
    sound(1, block(source({ distance: 9 }))) + sound(2, block(source({ azimuth: 30, distance: 5 }))),
  );
  expect(outside.findings).toMatchObject([{ code: "distance-loss" }, { code: "source-outside-room", count: 2 }]);
  expect(outside[2][0]).toBeCloseTo(1 / 3, 2);
  const side = [1, 2].map((track) => sound(track, block(source({ azimuth: 90, distance: 3.5 })))).join("");
  expect((await run(side)).findings).toMatchObject([{ code: "distance-loss" }]);
  expect((await run(side, { rotate: { yaw: 90, pitch: 0, roll: 0 } })).findings).toMatchObject(
    outside.findings.map(({ code }) => ({ code })),
  );
});

test("beds stay dry, and a room with nothing else in it gets a warning", async () => {
  const input = noise(4000);
  const output = await render(bedChannel("M+030", polar(30)), [input], { layout: "0+2+0", room });
  expect([largestGap(output[0], input), energyOf([output[1]])]).toEqual([0, 0]);
  expect(output.findings).toMatchObject([{ code: "room-unused" }]);
});

test("a tail runs on until the room has died away, and changes nothing before", async () => {
  const folder = await mkdtemp(join(tmpdir(), "periphon-room-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(join(folder, "in.wav"), buildMaster({ xml: admXml(oneObject(source())), tracks: 1, frames: 4800 }));
  const samplesWith = async (tail) => {
    const path = join(folder, `${tail}.wav`);
    await renderFile(join(folder, "in.wav"), path, { layout: "0+2+0", room, tail, format: "f32", threads: 1 });
    const bytes = await readFile(path);
    const { dataOffset, frameCount } = await readBytesAsMaster(bytes);
    return Float32Array.from({ length: 2 * frameCount }, (_, index) => bytes.readFloatLE(dataOffset + 4 * index));
  };
  const [cut, half, whole] = [await samplesWith(false), await samplesWith(0.5), await samplesWith(true)];
  expect([cut.length, half.length]).toEqual([2 * 4800, 2 * (4800 + RATE / 2)]);
  expect([largestGap(cut, whole), largestGap(half, whole)]).toEqual([0, 0]);
  const level = (from) => decibels(energyOf([whole.subarray(from).subarray(0, 2000)]));
  expect(level(cut.length)).toBeGreaterThan(level(cut.length - 2000) - 15);
  expect(level(whole.length - 2000)).toBeLessThan(level(cut.length) - 70);
});
