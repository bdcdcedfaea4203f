import { expect, test } from "vitest";
import { blobSource, bytesSource, LoudnessMeter, Player, readMaster } from "../../index.js";
import * as kit from "../../testkit/master.js";
import { masterBytes, RATE, readWave, sceneBytes, scratch } from "../../testkit/render.js";
import { renderFile } from "../node/render-file.js";

const SCENE = sceneBytes(3);
const { path, write } = scratch();
const buffers = (player, frames) => Array.from({ length: player.outputCount }, () => new Float32Array(frames));

async function playerOf(bytes, options, source = bytesSource(bytes)) {
  return new Player(source, await readMaster(bytesSource(bytes)), options);
}

async function take(player, frames) {
  const channels = buffers(player, frames);
  const count = await player.read(channels);
  return channels.map((channel) => channel.subarray(0, count));
}

async function fileRender(bytes, options) {
  await renderFile(write("in.wav", bytes), path("out.wav"), { ...options, format: "f32" });
  return readWave(path("out.wav")).channels();
}

const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const errorOf = (played, file, start) =>
  largest(played.map((channel, index) => largest(channel.map((sample, n) => sample - file[index][start + n]))));

test.each([
  { layout: "4+5+0" },
  { layout: "4+5+0", method: "bs2127", objectGains: { Score: -6, Narrator: -Infinity } },
  { layout: "0+5+0", room: { size: [8, 6, 3], reverbTime: 0.3 }, rotate: { yaw: 40, pitch: 0, roll: 10 } },
  { layout: "ambix:2", widening: "dispersive", gainDb: -3 },
  { layout: "binaural", lfeGainDb: 0 },
])("any stretch equals the file render with %j", async (options) => {
  const file = await fileRender(SCENE, options);
  const player = await playerOf(SCENE, options, blobSource(new Blob([SCENE])));
  expect(errorOf(await take(player, 700), file, 0)).toBeLessThan(2e-6);
  for (const start of [17001, 255, 9216, 3 * RATE - 1500]) {
    await player.seek(start);
    for (const frames of [1, 128, 1000]) {
      const from = player.position;
      const played = await take(player, frames);
      expect(played[0].length).toBe(frames);
      expect(errorOf(played, file, from)).toBeLessThan(2e-6);
    }
    expect(player.position).toBe(start + 1129);
  }
  expect(largest(file[0])).toBeGreaterThan(0.01);
});

test("the end gives a short read and then none, with the rest zeroed", async () => {
  const player = await playerOf(SCENE, { layout: "stereo" });
  const channels = buffers(player, 100).map((channel) => channel.fill(1));
  await player.seek(3 * RATE - 30);
  expect(await player.read(channels)).toBe(30);
  expect(largest(channels[0].subarray(30))).toBe(0);
  expect(await player.read(channels)).toBe(0);
  await player.seek(1e9);
  expect(player.position).toBe(3 * RATE);
});

/** A 50 Hz tone in a bed channel, an object and a first-order HOA pack. */
const TONE = Float32Array.from({ length: 2 * RATE }, (_, n) => 0.2 * Math.cos((2 * Math.PI * 50 * n) / RATE));
const TONES = masterBytes(
  kit.admXml(
    kit.programme(["AO_1001", "AO_1002", "AO_1003"]),
    kit.sound(1, kit.block(`<speakerLabel>M+030</speakerLabel>${kit.polar(30)}`), { type: "DirectSpeakers" }),
    kit.sound(2, kit.block(kit.polar(-20))),
    kit.object("AO_1003", ["AP_00040001"], [3, 4, 5, 6]),
    ...[1, 2, 3, 4].map((acn) => kit.trackUid(2 + acn, `AC_0004000${acn}`, "AP_00040001")),
  ),
  Array(6).fill(TONE),
);

test.each([
  [{}, { objectGains: { AO_1002: -Infinity, AO_1001: -12 } }],
  [{ objectGains: { ACO_1001: -Infinity } }, { objectGains: {} }],
  [{}, { rotate: { yaw: 150, pitch: 0, roll: 0 } }],
  [{ rotate: { yaw: 90, pitch: 20, roll: 0 } }, { rotate: undefined }],
])("a change from %j to %j has no click, and ends as the file render", async (before, after) => {
  const player = await playerOf(TONES, { layout: "4+5+0", ...before });
  const head = await take(player, 2560);
  if ("rotate" in after) player.setRotation(after.rotate);
  else player.setObjectGains(after.objectGains);
  const [fade, rest] = [await take(player, 1000), await take(player, 2000)];
  const file = await fileRender(TONES, { layout: "4+5+0", ...after });
  expect(errorOf(rest, file, 3560)).toBeLessThan(2e-6);
  expect(errorOf(head, file, 0)).toBeGreaterThan(0.1);
  // The change falls on a crest, where a cut would step by over 0.1; the tones themselves step by up to 0.02.
  const joined = head.map((channel, index) => [...channel, ...fade[index]]);
  const steps = joined.map((channel) => largest(channel.slice(1).map((sample, n) => sample - channel[n])));
  expect(largest(steps)).toBeLessThan(0.025);
});

