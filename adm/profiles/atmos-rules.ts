// The Dolby Atmos Master ADM Profile 1.1, as MediaInfoLib and the EBU ADM Toolbox give it: from audio to objects.
import { hex } from "../model/ids.js";
import type { XmlElement } from "../model/xml-element.js";
import { LENGTH_TOLERANCE, OBJECT_IDS } from "./atmos-tables.js";
import * as ask from "./rule.js";
import { idOf, typeOfId, type WrittenDocument } from "./written-document.js";

const { attributeOf, firstFound, notOnce, numberOfId, otherThan, referencesOf, stated, unlike } = ask;

const RATES = ["48000", "96000"];
const MOST = {
  ...{ audioChannelFormat: 128, audioStreamFormat: 128, audioTrackFormat: 128, audioTrackUID: 128 },
  ...{ audioContent: 123, audioObject: 123, audioPackFormat: 123 },
};

const objectType = (object: XmlElement) => typeOfId(referencesOf(object, "audioPackFormat")[0] ?? "");
const trackCount = (object: XmlElement) => referencesOf(object, "audioTrackUID").length;
const lengthOf = (programme: XmlElement | undefined, document: WrittenDocument) =>
  document.seconds(programme, "end") - document.seconds(programme, "start");

/** Without the audio, the first UID speaks for it. */
function audioOf(document: WrittenDocument): { sampleRate: string; bitDepth: string } {
  const { audio } = document;
  if (audio) return { sampleRate: String(audio.format.sampleRate), bitDepth: audio.format.sampleFormat.slice(1) };
  const [first] = document.all("audioTrackUID");
  return { sampleRate: attributeOf(first, "sampleRate") ?? "48000", bitDepth: attributeOf(first, "bitDepth") ?? "24" };
}

function excess(document: WrittenDocument): ask.Found {
  const counts: [string, number, number][] = [
    ["tracks", document.audio?.format.channelCount ?? 0, 128],
    ["objects", document.all("audioObject").filter((object) => objectType(object) === "Objects").length, 118],
    ...Object.entries(MOST).map(([name, most]): [string, number, number] => [
      `${name}s`,
      document.all(name).length,
      most,
    ]),
  ];
  return firstFound(counts, ([what, count, most]) => count > most && `${count} ${what}`);
}

function misnumbered(object: XmlElement, document: WrittenDocument): ask.Found {
  const [id, isBed] = [idOf(object), objectType(object) === "DirectSpeakers"];
  const [number, lowest] = [numberOfId(id), isBed ? OBJECT_IDS.firstBed : OBJECT_IDS.firstObject];
  if (!/^AO_[\da-f]{4}$/.test(id) || number < lowest || number > OBJECT_IDS.last) return stated("ID", id);
  const used = Array.from(
    { length: isBed ? trackCount(object) - 1 : 0 },
    (_, step) => `AO_${hex(number + 1 + step, 4)}`,
  );
  return firstFound(
    used,
    (other) => document.find(other) && `${other} among the IDs of a bed of ${trackCount(object)} tracks`,
  );
}

