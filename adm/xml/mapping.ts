// Where each field of the model lies in XML, in the order of ITU-R BS.2076.
import type { FormatType } from "../model/ids.js";
import { isTimecode } from "../model/time.js";
import { FLAG, INTEGER, NUMBER, SECONDS, TEXT, TIME } from "./codecs.js";
import {
  COORDINATES,
  FREQUENCY,
  GAIN_ATTRIBUTE,
  gainChild,
  OBJECT_POSITION,
  POSITION,
  POSITION_OFFSET,
  TYPE,
} from "./compound-fields.js";
import { attribute, child, childList, content, type Field, lenientChild, record, recordList } from "./fields.js";

const identity = (element: string) => [
  attribute(`${element}ID`, TEXT, "id"),
  attribute(`${element}Name`, TEXT, "name"),
];
const reference = (element: string, key: string) => child(`${element}IDRef`, TEXT, key);
const references = (element: string, key: string) => childList(`${element}IDRef`, TEXT, key);
const numberAttributes = (names: readonly string[]) => names.map((name) => attribute(name, NUMBER));
const textAttributes = (names: readonly string[]) => names.map((name) => attribute(name, TEXT));

/** It is only a label, so a timecode that cannot be read without a frame rate stays as it is. */
function programmeTime(name: string): Field {
  const strict = attribute(name, TIME);
  return {
    read(element, values, context) {
      if (!isTimecode(element.attributes[name] ?? "")) strict.read(element, values, context);
    },
    write: strict.write,
  };
}

function block(...fields: Field[]): Field[] {
  const timing = [attribute("rtime", TIME), attribute("duration", TIME)];
  return [
    attribute("audioBlockFormatID", TEXT, "id"),
    ...timing,
    ...fields,
    gainChild(1),
    child("importance", INTEGER),
    child("headLocked", FLAG),
  ];
}

const ZONE = [
  content(TEXT, "label"),
  ...numberAttributes(["X", "Y", "Z", "Azimuth", "Elevation"].flatMap((axis) => [`min${axis}`, `max${axis}`])),
];
const COEFFICIENT = [
  content(TEXT, "inputChannelId"),
  GAIN_ATTRIBUTE,
  ...numberAttributes(["delay", "phase"]),
  ...textAttributes(["gainVar", "delayVar", "phaseVar"]),
];
const HOA_VALUES = [child("normalization", TEXT), child("nfcRefDist", NUMBER), child("screenRef", FLAG)];

export const BLOCK_FIELDS: Record<FormatType, readonly Field[]> = {
  Objects: block(
    child("cartesian", FLAG),
    OBJECT_POSITION,
    ...["width", "height", "depth", "diffuse"].map((name) => child(name, NUMBER, name, 0)),
    record("channelLock", [content(FLAG, "value"), attribute("maxDistance", NUMBER)]),
    record("objectDivergence", [content(NUMBER, "value"), ...numberAttributes(["azimuthRange", "positionRange"])]),
    record("jumpPosition", [content(FLAG, "value"), attribute("interpolationLength", SECONDS)]),
    record("zoneExclusion", [recordList("zone", ZONE, "zones")]),
    child("screenRef", FLAG),
  ),
  DirectSpeakers: block(childList("speakerLabel", TEXT, "speakerLabels"), child("cartesian", FLAG), POSITION),
  HOA: block(child("equation", TEXT), child("order", INTEGER), child("degree", INTEGER), ...HOA_VALUES),
  Matrix: block(
    reference("outputChannelFormat", "outputChannelId"),
    record("matrix", [recordList("coefficient", COEFFICIENT, "coefficients")]),
  ),
  Binaural: block(),
};

const LOUDNESS = recordList(
  "loudnessMetadata",
  [
    ...textAttributes(["loudnessMethod", "loudnessRecType", "loudnessCorrectionType"]),
    ...["integratedLoudness", "loudnessRange", "maxTruePeak", "maxMomentary", "maxShortTerm", "dialogueLoudness"].map(
      (name) => lenientChild(name, NUMBER),
    ),
  ],
  "loudness",
);
const SCREEN = [
  attribute("aspectRatio", NUMBER),
  record("screenCentrePosition", numberAttributes(COORDINATES), "centre"),
  record("screenWidth", numberAttributes(["azimuth", "X"]), "width"),
];
const CONTENT_KINDS = ["nonDialogueContentKind", "dialogueContentKind", "mixedContentKind"];
const OBJECT_VALUES = [gainChild(), child("headLocked", FLAG), POSITION_OFFSET, child("mute", FLAG)];
const CODING = textAttributes(["formatLabel", "formatDefinition"]);

/** The children of audioFormatExtended. A channel's blocks are streamed, and so are not among its fields. */
export const ELEMENT_FIELDS = {
  audioProgramme: [
    ...identity("audioProgramme"),
    attribute("audioProgrammeLanguage", TEXT, "language"),
    programmeTime("start"),
    programmeTime("end"),
    references("audioContent", "contentIds"),
    LOUDNESS,
    record("audioProgrammeReferenceScreen", SCREEN, "referenceScreen"),
    references("alternativeValueSet", "alternativeValueSetIds"),
  ],
  audioContent: [
    ...identity("audioContent"),
    attribute("audioContentLanguage", TEXT, "language"),
    references("audioObject", "objectIds"),
    LOUDNESS,
    record("dialogue", [content(INTEGER, "value"), ...CONTENT_KINDS.map((name) => attribute(name, INTEGER))]),
    references("alternativeValueSet", "alternativeValueSetIds"),
  ],
  audioObject: [
    ...identity("audioObject"),
    attribute("start", TIME),
    attribute("duration", TIME),
    attribute("dialogue", INTEGER),
    attribute("importance", INTEGER),
    references("audioPackFormat", "packIds"),
    references("audioObject", "objectIds"),
    references("audioComplementaryObject", "complementaryIds"),
    childList("audioTrackUIDRef", TEXT, "trackUids"),
    ...OBJECT_VALUES,
    recordList(
      "alternativeValueSet",
      [attribute("alternativeValueSetID", TEXT, "id"), ...OBJECT_VALUES],
      "alternativeValueSets",
    ),
  ],
  audioPackFormat: [
    ...identity("audioPackFormat"),
    TYPE,
    attribute("importance", INTEGER),
    references("audioChannelFormat", "channelIds"),
    references("audioPackFormat", "packIds"),
    child("absoluteDistance", NUMBER),
    references("encodePackFormat", "encodePackIds"),
    references("decodePackFormat", "decodePackIds"),
    reference("inputPackFormat", "inputPackId"),
    reference("outputPackFormat", "outputPackId"),
    ...HOA_VALUES,
  ],
  audioChannelFormat: [...identity("audioChannelFormat"), TYPE, FREQUENCY],
  audioStreamFormat: [
    ...identity("audioStreamFormat"),
    ...CODING,
    reference("audioChannelFormat", "channelId"),
    reference("audioPackFormat", "packId"),
    references("audioTrackFormat", "trackFormatIds"),
  ],
  audioTrackFormat: [...identity("audioTrackFormat"), ...CODING, reference("audioStreamFormat", "streamId")],
  audioTrackUID: [
    attribute("UID", TEXT, "id"),
    attribute("sampleRate", INTEGER),
    attribute("bitDepth", INTEGER),
    reference("audioTrackFormat", "trackFormatId"),
    reference("audioChannelFormat", "channelId"),
    reference("audioPackFormat", "packId"),
  ],
} as const satisfies Record<string, readonly Field[]>;