test("after a change, a seek gives the file render at once, in a room too", async () => {
  const options = { layout: "0+5+0", room: { size: [8, 6, 3], reverbTime: 0.2 } };
  const changed = { rotate: { yaw: -70, pitch: 0, roll: 0 }, objectGains: { AO_1002: 3 } };
  const player = await playerOf(TONES, options);
  await take(player, 100);
  player.setRotation({ yaw: -70 });
  player.setObjectGains(changed.objectGains);
  await player.seek(0);
  expect(errorOf(await take(player, 3000), await fileRender(TONES, { ...options, ...changed }), 0)).toBeLessThan(2e-6);
});

test("a live turn of the head moves all but what is locked to it", async () => {
  const xml = kit.admXml(
    kit.programme(["AO_1001", "AO_1002"]),
    kit.sound(1, kit.block(`${kit.polar(60)}<headLocked>1</headLocked>`)),
    kit.sound(2, kit.block(kit.polar(-20))),
  );
  const [bytes, rotate] = [masterBytes(xml, [TONE, TONE]), { yaw: 110, pitch: 0, roll: 0 }];
  const player = await playerOf(bytes, { layout: "binaural" });
  await take(player, 1000);
  player.setRotation(rotate);
  await take(player, 3000);
  const played = await take(player, 2000);
  expect(errorOf(played, await fileRender(bytes, { layout: "binaural", rotate }), 4000)).toBeLessThan(2e-6);
  expect(errorOf(played, await fileRender(bytes, { layout: "binaural" }), 4000)).toBeGreaterThan(0.01);
});

test("calls that are not awaited run in order, and a failed read can be tried again", async () => {
  const file = await fileRender(SCENE, { layout: "stereo" });
  let broken = false;
  const read = async (target, offset) => {
    if (broken) throw new Error("unplugged");
    bytesSource(SCENE).read(target, offset);
  };
  const player = await playerOf(SCENE, { layout: "stereo" }, { size: SCENE.length, read });
  const [, first, , second] = await Promise.all([
    player.seek(9000),
    take(player, 99),
    player.seek(5),
    take(player, 99),
  ]);
  expect(Math.max(errorOf(first, file, 9000), errorOf(second, file, 5))).toBeLessThan(2e-6);
  broken = true;
  await expect(take(player, 20000)).rejects.toThrow("unplugged");
  broken = false;
  expect(errorOf(await take(player, 20000), file, 104)).toBeLessThan(2e-6);
});

test("track peaks belong to the frames that were read, whatever the latency", async () => {
  const click = new Float32Array(RATE).fill(-0.5, 5000, 5001);
  const xml = kit.admXml(kit.programme(["AO_1001"]), kit.sound(1, kit.block(`${kit.polar(0)}<diffuse>1</diffuse>`)));
  const player = await playerOf(masterBytes(xml, [click]), { layout: "stereo", method: "bs2127" });
  const peaks = [];
  while (await player.read(buffers(player, 1024))) peaks.push(player.trackPeaks[0]);
  expect(peaks).toEqual([0, 0, 0, 0, 0.5, 0, 0, 0]);
});

test("wrong arguments are refused by name, and change nothing", async () => {
  const player = await playerOf(SCENE, { layout: "stereo" });
  await expect(player.seek(-1)).rejects.toThrow("the frame to seek");
  await expect(player.read([new Float32Array(4)])).rejects.toThrow("2 Float32Arrays");
  expect(() => player.setObjectGains({ Nobody: 0 })).toThrow(expect.objectContaining({ code: "object-unknown" }));
  expect(() => player.setRotation({ yaw: Number.NaN })).toThrow("rotate");
  expect(() => blobSource(SCENE)).toThrow("Blob");
  player.setRotation(undefined);
  expect(errorOf(await take(player, 500), await fileRender(SCENE, { layout: "stereo" }), 0)).toBeLessThan(2e-6);
});

test("the meter takes a layout's name, and follows the level", () => {
  // EBU Tech 3341: a stereo 1 kHz tone at −23 dBFS reads −23 LUFS.
  const tone = (dB) => Float32Array.from({ length: 48000 }, (_, n) => 10 ** (dB / 20) * Math.sin((Math.PI * n) / 24));
  const meter = new LoudnessMeter(48000, "stereo");
  expect(meter.latest()).toEqual({ momentary: null, shortTerm: null });
  for (const level of [-23, -23, -33]) meter.process([tone(level), tone(level)]);
  expect(meter.latest().momentary).toBeCloseTo(-33, 1);
  expect(meter.latest().shortTerm).toBeCloseTo(-23 + 10 * Math.log10(2.1 / 3), 1);
});
