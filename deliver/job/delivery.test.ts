import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import * as z from "zod/mini";
import { parseLayoutFile } from "../../layouts/layout-file.js";
import { getLayout, listLayouts } from "../../layouts/named-layouts.js";
import { noise, peak, worstError } from "../../testkit/dsp.js";
import { sine } from "../../testkit/loudness-signals.js";
import { admXml, block, chunk, polar, sound } from "../../testkit/master.js";
import { contents, feed, masterBytes, readWave, sceneBytes, sceneTracks, scratch } from "../../testkit/render.js";
import { renderFile } from "../node/render-file.js";
import { renderResultSchema } from "./result-schema.js";

const { path, write } = scratch();
const SCENE = sceneBytes(1);

async function render(bytes, options) {
  const result = await renderFile(write("in.wav", bytes), path("out.wav"), { layout: "0+2+0", ...options });
  expect(renderResultSchema.parse(JSON.parse(JSON.stringify(result)))).toEqual(result);
  const written = readFileSync(path("out.wav"));
  return { ...readWave(written), ...result, written, report: result.outputs[0] };
}

const stereo = (attributes) =>
  admXml(contents([["L"], ["R"]], attributes), feed(1, "M+030", 30), feed(2, "M-030", -30));
/** EBU Tech 3341: a 1 kHz sine in both channels reads its peak level in LUFS. */
function tone(level, { seconds = 0.5, attributes = "", chunks = [] } = {}) {
  const samples = sine(seconds * 48000, 1 / 48, 10 ** (level / 20));
  return masterBytes(stereo(attributes), [samples, samples], { rate: 48000, chunks });
}
const layoutFile = (speakers, system) => parseLayoutFile(Buffer.from(JSON.stringify({ speakers })), { system }).layout;

describe("a render, rendered again to its own layout, is unchanged", () => {
  async function twice(layout, channelOrder) {
    const { channels } = typeof layout === "string" ? getLayout(layout) : layout;
    const tracks = channels.map((_, seed) => noise(33, seed, 0.5));
    // Any audio will do under the render's header, and noise in every channel shows any leak.
    const first = await render(SCENE, { layout, channelOrder, format: "s24", duration: 33 / 8000 });
    first.data.set(readWave(masterBytes(null, tracks, { bits: 24 })).data);
    const second = await render(first.written, { layout, channelOrder, strict: true });
    expect([worstError(second.channels(), first.channels()), second.warnings]).toEqual([0, []]);
    // Only the coding history grows.
    for (const id of ["fmt", "chna", "axml", "data"]) expect(second[id].equals(first[id]), id).toBe(true);
  }

  it.each(listLayouts().map(({ name }) => name))("%s in each channel order", async (layout) => {
    for (const order of ["bs2051", "wave", "film"]) await twice(layout, order);
  });
  it.each([1, 3, 7])("ambix:%i", (order) => twice(`ambix:${order}`));
  it("a free layout", () => {
    const places = { Left: [50, 0], "M-030": [-45, 0], "M+180": [180, 0], "Top & <high>": [10.5, 70], LFE1: [0, -20] };
    return twice(
      layoutFile(
        Object.entries(places).map(([names, [az, el]], channel) => ({ channel, names, position: { az, el, r: 1 } })),
      ),
    );
  });
});

