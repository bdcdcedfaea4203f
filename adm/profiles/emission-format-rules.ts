// The emission profile's rules on UIDs, packs, channels and blocks, and on a frame of Serial ADM.
import { childrenNamed, textOf, type XmlElement } from "../model/xml-element.js";
import { decibelsOf, GAIN_ROUNDING } from "./emission-interaction-rules.js";
import * as ask from "./rule.js";
import { idOf, typeOf, typeOfId, type WrittenDocument } from "./written-document.js";

const { attributeOf, childOf, coordinateOf, firstFound, notOnce, numberIn, referencesOf, stated } = ask;

const BED = /^AP_00010[08](0[1-59acf]|1[07bcef])$/;
const MATRIX_OUTPUT = /^AP_00010[08](0[1-59f]|17)$/;
const OBJECTS = ["Objects"] as const;
const POLAR = ["azimuth", "elevation", "distance"];
const CARTESIAN = ["X", "Y", "Z"];
const SHORTEST_BLOCK = 0.005;

/** How many elements of one name refer to `id`. */
const uses = (document: WrittenDocument, name: string, kind: string, id: string) =>
  document.all(name).flatMap((element) => referencesOf(element, kind).filter((other) => other === id)).length;

const isMatrix = (element: XmlElement) => typeOf(element) === "Matrix";
const isCartesian = (block: XmlElement) => coordinateOf(block, "X") !== undefined;
const isTooLoud = (decibels: number, most: number) =>
  decibels > most + GAIN_ROUNDING && `a gain of ${decibels.toFixed(2)} dB`;

/** A frame in local time has lstart and lduration. NaN where a block has no times, as one that only initialises. */
function spanOf(block: XmlElement | undefined, document: WrittenDocument) {
  const [start, length] = block && "lstart" in block.attributes ? ["lstart", "lduration"] : ["rtime", "duration"];
  return { start: document.seconds(block, start), length: document.seconds(block, length) };
}

function strangeMatrix(pack: XmlElement, document: WrittenDocument): ask.Found {
  const [input = "", output = ""] = ["inputPackFormat", "outputPackFormat"].map((kind) => referencesOf(pack, kind)[0]);
  if (typeOfId(input) !== "DirectSpeakers" || uses(document, "audioObject", "audioPackFormat", input) === 0)
    return stated("the input", input);
  return (!MATRIX_OUTPUT.test(output) || output === input) && stated("the output", output);
}

function unfilled(channel: XmlElement, document: WrittenDocument): ask.Found {
  const run = document.blocks.get(channel);
  const frameLength = document.seconds(document.frameParts("frameFormat")[0], "duration");
  if (!run || typeOf(channel) !== "Objects" || Number.isNaN(frameLength)) return false;
  const [first, last] = [spanOf(run.firstTimed, document), spanOf(run.last, document)];
  const end = last.start + last.length;
  return (
    (first.start > 0 || Math.abs(end - frameLength) > ask.ROUNDING) &&
    `blocks from ${first.start} to ${end.toFixed(5)} s of ${frameLength} s`
  );
}

