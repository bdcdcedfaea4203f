// A document that is cut into frames sounds as it did.
import fc from "fast-check";
import { expect, it } from "vitest";
import * as kit from "../../testkit/master.js";
import * as serial from "../../testkit/serial.js";

const FRAME = 960;
const FRAMES = 4;
const few = (...values) => fc.constantFrom(...values);

const objectValues = fc
  .tuple(
    few(30, 30, -71.5, 160),
    few(0, 25),
    few("", "", "<gain>0.5</gain>", '<gain gainUnit="dB">-3</gain>'),
    few("", "", "<width>40</width>"),
  )
  .map(([azimuth, elevation, ...rest]) => kit.polar(azimuth, elevation) + rest.join(""));
const values = {
  Objects: fc.oneof({ weight: 5, arbitrary: objectValues }, few(kit.cartesian(-0.5, 1), kit.cartesian(0.3, -1))),
  DirectSpeakers: few(`<speakerLabel>M+030</speakerLabel>${kit.polar(30)}`, `${kit.polar(-100)}<gain>0.25</gain>`),
};
const jump = few(
  "",
  "",
  "<jumpPosition>1</jumpPosition>",
  '<jumpPosition interpolationLength="0.001">1</jumpPosition>',
);

/** Each frame is cut at its own places, and a stretch may be left without a block. */
const soundOf = (type) =>
  fc.record({
    type: fc.constant(type),
    firstFrame: few(0, 0, 1, 2),
    gain: few("", "<gain>0.7</gain>"),
    frames: fc.array(
      fc.tuple(
        few([0, FRAME], [0, FRAME], [0, 480, FRAME], [0, 77, 601, FRAME], [0, 0, FRAME]),
        fc.array(
          fc.record({
            values: values[type],
            jump: type === "Objects" ? jump : few(""),
            isGap: few(0, 0, 0, 0, 0, 0, 1),
          }),
          { minLength: 3, maxLength: 3 },
        ),
      ),
      { minLength: FRAMES, maxLength: FRAMES },
    ),
  });
const scenes = fc.tuple(soundOf("Objects"), soundOf("Objects"), soundOf("DirectSpeakers"));

const blocksOf = ({ frames, firstFrame }) =>
  frames.flatMap(([cuts, blocks], frame) =>
    cuts.slice(1).flatMap((end, index) => {
      const { values, jump, isGap } = blocks[index];
      const length = end - cuts[index];
      const block = { frame, start: frame * FRAME + cuts[index], length, values, xml: values + (length ? jump : "") };
      return frame < firstFrame || (isGap && frame < FRAMES - 1) ? [] : [block];
    }),
  );

const inTotalTime = (sound, blocks) =>
  blocks.map(({ xml, start, length }) => serial.total(xml, start - sound.firstFrame * FRAME, length)).join("");

function inLocalTime(all, frame, initialises) {
  const blocks = all.filter((block) => block.frame === frame);
  const before = all[all.indexOf(blocks[0]) - 1];
  const from = before && before.start + before.length === blocks[0].start ? before : blocks[0];
  const timed = blocks.map(({ xml, start, length }) => serial.local(xml, start - frame * FRAME, length));
  return (initialises && from ? serial.initial(from.values) : "") + timed.join("");
}

const PROGRAMME = kit.programme(["AO_1001", "AO_1002", "AO_1003"]);
const elementsOf = (scene, blocks) =>
  scene
    .map((sound, index) => {
      const attributes = `start="${serial.samples(sound.firstFrame * FRAME)}"`;
      return kit.sound(index + 1, blocks(sound), { type: sound.type, inner: sound.gain, attributes });
    })
    .join("");

function cut(scene, time, type) {
  return Array.from({ length: FRAMES }, (_, index) => {
    const sounds = elementsOf(scene, (sound) =>
      time === "total"
        ? inTotalTime(
            sound,
            blocksOf(sound).filter(({ frame }) => frame === index),
          )
        : inLocalTime(blocksOf(sound), index, time === "initialised"),
    );
    const channels = sounds.match(/<audioChannelFormat .*?<\/audioChannelFormat>/gs).join("");
    const options = { length: FRAME, tracks: [1, 2, 3], time: time === "total" ? time : "local" };
    const frame = (elements, more) => serial.frame(index, elements, { ...options, ...more });
    if (type === "full") return frame(PROGRAMME + sounds);
    return index === 0 ? frame(PROGRAMME + sounds, { type: "header" }) : frame(channels, { type, header: "" });
  });
}

function readFrom(carrier, frames) {
  const { bytes, files } = serial.CARRIERS[carrier](frames, Array(3).fill(new Float32Array(FRAMES * FRAME)), FRAME);
  return kit.readBytesAsMaster(bytes, { adm: files && serial.folderOf(files) });
}
const LEVELS = [0.9, -0.5, 0.3];

it.each(
  Object.keys(serial.CARRIERS).flatMap((carrier) => ["total", "local", "initialised"].map((time) => [carrier, time])),
)(
  "in %s, with %s times",
  (carrier, time) =>
    fc.assert(
      fc.asyncProperty(scenes, few("full", "intermediate"), async (scene, type) => {
        const xml = kit.admXml(
          PROGRAMME,
          elementsOf(scene, (sound) => inTotalTime(sound, blocksOf(sound))),
        );
        const whole = serial.gainsOf(await kit.readParts({ xml, tracks: 3, frames: FRAMES * FRAME }), LEVELS);
        const master = await readFrom(carrier, cut(scene, time, type));
        expect(master.findings).toEqual([]);
        const errors = serial
          .gainsOf(master, LEVELS)
          .map((feed, speaker) =>
            feed.reduce((most, value, index) => Math.max(most, Math.abs(value - whole[speaker][index])), 0),
          );
        expect(Math.max(...errors)).toBeLessThan(2e-6);
        expect(whole.some((feed) => feed.some((value) => Math.abs(value) > 0.01))).toBe(true);
      }),
      { numRuns: Number(process.env.PERIPHON_FUZZ_RUNS ?? 4) },
    ),
  120_000,
);