describe("headers", () => {
  const loudnessOf = ({ bext }) => [0, 1, 2, 3, 4].map((index) => bext.readInt16LE(412 + 2 * index));

  it("carry bext's text, move its time by the trim, and drop the master's loudness", async () => {
    const original = Buffer.alloc(611, "history\r\n");
    original.writeBigUInt64LE(2n ** 32n - 1n, 338);
    original.writeUInt16LE(1, 346);
    const written = await render(tone(-20, { chunks: [chunk("bext", original)] }), { start: 0.25 });
    const { bext } = written;
    expect(bext.subarray(0, 320)).toEqual(original.subarray(0, 320));
    expect([bext.readBigUInt64LE(338), bext.readUInt16LE(346)]).toEqual([2n ** 32n - 1n + 12000n, 2]);
    expect(loudnessOf(written)).toEqual(Array(5).fill(0x7fff));
  });

  it("take the time from the programme's start where there is no bext", async () => {
    const { bext } = await render(tone(-20, { attributes: 'start="10:00:00.50000"' }), { start: 0.25 });
    expect(bext.readBigUInt64LE(338)).toBe(BigInt(36000.75 * 48000));
  });

  it("hold the loudness in hundredths, and leave unset what is too short to measure", async () => {
    const figures = loudnessOf(await render(tone(-23, { seconds: 4 }), { loudness: true }));
    expect(worstError([figures], [[-2300, 0, -2300, -2300, -2300]])).toBeLessThanOrEqual(10);
    expect(loudnessOf(await render(tone(-23), { loudness: true }))[4]).toBe(0x7fff);
  });

  it.each([
    ["0+5+0", "bs2051", 0x3f, [1, 2, 3, 4, 5, 6]],
    ["0+5+0", "film", 0, [1, 3, 2, 5, 6, 4]],
    ["0+7+0", "bs2051", 0, [1, 2, 3, 4, 5, 6, 7, 8]],
    ["4+7+0", "wave", 0x2d63f, [1, 2, 3, 4, 7, 8, 5, 6, 9, 10, 11, 12]],
    ["3+7+0", "wave", 0x1563f, [2, 3, 1, 11, 8, 9, 6, 7, 4, 5, 10, 12]],
  ])("of %s in %s order have the mask %i", async (layout, channelOrder, mask, numbers) => {
    const [plain, ordered] = [await render(SCENE, { layout }), await render(SCENE, { layout, channelOrder })];
    const channels = plain.channels();
    expect([
      ordered.mask,
      worstError(
        ordered.channels(),
        numbers.map((number) => channels[number - 1]),
      ),
    ]).toEqual([mask, 0]);
    expect(ordered.report.channels).toEqual(numbers.map((number) => plain.report.channels[number - 1]));
  });
});

describe("level", () => {
  it("follows the output gain and a layout file's wiring", async () => {
    const speakers = [
      { channel: 2, names: "M+030", gain_linear: 0.5 },
      { channel: 0, names: "M-030" },
    ];
    const { channels, report, mask } = await render(tone(-20), { layout: layoutFile(speakers, "0+2+0"), gainDb: 6 });
    expect(worstError([channels().map(peak)], [[10 ** -0.7, 0, 0.5 * 10 ** -0.7]])).toBeLessThan(1e-7);
    expect([mask, report]).toMatchObject([
      0,
      { channels: ["M-030", null, "M+030"], peaks: [expect.closeTo(-14), null, expect.closeTo(-20.02)] },
    ]);
  });

  it("is normalised", async () => {
    const { channels, report } = await render(tone(-35), { normalise: -23 });
    expect(20 * Math.log10(peak(channels()[0]))).toBeCloseTo(-23, 1);
    expect(report).toMatchObject({ gainDb: expect.closeTo(12, 1), loudness: { integrated: expect.closeTo(-23, 3) } });
    await expect(render(tone(-90), { normalise: -23 })).rejects.toMatchObject({ code: "normalise-silent" });
  });

  it("reaches the target when the gain lifts a quiet passage over the absolute gate", async () => {
    const samples = sine(32000, 1 / 8, 10 ** (-66 / 20)).map((sample, frame) => (frame < 8000 ? sample : sample / 2));
    const { report } = await render(masterBytes(stereo(), [samples, samples]), { normalise: -23 });
    expect(report.loudness.integrated).toBeCloseTo(-23, 1);
  });

  // Room tone that crosses the absolute gate moves the relative one, and with it the middle passage in or out.
  it.each([
    [[-14, -29, -68], -23],
    [[-35, -50, -75], -16],
  ])("reaches the target when passages at %j go to %d LUFS", async ([loud, middle, room], normalise) => {
    const levelAt = (frame) => (frame < 16000 ? loud : frame < 48000 ? middle : room);
    const samples = sine(160000, 1 / 8, 1).map((sample, frame) => sample * 10 ** (levelAt(frame) / 20));
    const { report } = await render(masterBytes(stereo(), [samples, samples]), { normalise });
    expect(report.loudness.integrated).toBeCloseTo(normalise, 2);
  });

  it("counts the clipped samples of the stretch written, and names their channels", async () => {
    const right = new Float32Array(800).fill(1).fill(-2, 95, 103).fill(1.5, 498, 600);
    const [bytes, stretch] = [
      masterBytes(stereo(), [right.map(() => 1), right]),
      { start: 100 / 8000, duration: 0.05 },
    ];
    const { report, warnings, limitsMissed, channels } = await render(bytes, stretch);
    expect(report).toMatchObject({ clippedSamples: 5, clippedChannels: ["M-030"], peaks: [0, expect.closeTo(6.02)] });
    const finding = {
      code: "output-clipped",
      message: "5 samples clipped in R (M-030)",
      remedy: expect.stringContaining("6.1 dB"),
    };
    expect([warnings, limitsMissed, peak(channels()[1])]).toMatchObject([[finding], [], 1]);
    expect(await render(bytes, { ...stretch, failOnOverload: true })).toMatchObject({
      warnings: [],
      limitsMissed: [finding],
    });
  });

  it("is held against a true-peak limit", async () => {
    expect((await render(tone(-3), { maxTruePeak: -2.5 })).limitsMissed).toEqual([]);
    expect((await render(tone(-3), { maxTruePeak: -3.5 })).limitsMissed).toMatchObject([
      { code: "true-peak-exceeded" },
    ]);
  });

  it("names each file that is above the true-peak limit, and no other", async () => {
    const input = write("right.wav", masterBytes(stereo(), [sine(800, 1 / 48, 0.1), sine(800, 1 / 48, 0.9)]));
    const named = async (output, options) => {
      const { limitsMissed } = await renderFile(input, path(output), { ...options, maxTruePeak: -6 });
      return limitsMissed.map(({ element }) => element);
    };
    expect(await named("{channel}.wav", { layout: "A", split: true })).toEqual([path("R.wav")]);
    expect(await named("{layout}.wav", { layout: ["A", "2.0"] })).toEqual([path("A.wav"), path("2.0.wav")]);
  });

  it("warns of samples that are not finite", async () => {
    const { warnings } = await render(
      masterBytes(stereo(), [
        [Number.NaN, 0],
        [0, Infinity],
      ]),
    );
    expect(warnings).toMatchObject([{ code: "samples-not-finite", count: 2 }]);
  });
});

