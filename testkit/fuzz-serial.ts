// Flows of Serial ADM in each carrier, and random ways to damage them.
import fc from "fast-check";
import { noise } from "./dsp.js";
import { byteEdit, place, xmlEdit } from "./fuzz.js";
import { block, cartesian, object, polar, programme, refs, sound, trackUid } from "./master.js";
import { CARRIERS, dataTrack, frame, initial, local, samples, serialBurst, total, wave } from "./serial.js";

const [LENGTH, FRAMES] = [720, 4];
const TRACKS = [1, 2, 3, 4];
const audio = TRACKS.map((seed) => noise(FRAMES * LENGTH, seed, 0.1));
const BED = "AP_00010002";

/** One object moves and changes its gain, one is there for two frames, and a bed stays. */
function stateAt(index, time) {
  const timed = (inner, start, length) =>
    time === "local" ? local(inner, start, length) : total(inner, index * LENGTH + start, length);
  const jump = '<jumpPosition interpolationLength="0.001">1</jumpPosition>';
  const moves =
    (time === "local" ? initial(polar(40 * index)) : "") +
    timed(`${polar(40 * index + 20)}<width>30</width>`, 0, 240) +
    timed(polar(40 * index + 40, 10) + jump, 240, 480);
  const visits = index === 1 || index === 2;
  const attributes = `start="${samples(LENGTH)}" duration="${samples(2 * LENGTH)}"`;
  const valueSet = '<alternativeValueSet alternativeValueSetID="AVS_1001_0001"><gain>0.7</gain></alternativeValueSet>';
  return [
    programme(
      ["AO_1001", "AO_2001", ...(visits ? ["AO_1002"] : [])],
      "1001",
      refs("alternativeValueSetID", "AVS_1001_0001"),
    ),
    sound(1, moves, { inner: `<gain>${index < 2 ? 1 : 0.5}</gain>${valueSet}` }),
    visits ? sound(2, block(cartesian(0.5, -1)), { attributes }) : "",
    object("AO_2001", [BED], [3, 4]) + trackUid(3, "AC_00010001", BED) + trackUid(4, "AC_00010002", BED),
  ].join("");
}

function flowOf(time, typeAt) {
  return Array.from({ length: FRAMES }, (_, index) => {
    const changes = index === 3 ? '<audioObjectIDRef status="expired">AO_1002</audioObjectIDRef>' : undefined;
    return frame(index, stateAt(index, time), { length: LENGTH, tracks: TRACKS, time, changes, ...typeAt(index) });
  });
}

const FLOWS = [
  flowOf("local", () => ({ type: "full" })),
  flowOf("total", (index) => ({ type: index === 0 ? "header" : "intermediate" })),
  flowOf("total", () => ({ type: "divided", part: "1", attributes: ' numMetadataChunks="1"' })),
  flowOf("local", (index) => ({ type: index === 0 ? "header" : "intermediate" })),
];
const carriers = Object.values(CARRIERS);
export const SOUND_FLOWS = FLOWS.map((frames, index) => carriers[index](frames, audio, LENGTH));

const flows = fc.constantFrom(...FLOWS);
const index = place.map((pick) => pick % FRAMES);

/** An edit of one frame, the same edit of all, or a frame that is lost, repeated, cut short or out of its place. */
const frameEdit = fc.oneof(
  fc.tuple(index, xmlEdit).map(
    ([at, edit]) =>
      (frames) =>
        frames.map((xml, nth) => (nth === at ? edit(xml) : xml)),
  ),
  xmlEdit.map((edit) => (frames) => frames.map(edit)),
  fc
    .tuple(index, index, place, fc.constantFrom("lose", "repeat", "cut", "move"))
    .map(([at, to, pick, kind]) => (frames) => {
      const xml = frames[at] ?? "";
      const rest = kind === "repeat" ? frames : frames.toSpliced(at, 1);
      if (kind === "cut") return rest.toSpliced(at, 0, xml.slice(0, pick % (xml.length + 1)));
      return kind === "lose" ? rest : rest.toSpliced(to, 0, xml);
    }),
);

const withDamagedFrames = fc
  .tuple(fc.constantFrom(...carriers), flows, fc.array(frameEdit, { minLength: 1, maxLength: 3 }))
  .map(([carry, frames, edits]) =>
    carry(
      edits.reduce((damaged, edit) => edit(damaged), frames),
      audio,
      LENGTH,
    ),
  );

const withDamagedBytes = fc.tuple(fc.constantFrom(...carriers), flows, byteEdit).map(([carry, frames, edit]) => {
  const { bytes, files } = carry(frames, audio, LENGTH);
  return { bytes: edit(bytes), files };
});

/** Most edits flip a bit in one of a burst's first words, which say how to read the rest. */
const wordEdit = fc.tuple(
  fc.option(index),
  fc.oneof({ weight: 4, arbitrary: fc.noBias(fc.nat(7)) }, place),
  fc.noBias(fc.nat(23)),
);
const withDamagedBursts = fc.tuple(flows, fc.array(wordEdit, { minLength: 1, maxLength: 2 })).map(([frames, edits]) => {
  const bursts = frames.map((xml) => serialBurst(xml));
  for (const [only, word, bit] of edits)
    for (const words of only === null ? bursts : [bursts[only]]) words[word % words.length] ^= 1 << bit;
  return { bytes: wave([...audio, dataTrack(bursts, FRAMES * LENGTH, (nth) => nth * LENGTH)]) };
});

export const damagedFlows = fc.oneof({ weight: 4, arbitrary: withDamagedFrames }, withDamagedBytes, withDamagedBursts);
