// The header of a render describes the render, and not its master.
import { afterEach, describe, expect, it, vi } from "vitest";
import { repairFile } from "../../adm/node/master-files.js";
import { VERSION } from "../../findings/version.generated.js";
import { sine } from "../../testkit/loudness-signals.js";
import { admXml, chunk } from "../../testkit/master.js";
import { contents, feed, masterBytes, RATE, readWave, scratch } from "../../testkit/render.js";
import { measureLoudness } from "../node/meter-file.js";
import { renderFile } from "../node/render-file.js";

const { path, write } = scratch();
afterEach(() => vi.useRealTimers());

function master({ start = "", bext = undefined, levels = [0.1, 0.1], seconds = 0.5 } = {}) {
  const programme = contents([["L"], ["Ls"]], start && `start="${start}"`);
  const tracks = levels.map((level) => sine(seconds * RATE, 1 / 8.3, level));
  const xml = admXml(programme, feed(1, "M+030", 30), feed(2, "M+110", 110));
  return write("in.wav", masterBytes(xml, tracks, { chunks: bext ? [chunk("bext", bext)] : [] }));
}

async function render(input, options, output = "out.wav") {
  const result = await renderFile(input, path(output), { layout: "5.1", ...options });
  return { ...result, ...readWave(result.outputs[0].path) };
}

it.each([
  ["01:00:00.00000", 0, 3600 * RATE, []],
  ["00:00:00.00000", 77, 77, []],
  ["01:00:00.00001", 3600 * RATE, 3600 * RATE, []],
  ["01:00:00.00000", 7200 * RATE, 7200 * RATE, ["timecode-conflict"]],
])("a programme at %s with bext at %i starts at %i", async (start, stamped, expected, codes) => {
  const original = Buffer.alloc(602);
  original.writeBigUInt64LE(BigInt(stamped), 338);
  const { bext, warnings } = await render(master({ start, bext: original }), { start: 0.25 });
  expect([Number(bext.readBigUInt64LE(338)), warnings.map(({ code }) => code)]).toEqual([expected + RATE / 4, codes]);
});

it.each([
  ["", ""],
  ["A=PCM,T=desk\r\n\0\0\0junk", "A=PCM,T=desk\r\n"],
  ["A=PCM,T=B\xe4r", "A=PCM,T=B\xe4r\r\n"],
])("has its own date, no UMID, and a line of coding history after %j", async (history, kept) => {
  vi.useFakeTimers({ toFake: ["Date"], now: new Date(2031, 1, 3, 12) });
  const original = Buffer.concat([Buffer.alloc(602), Buffer.from(history, "latin1")]).fill(0x55, 348, 412);
  original.write("2020-10-1010:10:10", 320);
  const { bext } = await render(master({ bext: original }), { format: "s24" });
  expect([bext.toString("latin1", 320, 338), bext.subarray(348, 412)]).toEqual([
    "2031-02-0300:00:00",
    Buffer.alloc(64),
  ]);
  const line = `A=PCM,F=8000,W=24,M=multitrack,T=periphon ${VERSION} render to 0+5+0\r\n`;
  expect(bext.toString("latin1", 602).replace(/\0$/, "")).toBe(kept + line);
});

describe("the loudness in bext is what a meter reads from the file", () => {
  async function expectOwnFigures(file) {
    const { loudness: read } = await measureLoudness(file);
    const figures = [read.integrated, read.range, read.truePeak, read.maxMomentary, read.maxShortTerm];
    const stated = figures.map((_, index) => readWave(file).bext.readInt16LE(412 + 2 * index));
    expect(stated, file).toEqual(figures.map((figure) => (figure === null ? 0x7fff : Math.round(100 * figure) || 0)));
    return read;
  }

  it.each(["s24", "f32"])("when %s clips, across segments", async (format) => {
    const { outputs } = await render(master({ levels: [3, 0.5], seconds: 17 }), { loudness: true, format });
    expect(outputs[0].peaks[0]).toBeCloseTo(20 * Math.log10(3), 1);
    expect(outputs[0].loudness.integrated).toBeCloseTo((await expectOwnFigures(path("out.wav"))).integrated, 3);
  });

  it("for each split file, while the result keeps the whole mix's too", async () => {
    const input = master({ levels: [0.5, 0.05] });
    const [whole] = (await render(input, { loudness: true })).outputs;
    for (const output of (await render(input, { loudness: true, split: true }, "{channel}.wav")).outputs) {
      const { integrated } = await expectOwnFigures(output.path);
      expect(output.fileLoudness.integrated).toEqual(integrated && expect.closeTo(integrated, 3));
      expect(output.loudness).toEqual(whole.loudness);
    }
  });
});

it("normalises a mix that is over full scale by its level before clipping", async () => {
  const { outputs } = await render(master({ levels: [4, 4] }), { normalise: -23 });
  expect(outputs[0].loudness.integrated).toBeCloseTo(-23, 2);
});

it("counts the frames of a float file in fact, and gives an integer file none", async () => {
  const input = master();
  await repairFile(input, path("repaired.wav"));
  const floats = [await render(input), await render(input, { layout: "7.1" }), readWave(path("repaired.wav"))];
  expect(floats.map(({ fact, fmt }) => [fact.readUInt32LE(), fmt.length])).toEqual(
    [42, 18, 18].map((size) => [RATE / 2, size]),
  );
  expect((await render(input, { format: "s24" })).fact).toBeUndefined();
});