export const ATMOS_RULES: readonly ask.ElementRule[] = [
  {
    name: "audio",
    on: ask.DOCUMENT,
    wants: "24-bit audio at 48 or 96 kHz",
    find(_, document) {
      const { sampleRate, bitDepth } = audioOf(document);
      return (bitDepth !== "24" || !RATES.includes(sampleRate)) && `${bitDepth}-bit audio at ${sampleRate} Hz`;
    },
  },
  {
    name: "uid-format",
    on: ask.UID,
    wants: "the audio's sampleRate and bitDepth on every UID",
    find: (uid, document) => unlike(uid, audioOf(document)),
  },
  {
    name: "counts",
    on: ask.DOCUMENT,
    wants: "at most 128 tracks, UIDs and formats of each kind; 123 contents, audioObjects and packs; and 118 objects",
    find: (_, document) => excess(document),
  },
  {
    name: "programme",
    on: ask.DOCUMENT,
    wants: "one programme, APR_1001",
    find(_, document) {
      const ids = document.all("audioProgramme").map(idOf);
      return ids.join() !== "APR_1001" && (ids.length === 1 ? stated("ID", ids[0]) : `${ids.length} programmes`);
    },
  },
  {
    name: "programme-length",
    on: ask.PROGRAMME,
    wants: "a start and an end that lie the audio's length apart",
    find(programme, document) {
      const [length, { audio }] = [lengthOf(programme, document), document];
      if (Number.isNaN(length))
        return ["start", "end"].map((name) => stated(name, attributeOf(programme, name))).join(" and ");
      const real = audio ? audio.frameCount / audio.format.sampleRate : length;
      const fits = Math.abs(length - real) <= Math.max(LENGTH_TOLERANCE * real, ask.ROUNDING);
      return !fits && `${length.toFixed(5)} s for ${real.toFixed(5)} s of audio`;
    },
  },
  {
    name: "programme-fields",
    on: ask.PROGRAMME,
    wants: "only an ID, name, language, start, end, contents, loudness and a screen",
    find: (programme) =>
      otherThan(programme, [
        ...["audioProgrammeID", "audioProgrammeName", "audioProgrammeLanguage", "start", "end"],
        ...["audioContentIDRef", "loudnessMetadata", "audioProgrammeReferenceScreen"],
      ]),
  },
  {
    name: "content-ids",
    on: ask.CONTENT,
    wants: "IDs that count up from ACO_1001",
    find: (content, _, index) => idOf(content) !== `ACO_${hex(0x1001 + index, 4)}` && `this ID on content ${index + 1}`,
  },
  {
    name: "uid-ids",
    on: ask.UID,
    wants: "UIDs that count up from 1",
    find: (uid, _, index) => idOf(uid) !== `ATU_${hex(1 + index, 8)}` && `this ID on UID ${index + 1}`,
  },
  {
    name: "content-fields",
    on: ask.CONTENT,
    wants: "only an ID, name, objects and dialogue",
    find: (content) => otherThan(content, ["audioContentID", "audioContentName", "audioObjectIDRef", "dialogue"]),
  },
  {
    name: "content-dialogue",
    on: ask.CONTENT,
    wants: "dialogue 2, with mixedContentKind 0",
    find(content) {
      const [dialogue, value] = [ask.childOf(content, "dialogue"), ask.childText(content, "dialogue")];
      return dialogue && value === "2" ? unlike(dialogue, { mixedContentKind: "0" }) : stated("dialogue", value);
    },
  },
  {
    name: "object-times",
    on: ask.OBJECT,
    wants: "a start of 0 and the programme's duration",
    find(object, document) {
      if (document.seconds(object, "start") !== 0) return stated("start", attributeOf(object, "start"));
      const duration = document.seconds(object, "duration");
      const differs = Math.abs(duration - lengthOf(document.all("audioProgramme")[0], document)) > ask.ROUNDING;
      return (Number.isNaN(duration) || differs) && stated("duration", attributeOf(object, "duration"));
    },
  },
  {
    name: "object-children",
    on: ask.OBJECT,
    wants: "one pack and its UIDs, and no other child",
    find: (object) =>
      otherThan({ ...object, attributes: {} }, ["audioPackFormatIDRef", "audioTrackUIDRef"]) ||
      notOnce(object, ["audioPackFormatIDRef"]),
  },
  {
    name: "object-tracks",
    on: ask.OBJECT,
    wants: "one UID for an object, and up to 10 for a bed",
    find(object) {
      const count = trackCount(object);
      return (count < 1 || count > (objectType(object) === "Objects" ? 1 : 10)) && `${count} UIDs`;
    },
  },
  {
    name: "object-attributes",
    on: ask.OBJECT,
    wants: "no dialogue or importance, and if any, interact 0 and disableDucking 1",
    find(object) {
      const usual = { interact: "0", disableDucking: "1" };
      const withUsual = { ...object, attributes: { ...usual, ...object.attributes }, children: [] };
      return ask.anyOf(withUsual, ["dialogue", "importance"]) || unlike(withUsual, usual);
    },
  },
  {
    name: "object-ids",
    on: ask.OBJECT,
    wants: "IDs from AO_1001 for beds and AO_100b for objects, up to AO_1080, where a bed uses up one for each track",
    find: misnumbered,
  },
];
