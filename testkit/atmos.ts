// A small master of the kind that Dolby's tools write: a 7.1.2 bed and two objects, 50 ms long.
import { dbmdChunk } from "./dbmd.js";
import { admXml, buildMaster, cartesian, clock, refs, timed, uid } from "./master.js";

export const ATMOS_FRAMES = 2400;
const LENGTH = clock(ATMOS_FRAMES / 48000);
const hex = (value) => value.toString(16);

const BED = [
  ["L", "Left", -1, 1, 0],
  ["R", "Right", 1, 1, 0],
  ["C", "Center", 0, 1, 0],
  ["LFE", "LFE", -1, 1, -1],
  ["Lss", "LeftSideSurround", -1, 0, 0],
  ["Rss", "RightSideSurround", 1, 0, 0],
  ["Lrs", "LeftRearSurround", -1, -1, 0],
  ["Rrs", "RightRearSurround", 1, -1, 0],
  ["Lts", "LeftTopSurround", -1, 0, 1],
  ["Rts", "RightTopSurround", 1, 0, 1],
] as const;

const jump = (seconds) => `<jumpPosition interpolationLength="${seconds}">1</jumpPosition>`;
const ZONE = '<zone minX="0.16129" maxX="1" minY="0.5" maxY="1" minZ="-0.499" maxZ="0.499">ZM3R</zone>';
/** The times overlap and gap by their rounding, and the last block is shorter than its ramp. */
const MOVING = [
  [timed(0, 0.01067), cartesian(0, 1) + jump("0.000000")],
  [timed(0.01066, 0.01067), `${cartesian(-0.5, 0.5)}<diffuse>1</diffuse>${jump("0.005208")}`],
  [
    timed(0.02134, 0.02566),
    `${cartesian(-1, 0.25)}<width>0.2</width><depth>0.2</depth><height>0.2</height>${jump("0.00521")}`,
  ],
  [timed(0.047, 0.003), `${cartesian(-1, -1)}<gain>0</gain><importance>0</importance>${jump("0.005208")}`],
];
const STILL = [
  [
    timed(0, 0.05),
    `${cartesian(0.75, -0.25, 1)}<gain>0.5</gain><channelLock>1</channelLock><zoneExclusion>${ZONE}</zoneExclusion>${jump("0")}`,
  ],
];

const TRACKS = [
  ...BED.map(([label, name, X, Y, Z], index) => ({
    number: `0001${hex(0x1001 + index)}`,
    packId: "AP_00011001",
    name: `RoomCentric${name}`,
    blocks: [["", `<speakerLabel>RC_${label}</speakerLabel>${cartesian(X, Y, Z)}`]],
  })),
  { number: "00031001", packId: "AP_00031001", name: "Voice", blocks: MOVING },
  { number: "00031002", packId: "AP_00031002", name: "Bird", blocks: STILL },
];

const PCM = 'formatDefinition="PCM" formatLabel="0001"';
const typed = (number) =>
  number.startsWith("0001")
    ? 'typeDefinition="DirectSpeakers" typeLabel="0001"'
    : 'typeDefinition="Objects" typeLabel="0003"';
const element = (name, id, title, attributes, inner) =>
  `<${name} ${name}ID="${id}" ${name}Name="${title}" ${attributes}>${inner}</${name}>\n`;

function objectAndPack(id, title, packId) {
  const own = TRACKS.flatMap((track, index) => (track.packId === packId ? { ...track, uid: uid(index + 1) } : []));
  const tracks = own.map((track) => `<audioTrackUIDRef>${track.uid}</audioTrackUIDRef>`).join("");
  const channels = refs("audioChannelFormatID", ...own.map(({ number }) => `AC_${number}`));
  return (
    element(
      "audioObject",
      id,
      title,
      `start="${clock(0)}" duration="${LENGTH}"`,
      refs("audioPackFormatID", packId) + tracks,
    ) + element("audioPackFormat", packId, title, typed(packId.slice(3)), channels)
  );
}

