import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  admXml,
  block,
  buildMaster,
  clock,
  codesOf,
  polar,
  readBytesAsMaster,
  sound,
  timed,
} from "../../testkit/master.js";
import { expectSame, meaningOf, repaired } from "../../testkit/repairs.js";
import { objectSpans } from "../select/block-spans.js";
import { selectItems } from "../select/select-items.js";

const jump = (seconds) => `<jumpPosition interpolationLength="${seconds}">1</jumpPosition>`;
/** One object in 0.1 s of audio, with a block for each text of attributes. */
function masterOf(times, attributes = "", inner = "") {
  const blocks = times.map((time) => block(polar(10) + inner, time)).join("");
  // The second track is always heard, since a master that would be silent is refused.
  const xml = admXml(sound(1, blocks, { attributes }), sound(2, block(polar(0))));
  return buildMaster({ xml, tracks: 2, audio: Buffer.alloc(28_800) });
}
const spansOf = async (bytes, options?) => objectSpans(selectItems(await readBytesAsMaster(bytes, options))[0], 48000);
const CLEAN = [timed(0, 0.01), timed(0.01, 0.09)];
const lasting = (seconds) => `duration="${clock(seconds)}"`;

describe("timing", () => {
  it.each([
    ["an overlap", [timed(0, 0.01001), CLEAN[1]], ["blocks-overlap"]],
    ["a long overlap", [timed(0, 5), CLEAN[1]], ["blocks-overlap"]],
    ["a gap of 20 µs", [timed(0, 0.00998), CLEAN[1]], ["blocks-gap"]],
    ["no rtimes", [lasting(0.01), lasting(0.09)], ["rtime-missing"]],
    ["no durations", [`rtime="${clock(0)}"`, `rtime="${clock(0.01)}"`], ["duration-missing"]],
    ["blocks out of order", CLEAN.toReversed(), ["blocks-out-of-order"]],
    ["samples", [CLEAN[0], 'rtime="00:00:00.00480S48000" duration="4320S48000"'], []],
    [
      "decimals in disguise",
      [
        'rtime="00:00:00.00000S8000" duration="00:00:00.01000S8000"',
        'rtime="00:00:00.01000S8000" duration="00:00:00.09000S8000"',
      ],
      ["times-decimal"],
    ],
  ])("mends %s", (_, times, codes) => expectSame(masterOf(times), masterOf(CLEAN), codes));

  it("ends the last block with its object", () =>
    expectSame(masterOf([CLEAN[0], timed(0.01, 1)], lasting(0.1)), masterOf(CLEAN, lasting(0.1)), [
      "block-past-object",
    ]));

  it("clamps a ramp to its block", () =>
    expectSame(masterOf([CLEAN[0]], "", jump(0.5)), masterOf([CLEAN[0]], "", jump(0.01)), ["interpolation-too-long"]));

  it("keeps a real gap, unless the durations are to be fixed", async () => {
    const bytes = masterOf([timed(0, 0.005), CLEAN[1]]);
    expect(await spansOf(bytes, { strict: true })).toMatchObject({
      ends: Float64Array.of(240, 4800),
      rampEnds: Float64Array.of(0, 480),
    });
    expect(await spansOf(bytes, { strict: true, fixBlockDurations: true })).toMatchObject({
      ends: Float64Array.of(480, 4800),
      rampEnds: Float64Array.of(0, 4800),
    });
  });

  it("ramps on from a block of no length, wherever that is written", async () => {
    for (const times of [
      [timed(0, 0), CLEAN[0]],
      [CLEAN[0], timed(0, 0)],
    ])
      expect((await spansOf(masterOf(times))).rampEnds).toEqual(Float64Array.of(0, 480));
  });

  it("keeps the ramps between times that were printed from floats", async () => {
    const third = 10 / 3;
    const long = (seconds) => `00:00:${seconds.toFixed(16).padStart(19, "0")}`;
    const times = [0, 1, 2, 3, 4].map((index) => `rtime="${long(index * third)}" duration="${long(third)}"`);
    const { ends, rampEnds } = await spansOf(masterOf(times), { strict: true });
    expect(rampEnds.subarray(1)).toEqual(ends.subarray(1));
  });

  it.each([
    ["two blocks with no times", ["", ""], "block-untimed"],
    ["a negative time", ['rtime="-00:00:01.00000" duration="00:00:01.00000"'], "value-invalid"],
    ["a rate of 0", ['rtime="0S0" duration="00:00:01.00000"'], "value-invalid"],
    ["an absurd time", ['rtime="99999:00:00.00000" duration="00:00:01.00000"'], "value-invalid"],
    ["times that add up to too much", new Array(3).fill('duration="900:00:00.00000"'), "limit-exceeded"],
  ])("refuses %s", async (_, times, code) => {
    await expect(readBytesAsMaster(masterOf(times))).rejects.toMatchObject({ code });
  });

  it("leaves blocks in order, apart and within the object, and nothing to repair again", () => {
    const ticks = fc.integer({ min: 0, max: 12 }).map((count) => count * 1e-5);
    const time = fc
      .tuple(ticks, fc.option(ticks))
      .map(([rtime, length]) => (length === null ? `rtime="${clock(rtime)}"` : timed(rtime, length)));
    return fc.assert(
      fc.asyncProperty(fc.array(time, { minLength: 1, maxLength: 6 }), fc.option(ticks), async (times, duration) => {
        const bytes = masterOf(times, duration === null ? "" : lasting(duration), jump(0.00003));
        const { starts, ends } = await spansOf(bytes);
        const edges = [...starts].flatMap((start, index) => [start, ends[index]]);
        expect(edges).toEqual(edges.toSorted((a, b) => a - b));
        expect(edges.at(-1)).toBeLessThanOrEqual((duration ?? 0.1) * 48000 + 1e-9);
        const again = await readBytesAsMaster(await repaired(bytes));
        expect(codesOf(again)).toEqual([]);
        expect(meaningOf(again)).toEqual(meaningOf(await readBytesAsMaster(bytes)));
      }),
      { numRuns: 60 },
    );
  });
});