export const EMISSION_FORMAT_RULES: readonly ask.ElementRule[] = [
  {
    name: "uid-references",
    on: ask.UID,
    wants: "one pack and one channel",
    find: (uid) => notOnce(uid, ["audioPackFormatIDRef", "audioChannelFormatIDRef"]),
  },
  {
    name: "uid-use",
    on: ask.UID,
    wants: "each UID used once",
    find(uid, document) {
      const count = uses(document, "audioObject", "audioTrackUID", idOf(uid));
      return count !== 1 && `${count} uses`;
    },
  },
  {
    name: "beds",
    on: ask.OBJECT,
    wants:
      "as a bed, a common pack AP_000100nn or AP_000108nn, where nn is 01 to 05, 09, 0a, 0c, 0f, 10, 17, 1b, 1c, 1e or 1f",
    find: (object, document) =>
      firstFound(
        referencesOf(object, "audioPackFormat"),
        (id) => !document.find(id) && !BED.test(id) && stated("the pack", id),
      ),
  },
  {
    name: "own-formats",
    on: [...ask.PACK, ...ask.CHANNEL],
    wants: "only Objects and Matrix formats of the file's own, with no pack inside another",
    find: (element) =>
      typeOf(element) === "Objects" || isMatrix(element)
        ? ask.anyOf(element, ["audioPackFormatIDRef"])
        : stated("type", typeOf(element)),
  },
  {
    name: "channel-use",
    on: ask.CHANNEL,
    wants: "each channel in exactly one pack",
    find(channel, document) {
      const count = uses(document, "audioPackFormat", "audioChannelFormat", idOf(channel));
      return count !== 1 && `it in ${count} packs`;
    },
  },
  {
    name: "pack-use",
    on: ask.PACK,
    wants: "each Objects pack in use",
    find: (pack, document) =>
      typeOf(pack) === "Objects" &&
      uses(document, "audioObject", "audioPackFormat", idOf(pack)) === 0 &&
      "no object that names it",
  },
  {
    name: "matrix-packs",
    on: ask.PACK,
    wants: "a matrix from a bed in use to a different one, numbered 01 to 05, 09, 0f or 17",
    find: (pack, document) => isMatrix(pack) && strangeMatrix(pack, document),
  },
  {
    name: "matrix-size",
    on: [...ask.PACK, ...ask.CHANNEL],
    wants: "at most 24 channels in a matrix, with one block each",
    find(element, document) {
      if (!isMatrix(element)) return false;
      const [{ length }, { count = 0 } = {}] = [
        referencesOf(element, "audioChannelFormat"),
        document.blocks.get(element),
      ];
      return element.name === "audioPackFormat"
        ? length > 24 && `${length} channels`
        : count !== 1 && `${count} blocks`;
    },
  },
  {
    name: "one-system",
    on: ask.CHANNEL,
    wants: "one coordinate system in all channels",
    find(channel, document) {
      const model = document.all("audioChannelFormat").find((other) => typeOf(other) === "Objects");
      const [own, first] = [channel, model].map((each) => each && document.blocks.get(each)?.first);
      const differs = typeOf(channel) === "Objects" && own && first && isCartesian(own) !== isCartesian(first);
      return differs && "polar and Cartesian channels";
    },
  },
  {
    name: "frame-header",
    on: ask.DOCUMENT,
    wants: "a frame of the type header or full, in local time, without changedIDs",
    find: (_, document) =>
      firstFound(document.frameParts("frameFormat"), (format) => {
        const type = attributeOf(format, "type");
        if (type !== "header" && type !== "full") return stated("type", type);
        return (
          ask.unlike(format, { timeReference: "local" }) ||
          (document.frameParts("changedIDs").length > 0 && "changedIDs")
        );
      }),
  },
  {
    name: "frame-tracks",
    on: ask.DOCUMENT,
    wants: "numIDs equal to numTracks",
    find: (_, document) =>
      firstFound(document.frameParts("transportTrackFormat"), (transport) => {
        const [ids, tracks] = [attributeOf(transport, "numIDs"), attributeOf(transport, "numTracks")];
        return numberIn(ids) !== numberIn(tracks) && `${stated("numIDs", ids)} and ${stated("numTracks", tracks)}`;
      }),
  },
  { name: "frame-filled", on: ask.CHANNEL, wants: "blocks that fill the frame from 0", find: unfilled },
];

export const EMISSION_BLOCK_RULES: readonly ask.BlockRule[] = [
  {
    name: "matrix-gain",
    onBlocksOf: ["Matrix"],
    wants: "coefficients of at most +20 dB",
    find: (block) =>
      firstFound(
        childrenNamed(block, "matrix").flatMap((matrix) => childrenNamed(matrix, "coefficient")),
        (coefficient) => isTooLoud(decibelsOf(attributeOf(coefficient, "gain") ?? "1", coefficient), 20),
      ),
  },
  {
    name: "block-fields",
    onBlocksOf: OBJECTS,
    wants: "only cartesian, position, gain, objectDivergence and jumpPosition",
    find: (block) =>
      ask.otherThan({ ...block, attributes: {} }, [
        "cartesian",
        "position",
        "gain",
        "objectDivergence",
        "jumpPosition",
      ]),
  },
  {
    name: "block-gain",
    onBlocksOf: OBJECTS,
    wants: "a block's gain of at most +10 dB",
    find(block) {
      const gain = childOf(block, "gain");
      return gain && isTooLoud(decibelsOf(textOf(gain), gain), 10);
    },
  },
  {
    name: "coordinates",
    onBlocksOf: OBJECTS,
    wants: "all three coordinates, in the system of the block before",
    find: (block, { previous = block }) =>
      firstFound(isCartesian(previous) ? CARTESIAN : POLAR, (axis) => !coordinateOf(block, axis) && `no ${axis}`),
  },
  {
    name: "cartesian",
    onBlocksOf: OBJECTS,
    wants: "cartesian 1 with X, Y and Z, and only with those",
    find(block) {
      const flag = ask.childText(block, "cartesian");
      const system = isCartesian(block) ? "Cartesian" : "polar";
      return isCartesian(block) !== (flag === "1") && `a ${system} position and ${stated("cartesian", flag)}`;
    },
  },
  {
    name: "position-range",
    onBlocksOf: OBJECTS,
    wants: "a distance of at most 1, and X, Y and Z within ±1",
    find: (block) =>
      firstFound(
        ["distance", ...CARTESIAN],
        (axis) => Math.abs(numberIn(coordinateOf(block, axis))) > 1 && stated(axis, coordinateOf(block, axis)),
      ),
  },
  {
    name: "block-gaps",
    onBlocksOf: OBJECTS,
    wants: "each block to start where the one before ends",
    find(block, { document, previous }) {
      const before = spanOf(previous, document);
      const gap = spanOf(block, document).start - before.start - before.length;
      return Math.abs(gap) > ask.ROUNDING && `${gap > 0 ? "a gap" : "an overlap"} of ${Math.abs(gap).toFixed(5)} s`;
    },
  },
  {
    name: "block-length",
    onBlocksOf: OBJECTS,
    wants: "blocks that last 0 or at least 5 ms",
    find(block, { document }) {
      const { length } = spanOf(block, document);
      return length > 0 && length < SHORTEST_BLOCK && `a duration of ${length.toFixed(5)} s`;
    },
  },
];