function trackElements({ number, packId, name, blocks }, index) {
  const [pack, trackFormat] = [refs("audioPackFormatID", packId), refs("audioTrackFormatID", `AT_${number}_01`)];
  const block = ([times, inner], count) =>
    `\n<audioBlockFormat audioBlockFormatID="AB_${number}_0000000${count + 1}" ${times}>${inner}</audioBlockFormat>`;
  return [
    element("audioChannelFormat", `AC_${number}`, name, typed(number), blocks.map(block).join("")),
    element(
      "audioStreamFormat",
      `AS_${number}`,
      `PCM_${name}`,
      PCM,
      refs("audioChannelFormatID", `AC_${number}`) + pack + trackFormat,
    ),
    element("audioTrackFormat", `AT_${number}_01`, `PCM_${name}`, PCM, refs("audioStreamFormatID", `AS_${number}`)),
    `<audioTrackUID UID="${uid(index + 1)}" bitDepth="24" sampleRate="48000">${trackFormat}${pack}</audioTrackUID>\n`,
  ].join("");
}

const content = (id, title, ...objectIds) =>
  element(
    "audioContent",
    id,
    title,
    "",
    `${refs("audioObjectID", ...objectIds)}<dialogue mixedContentKind="0">2</dialogue>`,
  );

export const ATMOS_XML = admXml(
  element(
    "audioProgramme",
    "APR_1001",
    "Atmos_Master",
    'start="01:00:00.00000" end="01:00:00.05000"',
    refs("audioContentID", "ACO_1001", "ACO_1002"),
  ),
  content("ACO_1001", "Music", "AO_1001"),
  content("ACO_1002", "Effects", "AO_100b", "AO_100c"),
  objectAndPack("AO_1001", "Bed", "AP_00011001"),
  objectAndPack("AO_100b", "Voice", "AP_00031001"),
  objectAndPack("AO_100c", "Bird", "AP_00031002"),
  ...TRACKS.map(trackElements),
);

/** The nth UID of the XML lies on track n. */
export function atmosMaster(xml = ATMOS_XML, parts = {}): Buffer {
  const chna = Array.from(xml.matchAll(/ UID="(\w+)"/g), ([, id], index) => ({ track: index + 1, uid: id }));
  const chunks = [dbmdChunk({ downmix: 3, binaural: TRACKS.map(() => 4) })];
  return buildMaster({ xml, chna, tracks: TRACKS.length, frames: ATMOS_FRAMES, chunks, ...parts });
}

/** Applies pairs of what to find and what to put there; a global pattern replaces all. */
export function edited(xml: string, ...edits): string {
  if (edits.length === 0) return xml;
  const changed = xml.replace(edits[0], edits[1]);
  if (changed === xml) throw new Error(`${edits[0]} changes nothing`);
  return edited(changed, ...edits.slice(2));
}

const before = (end, text) => [end, `${text}$&`];
const inObjectBlock = (text) => before("<jumpPosition", text);

