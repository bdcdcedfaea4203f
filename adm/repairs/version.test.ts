import { expect, it } from "vitest";
import { steadyRender } from "../../testkit/input.js";
import { admXml, block, buildMaster, clock, polar, sound, timed } from "../../testkit/master.js";
import { readWave } from "../../testkit/render.js";
import { repaired } from "../../testkit/repairs.js";

/** Links the track through a track format and a stream, as before BS.2076-2. */
const linked = (elements) =>
  elements.replace(
    /(<audioTrackUID [^>]*>)(<audioChannelFormatIDRef>AC_(\w+)<[^>]*>)/,
    `<audioStreamFormat audioStreamFormatID="AS_$3">$2</audioStreamFormat>
<audioTrackFormat audioTrackFormatID="AT_$3_01"><audioStreamFormatIDRef>AS_$3</audioStreamFormatIDRef></audioTrackFormat>
$1<audioTrackFormatIDRef>AT_$3_01</audioTrackFormatIDRef>`,
  );

/** The XML that `repair` writes, which must sound as the input does. */
async function rewritten(elements, revision, frames = 480) {
  const xml = admXml(elements).replace(
    "<audioFormatExtended",
    revision ? `$& version="ITU-R_BS.2076-${revision}"` : "$&",
  );
  const bytes = buildMaster({ xml, tracks: 1, frames });
  const clean = await repaired(bytes);
  expect((await steadyRender(clean, { strict: true })).channels).toEqual((await steadyRender(bytes)).channels);
  return String(readWave(clean).axml);
}

const diverged = block(`${polar(0)}<objectDivergence>1</objectDivergence>`);
const inSamples = 'rtime="00:00:00.00000S48000" duration="00:00:00.00480S48000"';

it.each([
  ["nothing later", linked(sound(1, diverged)), undefined, undefined],
  ["a track that names its channel", sound(1, diverged), undefined, "2"],
  ["an object's gain", linked(sound(1, diverged, { inner: "<gain>0.5</gain>" })), 1, "2"],
  ["a label", linked(sound(1, diverged, { inner: "<audioObjectLabel>a</audioObjectLabel>" })), undefined, "2"],
  ["a gain in dB", linked(sound(1, block(`${polar(0)}<gain gainUnit="dB">-3</gain>`))), 1, "2"],
  ["a bed's gain", linked(sound(1, block(`${polar(0)}<gain>0.5</gain>`), { type: "DirectSpeakers" })), 1, "2"],
  ["a time in samples", linked(sound(1, block(polar(0), inSamples))), undefined, "2"],
  ["a profile", `${sound(1, diverged)}<profileList/>`, 2, "3"],
  ["less than it declares", sound(1, diverged), 3, "3"],
])("declares the version of a document with %s", async (_, elements, revision, expected) => {
  expect(/version="ITU-R_BS.2076-(\d)"/.exec(await rewritten(elements, revision))?.[1]).toBe(expected);
});

it.each([
  [2400, "00:00:00.05000"],
  [481, "00:00:00.010020833"],
])("ends an open block with %i frames of audio at %s", async (frames, duration) => {
  const xml = await rewritten(linked(sound(1, block(polar(30), `rtime="${clock(0)}"`))), 1, frames);
  expect(xml).toContain(`duration="${duration}"`);
  expect(xml).toContain("2076-1");
});

it.each(["Objects", "DirectSpeakers"])("drops the %s blocks that start after their object has ended", async (type) => {
  const blocks = [0, 2, 4, 6].map((start) => block(polar(30), timed(start / 1000, 0.002))).join("");
  for (const end of [0.003, 0.004]) {
    const xml = await rewritten(sound(1, blocks, { type, attributes: `duration="${clock(end)}"` }), 2);
    expect(xml.match(/<audioBlockFormat /g)).toHaveLength(2);
  }
});
