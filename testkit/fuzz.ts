// A master that uses most of ADM, and random ways to damage it.
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { dbmdChunk } from "./dbmd.js";
import {
  admXml,
  block,
  buildMaster,
  cartesian,
  channel,
  chunk,
  clock,
  fmtChunk,
  join,
  object,
  pack,
  pcm24,
  polar,
  position,
  programme,
  refs,
  riff,
  sound,
  timed,
  trackUid,
  u16,
  u32,
  u64,
  uid,
} from "./master.js";

const TRACKS = 7;
const audio = pcm24(TRACKS, 301);
const [LEFT, RIGHT, STEREO] = ["AC_00010001", "AC_00010002", "AP_00010002"];

const XML = admXml(
  programme(
    ["AO_2001", "AO_1003", "AO_1004", "AO_2002", "AO_2003"],
    "1001",
    `${refs("alternativeValueSetID", "AVS_1001_0001")}<audioProgrammeReferenceScreen aspectRatio="1.5"><screenCentrePosition azimuth="5" elevation="2" distance="1"/><screenWidth azimuth="40"/></audioProgrammeReferenceScreen>`,
  ),
  object(
    "AO_2001",
    [],
    [],
    refs("audioObjectID", "AO_1001", "AO_1002") + refs("audioComplementaryObjectID", "AO_1003"),
  ),
  sound(
    1,
    block(
      `${position({ azimuth: 30, elevation: 10, distance: 0.5 })}<width>40</width><height>9</height><depth>0.2</depth><diffuse>0.3</diffuse>`,
      timed(0, 0.002),
    ) +
      block(
        `${polar(-100)}<objectDivergence azimuthRange="20">0.5</objectDivergence><screenRef>1</screenRef><jumpPosition interpolationLength="0.001">1</jumpPosition>`,
        timed(0.002, 0.001),
      ) +
      block(
        `${polar(170)}<channelLock maxDistance="1">1</channelLock><zoneExclusion><zone minAzimuth="90" maxAzimuth="180" minElevation="0" maxElevation="9"/></zoneExclusion>`,
        timed(0.003, 0.002),
      ),
    {
      attributes: `start="${clock(0.001)}" duration="${clock(0.005)}" importance="5"`,
      inner:
        '<positionOffset coordinate="azimuth">5</positionOffset><alternativeValueSet alternativeValueSetID="AVS_1001_0001"><gain gainUnit="dB">-3</gain></alternativeValueSet>',
    },
  ),
  sound(
    2,
    [0, 1, 2, 3]
      .map((step) =>
        block(`${cartesian(step / 4, 0.5, 0.25)}<width>0.3</width><gain>0.5</gain>`, timed(step / 1000, 0.001)),
      )
      .join(""),
    { inner: "<gain>2</gain>" },
  ),
  sound(3, block(polar(0))),
  sound(
    4,
    block(`<speakerLabel>RC_Ls</speakerLabel>${polar(100)}<position coordinate="azimuth" bound="max">120</position>`),
    { type: "DirectSpeakers" },
  ),
  object("AO_2002", ["AP_00021001"], [5, 6]),
  pack("AP_00021001", ["AC_00021001"], refs("inputPackFormatID", STEREO) + refs("outputPackFormatID", "AP_00010001")),
  channel(
    "AC_00021001",
    block(
      `${refs("outputChannelFormatID", "AC_00010003")}<matrix><coefficient gain="0.5">${LEFT}</coefficient><coefficient delay="1">${RIGHT}</coefficient></matrix>`,
    ),
  ),
  trackUid(5, LEFT, "AP_00021001") + trackUid(6, RIGHT, "AP_00021001"),
  object("AO_2003", ["AP_00041001"], [7, 0]),
  pack("AP_00041001", ["AC_00041001", "AC_00040001"]),
  channel("AC_00041001", block("<order>1</order><degree>-1</degree><normalization>SN3D</normalization>")),
  trackUid(7, "AC_00041001"),
);

const dbmd = dbmdChunk({ trims: { 1: [3] }, binaural: Array(TRACKS).fill(4) });
const masterOf = (xml) => buildMaster({ xml, tracks: TRACKS, audio, chunks: [dbmd] });
export const SOUND_MASTER = masterOf(XML);

