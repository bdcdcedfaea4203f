// What a listener hears of a flow: the gains of each loudspeaker, frame by frame.
import { describe, expect, it } from "vitest";
import {
  block,
  channel,
  codesOf,
  memorySink,
  object,
  polar,
  programme,
  readBytesAsMaster,
  refs,
  sound,
  trackUid,
} from "../../testkit/master.js";
import {
  FRAME,
  folderOf,
  frame,
  gainsOf,
  initial,
  local,
  RATE,
  readFrames,
  samples,
  total,
  transport,
  wave,
} from "../../testkit/serial.js";
import { bytesSource } from "../bw64/bytes.js";
import { packMaster } from "../master/rewrite.js";

const SPEAKERS = ["L", "R", "C", "LFE", "Ls", "Rs"];
const [L, R, C] = [polar(30), polar(-30), polar(0)];

/** What sounds at these samples, by default in the middle of each frame. */
function heard(master, levels, options, at = (index) => index * FRAME + FRAME / 2) {
  const feeds = gainsOf(master, levels, options);
  return Array.from({ length: master.frameCount / FRAME }, (_, index) =>
    feeds
      .flatMap((feed, speaker) =>
        Math.abs(feed[at(index)]) > 1e-6 ? `${SPEAKERS[speaker]} ${Number(feed[at(index)].toFixed(3))}` : [],
      )
      .join(", "),
  );
}
const still = (where) => initial(where) + local(where);
const one = (blocks, options) => programme(["AO_1001"]) + sound(1, blocks, options);
const flow = (states, options) => states.map((elements, index) => elements && frame(index, elements, options));
const lostOf = ({ findings }) => findings.filter(({ code }) => code === "frames-lost");

describe("blocks", () => {
  it("follows frames that all have the same ID, start and block IDs", async () => {
    const frames = [L, L, R, C].map((where) => frame(0, one(still(where))));
    expect(heard(await readFrames(frames))).toEqual(["L 1", "L 1", "R 1", "C 1"]);
  });

  it("ramps from an initialising block, or else from the frame before", async () => {
    const master = await readFrames(flow([one(local(L)), one(local(R)), one(initial(C) + local(L))]));
    expect(heard(master)).toEqual(["L 1", "L 0.5, R 0.5", "L 0.5, C 0.5"]);
  });

  it("keeps one block for an object that never moves, and steps where a block with no times changes", async () => {
    const { document } = await readFrames(flow(Array(5).fill(one(still(L)))));
    expect(document.channels[0].blocks.length).toBe(1);
    const master = await readFrames(
      flow(
        [L, L, R].map((where) => one(block(where))),
        { time: "total" },
      ),
    );
    expect(heard(master, [1], {}, (index) => index * FRAME)).toEqual(["L 1", "L 1", "R 1"]);
  });

  it.each([
    ["from 0", 0, "", 0],
    ["from the programme's start", 36000 * RATE, 'start="10:00:00.00000"', 0],
    ["from a time of day that no programme states", 36000 * RATE, "", 0],
    ["in a capture that begins late", 5 * RATE, "", 5 * RATE],
  ])("counts total time %s, with a block that recurs", async (_, first, start, rtime) => {
    const ramp = total(R, rtime + FRAME, 2 * FRAME);
    const frames = [total(L, rtime, FRAME), ramp, ramp].map((blocks, index) =>
      frame(index, one(blocks).replace("<audioProgramme ", `$&${start} `), {
        time: "total",
        start: first + index * FRAME,
      }),
    );
    expect(heard(await readFrames(frames))).toEqual(["L 1", "L 0.75, R 0.25", "L 0.25, R 0.75"]);
  });

  it("lets one frame hold throughout, without a warning", async () => {
    const master = await readFrames(flow([one(initial(L) + local(R))]), { length: 3 * FRAME });
    expect([heard(master), master.findings]).toEqual([["L 0.5, R 0.5", "R 1", "R 1"], []]);
  });

  it("reads a frame of the type all as the whole programme", async () => {
    const frames = flow([one(total(L, 0, FRAME) + total(R, 2 * FRAME, FRAME))], { type: "all", time: "total" });
    expect(heard(await readFrames(frames, { length: 4 * FRAME }))).toEqual(["L 1", "", "R 1", ""]);
  });

  it("reads frames that differ only in their numbers as it reads them one by one", async () => {
    const blocks = (n) =>
      local(`${polar(n * 7 - 9, n)}<gain gainUnit="dB">${-n}</gain><v:width xmlns:v="v">${n}</v:width>`, 0, 900 + n) +
      local(`${R}<width>${n}e1</width>`, 900 + n, 1020 - n);
    const frames = flow([0, 1, 2, 3].map((n) => one(blocks(n))));
    // A comment of its own keeps each frame from matching another.
    const apart = frames.map((xml, index) => xml.replace("<audioProgramme", `<!--${index}-->$&`));
    expect((await readFrames(frames)).document).toEqual((await readFrames(apart)).document);
  });
});