describe("content", () => {
  const scaled = (track, gain) => {
    const bytes = Buffer.from(SCENE);
    const { data } = readWave(bytes);
    for (const [frame, sample] of sceneTracks(8000)[track].entries())
      data.writeFloatLE(gain * sample, 16 * frame + 4 * track);
    return bytes;
  };

  it.each([
    [{ importance: 3 }, 3, 1],
    [{ importance: 4 }, 3, 0],
    [{ objectGains: { Narrator: 6 } }, 0, 10 ** 0.3],
    [{ objectGains: { ao_1002: -Infinity } }, 1, 0],
    [{ objectGains: { Wind: -6, AO_1003: -14 } }, 2, 0.1],
  ])("%j is as if track %i were scaled by %d", async (options, track, gain) => {
    const [actual, expected] = [await render(SCENE, options), await render(scaled(track, gain))];
    expect(worstError(actual.channels(), expected.channels())).toBeLessThan(2e-7);
  });

  it("leaves out a block of low importance", async () => {
    const xml = admXml(contents([["a"]]), sound(1, block(`${polar(30)}<importance>2</importance>`)));
    const levelAt = async (importance) => (await render(masterBytes(xml, [[0.5]]), { importance })).channels()[0][0];
    expect([await levelAt(2), await levelAt(3)]).toEqual([0.5, 0]);
  });

  it.each([
    [{ objectGains: { Nobody: 3 } }, "object-unknown"],
    [{ start: 1 }, "no-audio"],
    ...[
      { duration: 0 },
      { start: -1 },
      { gainDb: Number.NaN },
      { threads: 1.5 },
      { importance: 11 },
      { format: "s8" },
      { withMix: true },
      { normalise: -23, gainDb: 1 },
      { layout: [] },
      { layout: undefined },
      { layout: 5.1 },
      { room: {} },
      { rotate: 30 },
      { dither: "no" },
      { objectGains: [3] },
      { onProgress: true },
    ].map((options) => [options, "option-invalid"]),
  ])("refuses %j", (options, code) => expect(render(SCENE, options)).rejects.toMatchObject({ code }));

  it("warns of options that it does not have, and names the nearest", async () => {
    const { warnings } = await render(SCENE, { normalis: -23, outputGainDb: 1, room: { size: [8, 6, 3], reverb: 1 } });
    expect(warnings[0]).toMatchObject({
      code: "option-unknown",
      remedy: "Did you mean normalise and gainDb and room.reverbTime?",
    });
  });

  it("refuses a master with no frames, even with a tail", () =>
    expect(render(masterBytes(stereo(), [[], []]), { tail: true })).rejects.toMatchObject({ code: "no-audio" }));
});

it("publishes the schema of the result (npx vitest run -u deliver/job rewrites it)", async () => {
  const text = `${JSON.stringify(z.toJSONSchema(renderResultSchema, { io: "input" }), null, 2)}\n`;
  await expect(text).toMatchFileSnapshot("../../docs/render-result.schema.json");
});