const ODD_VALUES = [
  ..."0 -0 1 -1 2 15 16 90 -90 180 -180 360 1e6 -1e6 1e30 1e308 -1e308 1e-308 5e-324 0.9999999999999999 NaN INF -inf 1.0 X azimuth dB FuMa &#0; <".split(
    " ",
  ),
  ...[
    "",
    "00:00:00.00000",
    "00:00:00.00001",
    "998:59:59.99999",
    "00:00:00.1S3",
    "00:00:00.9S3",
    "1S999999999",
    uid(0),
    uid(4095),
  ],
  ...["AP_00010003", "AP_00040001", "AP_00050001", "AC_00010004", "Matrix", "0004"],
];
const VALUE = /(?<==")[^"]*|(?<=>)[^<\n]+/g;
const NUMBER = /(?<=[">])-?[\d.:]+(?=["<])/g;
const ID = /A[A-Z]+_[\da-f_]+/g;
const ELEMENT = /<(\w+)[^<>]*>[^<]*<\/\1>|<\w+[^<>]*\/>| \w+="[^"]*"/g;
const LINE = /^.*\n/gm;

function replaceOne(text, pattern, pick, replace) {
  const found = [...text.matchAll(pattern)];
  if (found.length === 0) return text;
  const { 0: old, index } = found[pick % found.length];
  return text.slice(0, index) + replace(old, found) + text.slice(index + old.length);
}

/** Evenly spread, where fast-check's own would favour the start of the file. */
export const place = fc.noBias(fc.nat(1 << 20));
export const xmlEdit = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.tuple(fc.constantFrom(VALUE, NUMBER, NUMBER), place, fc.noBias(fc.constantFrom(...ODD_VALUES))).map(
      ([pattern, pick, value]) =>
        (xml) =>
          replaceOne(xml, pattern, pick, () => value),
    ),
  },
  fc.tuple(place, place).map(
    ([pick, other]) =>
      (xml) =>
        replaceOne(xml, ID, pick, (old, all) => {
          const alike = all.filter(([id]) => id.slice(0, 3) === old.slice(0, 3));
          return alike[other % alike.length][0];
        }),
  ),
  fc.tuple(fc.constantFrom(ELEMENT, ELEMENT, LINE), place, fc.constantFrom(0, 2)).map(
    ([pattern, pick, copies]) =>
      (xml) =>
        replaceOne(xml, pattern, pick, (old) => old.repeat(copies)),
  ),
);

export const damagedXml = (whole) =>
  fc.array(xmlEdit, { minLength: 1, maxLength: 3 }).map((edits) => edits.reduce((xml, edit) => edit(xml), whole));

export const masterWithDamagedXml = damagedXml(XML).map(masterOf);

const marked = chunk("data", audio, { size: 0xffffffff });
const CONTAINERS = [
  SOUND_MASTER,
  riff(
    [
      chunk("ds64", join(u64(0), u64(audio.length), u64(301), u32(0))),
      fmtChunk(TRACKS, { mask: 1 }),
      marked,
      chunk("vndr", "odd"),
      chunk("axml", XML),
    ],
    { tag: "BW64" },
  ),
  buildMaster({
    xml: null,
    tracks: TRACKS,
    audio,
    chunks: [chunk("bext", Buffer.alloc(602, 1)), chunk("bxml", join(u16(1), gzipSync(XML)))],
  }),
  riff([fmtChunk(TRACKS, { bits: 32, tag: 3 }), chunk("axml", XML), chunk("data", audio.subarray(0, 28 * 200))]),
];
const oddBytes = fc.oneof(
  fc.uint8Array({ maxLength: 5 }),
  fc.constantFrom(0, 1, 7, 0xffff, 0x7fffffff, 0xfffffffe, 0xffffffff).map(u32),
  fc.constantFrom("data", "axml", "fmt ", "chna", "ds64", "bxml", "sxml", "dbmd", "JUNK\0\0\0\0"),
);

/** Most edits land in or near a chunk's header, where they matter. */
export const byteEdit = fc
  .tuple(
    place,
    fc.noBias(fc.integer({ min: -2, max: 40 })),
    fc.constantFrom("overwrite", "overwrite", "insert", "remove", "cut", "anywhere"),
    oddBytes,
  )
  .map(([pick, distance, kind, odd]) => (bytes) => {
    const headers = [
      0,
      ...Array.from(
        bytes.toString("latin1").matchAll(/ds64|fmt |chna|[abs]xml|bext|dbmd|(?<!meta)data(?!>)/gi),
        ({ index }) => index,
      ),
    ];
    const at =
      kind === "cut" || kind === "anywhere"
        ? pick % (bytes.length + 1)
        : Math.max(0, headers[pick % headers.length] + distance);
    if (kind === "cut") return bytes.subarray(0, at);
    return join(
      bytes.subarray(0, at),
      kind === "remove" ? "" : odd,
      bytes.subarray(kind === "insert" ? at : at + odd.length),
    );
  });

export const masterWithDamagedBytes = fc
  .tuple(fc.constantFrom(...CONTAINERS), fc.array(byteEdit, { minLength: 1, maxLength: 2 }))
  .map(([bytes, edits]) => edits.reduce((damaged, edit) => edit(damaged), bytes));
