// Files that give their channels in the header, masters with nested objects and later common beds, and damage to them.
import fc from "fast-check";
import { byteEdit, xmlEdit } from "./fuzz.js";
import { bFormatChunk, ixmlText, plainFile } from "./input.js";
import * as kit from "./master.js";

const { block, chunk, clock, fmtChunk, object, pcm24, polar, programme, refs, riff, sound, timed, trackUid } = kit;
const FRAMES = 301;

const bed = (id: string, packId: string, first: number, channels: string[]) =>
  object(
    id,
    [packId],
    channels.map((_, index) => first + index),
  ) + channels.map((number, index) => trackUid(first + index, `AC_00010${number}`, packId)).join("");

const path = [30, -30, 110].map((azimuth, step) => block(polar(azimuth), timed(step * 0.002, 0.002))).join("");
const TRACKS = 14;
const XML = kit
  .admXml(
    programme(["AO_2001", "AO_2003", "AO_2004", "AO_1002"], "1001", refs("alternativeValueSetID", "AVS_2001_0001")),
    programme(["AO_1001"], "1002"),
    object(
      "AO_2001",
      [],
      [],
      `${refs("audioObjectID", "AO_2002")}<gain>1</gain><mute>0</mute><alternativeValueSet alternativeValueSetID="AVS_2001_0001"><gain>1</gain></alternativeValueSet>`,
      `start="${clock(0)}"`,
    ),
    object(
      "AO_2002",
      [],
      [],
      `${refs("audioObjectID", "AO_1001")}<positionOffset coordinate="azimuth">0</positionOffset>`,
      `start="${clock(0)}" duration="${clock(0.006)}"`,
    ),
    sound(1, path, { attributes: `duration="${clock(0.006)}"`, inner: "<gain>0.5</gain><headLocked>1</headLocked>" }),
    sound(2, block(polar(0))).replace("UID=", 'sampleRate="48000" $&'),
    bed("AO_2003", "AP_00010802", 3, ["801", "802"]),
    bed("AO_2004", "AP_00010016", 5, "001 002 003 004 00a 00b 01c 01d 013 014".split(" ")),
  )
  .replace("<audioFormatExtended", '$& version="ITU-R_BS.2076-1"');

const audio = pcm24(TRACKS, FRAMES);
const masterOf = (xml: string) => kit.buildMaster({ xml, tracks: TRACKS, audio });
export const NESTED_MASTER = masterOf(XML);

/** With parents whose values count, which is a repair. */
const WITH_VALUES = XML.replace("<gain>1<", "<gain>0.7<")
  .replace('"azimuth">0</positionOffset>', '"azimuth">20</positionOffset>')
  .replace(`start="${clock(0)}"`, `start="${clock(0.003)}"`);

const edited = <Value>(starts: Value[], edit: fc.Arbitrary<(value: Value) => Value>) =>
  fc
    .tuple(fc.constantFrom(...starts), fc.array(edit, { minLength: 1, maxLength: 2 }))
    .map(([start, edits]) => edits.reduce((value, each) => each(value), start));

const plain = (tracks: number, parts: object) => plainFile(tracks, { audio: pcm24(tracks, FRAMES), ...parts });
const FILM = ["L", "C", "R", "Ls", "Rs", "LFE"];
const wrongBlockSize = fmtChunk(3, { mask: 0xb }).fill(4, 20, 21);
const inTwoChunks = [chunk("data", audio.subarray(0, 4200)), chunk("data", audio.subarray(4200))];

const CONTAINERS = [
  plain(4, { format: bFormatChunk(4) }),
  plain(11, { format: bFormatChunk(11) }),
  plain(8, { mask: 0xff }),
  plain(6, { names: FILM }),
  plain(3, { format: wrongBlockSize }),
  riff([fmtChunk(TRACKS), chunk("axml", XML), ...inTwoChunks]),
];

export const damagedInputForms = fc.oneof(
  { weight: 4, arbitrary: edited([XML, WITH_VALUES], xmlEdit).map(masterOf) },
  { weight: 3, arbitrary: edited(CONTAINERS, byteEdit) },
  edited([Buffer.from(ixmlText(FILM))], byteEdit).map((ixml) => plain(6, { ixml })),
  fc
    .tuple(fc.integer({ min: 1, max: 20 }), fc.noBias(fc.nat(2 ** 20)))
    .map(([tracks, mask]) => plain(tracks, { mask })),
);