describe("objects", () => {
  const gained = (gain, blocks = still(L)) => one(blocks, { inner: `<gain>${gain}</gain>` });
  const two = (ids, inner = "") =>
    programme(ids, "1001", inner) + ids.map((id) => sound(Number(id.at(-1)), still(id === "AO_1001" ? L : R))).join("");

  it("change their gain at the first sample of the frame", async () => {
    const master = await readFrames(flow([1, 0.5, 0.5, 1].map((gain) => gained(gain))));
    expect(heard(master, [1], {}, (index) => index * FRAME)).toEqual(["L 1", "L 0.5", "L 0.5", "L 1"]);
    expect(heard(master, [1], {}, (index) => index * FRAME + FRAME - 1)).toEqual(["L 1", "L 0.5", "L 0.5", "L 1"]);
  });

  it("go on ramping while their gain changes", async () => {
    const moving = await readFrames(flow([gained(1, local(L)), gained(0.5, local(R))]));
    expect(heard(moving)).toEqual(["L 1", "L 0.25, R 0.25"]);
    const fade = total(`${L}<gain>0</gain>`, FRAME, 2 * FRAME);
    const fading = await readFrames(
      flow([gained(1, total(L, 0, FRAME)), gained(1, fade), gained(2, fade)], { time: "total" }),
    );
    expect(heard(fading)).toEqual(["L 1", "L 0.75", "L 0.5"]);
  });

  it("come, go and come back", async () => {
    const [first, both] = [two(["AO_1001"]), two(["AO_1001", "AO_1002"])];
    const master = await readFrames(flow([first, both, first, both], { tracks: [1, 2] }), { tracks: 2 });
    expect(heard(master, [1, 0.5])).toEqual(["L 1", "L 1, R 0.5", "L 1", "L 1, R 0.5"]);
  });

  it("move to another track, and a bed of common definitions changes its gain", async () => {
    const moved = await readFrames(
      [1, 2].map((track, index) => frame(index, gained(1), { tracks: [track] })),
      { tracks: 2 },
    );
    expect(heard(moved, [1, 0.5])).toEqual(["L 1", "L 0.5"]);
    const bed = (gain) =>
      object("AO_1001", ["AP_00010001"], [1], `<gain>${gain}</gain>`) + trackUid(1, "AC_00010003", "AP_00010001");
    expect(heard(await readFrames(flow([bed(1), bed(0.1)])))).toEqual(["C 1", "C 0.1"]);
  });

  it("move from one programme to another", async () => {
    const state = (first, second) =>
      programme(first) + programme(second, "1002") + sound(1, still(L)) + sound(2, still(R));
    const master = await readFrames(
      flow([state(["AO_1001"], ["AO_1002"]), state(["AO_1002"], ["AO_1001"])], { tracks: [1, 2] }),
      { tracks: 2 },
    );
    expect(heard(master, [1, 1])).toEqual(["L 1", "R 1"]);
    expect(heard(master, [1, 1], { programme: "APR_1002" })).toEqual(["R 1", "L 1"]);
  });

  it("keep their complementary group and their value sets through a change", async () => {
    const set = (gain) =>
      `<alternativeValueSet alternativeValueSetID="AVS_1002_0001"><gain>${gain}</gain></alternativeValueSet>`;
    const state = (gain, isNamed) =>
      programme(["AO_1001", "AO_1002"], "1001", isNamed ? refs("alternativeValueSetID", "AVS_1002_0001") : "") +
      sound(1, still(L), { inner: `${refs("audioComplementaryObjectID", "AO_1002")}<gain>${gain}</gain>` }) +
      sound(2, still(R), { inner: set(gain / 2) });
    const master = await readFrames(flow([state(1, true), state(0.5, true), state(0.5, false)], { tracks: [1, 2] }), {
      tracks: 2,
    });
    expect(heard(master, [1, 1])).toEqual(["L 1", "L 0.5", "L 0.5"]);
    expect(heard(master, [1, 1], { complementaryObjects: ["AO_1002"] })).toEqual(["R 0.5", "R 0.25", "R 1"]);
  });

  it("are packed into a master that passes strict mode and sounds the same", async () => {
    const frames = flow([gained(1, local(L)), gained(0.5, local(R)), gained(0.5, local(C))]);
    const sink = memorySink();
    await packMaster(bytesSource(wave([new Float32Array(3 * FRAME)])), sink, { adm: folderOf(frames) });
    const packed = await readBytesAsMaster(sink.bytes(), { strict: true });
    expect([packed.findings, heard(packed)]).toEqual([[], ["L 1", "L 0.25, R 0.25", "R 0.25, C 0.25"]]);
  });

  it("are refused, with the time, where a programme's screen changes", () => {
    const screen =
      '<audioProgrammeReferenceScreen aspectRatio="1.5"><screenWidth azimuth="40"/></audioProgrammeReferenceScreen>';
    return expect(readFrames(flow([two(["AO_1001"]), two(["AO_1001"], screen)]))).rejects.toMatchObject({
      code: "flow-change-unsupported",
      message: expect.stringContaining("00:00:00.040"),
    });
  });

  it("are silent, with a warning, where their programme is missing", async () => {
    const master = await readFrames(flow([gained(1), programme(["AO_1001"], "1002") + sound(1, still(L))]));
    expect([heard(master), codesOf(master)]).toEqual([["L 1", ""], ["programme-interrupted"]]);
  });
});