/** For each rule of the Atmos profile, whether repair can mend it, and the edits of ATMOS_XML that break it alone. */
export const ATMOS_BREACHES = {
  audio: [false, /sampleRate="48000"/g, 'sampleRate="44100"'],
  "uid-format": [true, /(ATU_00000003" bitDepth="24") sampleRate="48000"/, "$1"],
  counts: [
    false,
    ...before(
      "</audioFormatExtended>",
      Array.from({ length: 121 }, (_, index) =>
        element("audioPackFormat", `AP_0003${hex(0x1100 + index)}`, "Spare", typed("0003"), ""),
      ).join(""),
    ),
  ],
  programme: [true, "APR_1001", "APR_1007"],
  "programme-length": [true, ' end="01:00:00.05000"', ""],
  "programme-fields": [true, ...before(" start=", ' maxDuckingDepth="-10"')],
  "content-ids": [true, /ACO_1002/g, "ACO_1005"],
  "uid-ids": [true, /ATU_00000002/g, "ATU_00000020"],
  "content-fields": [true, ...before(' audioContentName="Music"', ' audioContentLanguage="en"')],
  "content-dialogue": [true, 'mixedContentKind="0">2', 'dialogueContentKind="1">1'],
  "object-times": [false, `start="${clock(0)}"`, `start="${clock(0.01)}"`],
  "object-children": [false, ...before("</audioObject>", "<gain>0.5</gain>")],
  "object-tracks": [false, "<audioTrackUIDRef>ATU_0000000b</audioTrackUIDRef>", "$&$&"],
  "object-attributes": [true, ...before(' audioObjectName="Bird"', ' interact="1"')],
  "object-ids": [true, /AO_100b/g, "AO_1002"],
  "format-type": [true, ' typeLabel="0003"', ""],
  "format-ids": [true, /(A[A-Z]_0003)1001/g, "$10001"],
  "defined-once": [true, /<audioPackFormat audioPackFormatID="AP_00031002".*/, "$&$&"],
  "own-formats": [true, /<audioTrackUID UID="ATU_0000000c".*/, ""],
  "pack-fields": [false, ...before("</audioPackFormat>", "<absoluteDistance>4</absoluteDistance>")],
  coding: [true, ' formatLabel="0001"', ""],
  "stream-ids": [true, /AS_00031002/g, "AS_00031009"],
  "track-format-ids": [true, /AT_00031002_01/g, "AT_00031002_02"],
  "stream-references": [true, /(<audioStreamFormat .*?)<audioPackFormatIDRef>\w+<\/audioPackFormatIDRef>/, "$1"],
  "uid-references": [true, /<audioPackFormatIDRef>\w+<\/audioPackFormatIDRef>(<\/audioTrackUID>)/, "$1"],
  "pack-named": [true, /(<audioStreamFormat .*?)AP_00031002/, "$1AP_00031001"],
  "object-channels": [false, "<audioTrackUIDRef>ATU_0000000c", "<audioTrackUIDRef>ATU_00000009"],
  "bed-order": [
    false,
    /AC_00011001(<\/audioChannelFormatIDRef><audioChannelFormatIDRef>)AC_00011002/,
    "AC_00011002$1AC_00011001",
  ],
  "bed-blocks": [true, '"AB_00011001_00000001"', `$& ${timed(0, 0.05)}`],
  "bed-name": [true, '"RoomCentricCenter"', '"Centre"'],
  "bed-frequency": [true, /RoomCentricLFE" type[^>]*>/, '$&<frequency typeDefinition="lowPass">120</frequency>'],
  "bed-label": [false, "RC_Lss", "RC_Lw"],
  "bed-position": [false, /(RC_C<.*?"Y">)1/, "$10.5"],
  "bed-block-fields": [false, ...before("<speakerLabel>", "<gain>0.5</gain>")],
  cartesian: [true, /(AB_00031001_00000002[^>]*>)<cartesian>1<\/cartesian>/, "$1"],
  "position-attributes": [false, /(AB_00031001_00000002.*?"X")/, '$1 screenEdgeLock="left"'],
  "block-ids": [true, "AB_00031001_00000004", "AB_00031001_00000009"],
  "block-times": [true, /(AB_00031002_00000001") [^>]*/, "$1"],
  jump: [false, jump("0.00521"), ""],
  ramp: [false, '"0.00521"', '"0.01"'],
  size: [false, "<depth>0.2</depth>", ""],
  diffuse: [false, "<diffuse>1<", "<diffuse>0.5<"],
  importance: [false, "<gain>0</gain>", ""],
  "block-fields": [false, ...inObjectBlock('<objectDivergence positionRange="0.2">0.5</objectDivergence>')],
  zones: [false, 'minX="0.16129"', 'minX="0.3"'],
};