describe("frames that build on others", () => {
  const moved = (where) => channel("AC_00031001", still(where));

  it("are skipped until one stands alone; they replace elements, and remove the expired", async () => {
    const partial = (index, elements, changes) => frame(index, elements, { type: "intermediate", header: "", changes });
    const master = await readFrames([
      partial(0, moved(C)),
      frame(1, one(still(L)), { type: "header" }),
      partial(2, moved(R)),
      partial(3, ""),
      partial(4, object("AO_1001", ["AP_00031001"], [1], "<gain>0.5</gain>")),
      partial(5, "", '<audioObjectIDRef status="expired">AO_1001</audioObjectIDRef>'),
    ]);
    expect(heard(master)).toEqual(["L 1", "L 1", "R 1", "R 1", "R 0.5", ""]);
    expect(lostOf(master)).toMatchObject([{ count: 1 }]);
  });

  it("are joined from their parts, which come in turn", async () => {
    const part = (index, number, elements) =>
      frame(index, elements, { type: "divided", part: number, attributes: ' numMetadataChunks="3"' });
    const formats = sound(1, "").replace(/<audioChannelFormat .*<\/audioChannelFormat>/s, "");
    const frames = [C, L, R, C].flatMap((where, index) => [
      index % 2 ? part(index, 2, formats) : part(index, 1, programme(["AO_1001"])),
      part(index, 3, moved(where)),
    ]);
    expect(heard(await readFrames(frames, { length: 4 * FRAME }))).toEqual(["L 1", "L 1", "R 1", "C 1"]);
  });

  it("are refused if none stands alone", () =>
    expect(readFrames(flow([moved(L)], { type: "intermediate" }))).rejects.toMatchObject({ code: "frame-damaged" }));
});

describe("lost frames", () => {
  it.each(["local", "total"])("hold the last state in %s time, with one warning", async (time) => {
    const jump = "<jumpPosition>1</jumpPosition>";
    const blocks = (where, index) => (time === "local" ? still(where) : total(where + jump, index * FRAME, FRAME));
    const frames = flow(
      [L, R, C, C, L, C].map((where, index) => one(blocks(where, index))),
      { time },
    );
    const master = await readFrames(frames.with(2, undefined).with(3, frames[3].slice(0, 900)), { length: 7 * FRAME });
    expect(heard(master)).toEqual(["L 1", "R 1", "R 1", "R 1", "L 1", "C 1", "C 1"]);
    expect(master.findings).toMatchObject([
      {
        code: "frames-lost",
        count: 3,
        message: expect.stringMatching(/^3 frames .* first at 00:00:00\.080.*frame4\.xml/),
      },
    ]);
  });

  it("keep their place where only durations count", async () => {
    const frames = [L, C, R].map((where) => frame(0, one(still(where))));
    expect(heard(await readFrames(frames.with(1, frames[1].replace(">0<", ">x<"))))).toEqual(["L 1", "L 1", "R 1"]);
  });

  it("are not found in frames whose times are rounded", async () => {
    const duration = `duration="${samples(FRAME)}"`;
    const frames = flow(Array(3).fill(one(still(L)))).map((xml) => xml.replaceAll(duration, 'duration="0.03998"'));
    const master = await readFrames(frames);
    expect([master.findings, gainsOf(master)[0].every((gain) => Math.abs(gain - 1) < 1e-6)]).toEqual([[], true]);
  });

  it("give the cause if no frame can be read", () =>
    expect(readFrames([frame(0, one(still(L))).slice(0, 500)])).rejects.toMatchObject({ code: "xml-malformed" }));
});

it("asks which of several interfaces the audio is", async () => {
  const frames = flow([one(still(L))], { header: transport([1]) + transport([2], "TP_0002") });
  await expect(readFrames(frames, { tracks: 2 })).rejects.toMatchObject({
    code: "transport-choice",
    remedy: expect.stringContaining("TP_0002"),
  });
  expect(heard(await readFrames(frames, { tracks: 2, transport: "tp_0002" }), [1, 0.5])).toEqual(["L 0.5"]);
});
