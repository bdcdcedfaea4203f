// The `dbmd` chunk, where a Dolby Atmos master keeps the settings that ADM has no place for.
// The offsets are those that Dolby's dbmd-atmos-parser and MediaInfoLib read.
import type { FindingLog } from "../../findings/log.js";
import { type ByteSource, readBytes, viewOf } from "./bytes.js";
import { findChunk, type WaveFile } from "./wave-file.js";

/** Each list is in the order of the chunk's own codes. */
const FRAME_RATES = [null, 23.976, 24, 25, 29.97, 29.97, 30];
const DROP_FRAME_CODE = 4;
const DOWNMIXES = ["direct", "room-balance", "pro-logic-iix", "loro"] as const;
const STEREO_DOWNMIXES = [null, "loro", "ltrt-pro-logic", "ltrt", "direct"] as const;
const PHASE_SHIFTS = [false, true];
const BINAURAL_MODES = ["off", "near", "far", "mid"] as const;
const TRIM_LAYOUTS = ["2.0", "5.1", "7.1", "2.1.2", "5.1.2", "7.1.2", "2.1.4", "5.1.4", "7.1.4"];

const SETTINGS = { id: 9, bytes: 248, tool: 32, version: 96, rate: 111, action: 112, stereo: 139, downmix: 152 };
const SUPPLEMENT = { id: 10, sync: 0xf8726fbd, trims: 7, trimBytes: 15, tracks: 142 };
const VERSION_BYTES = 4;
const LONGEST_READ = 1 << 20;

/** Trims are in dB, and balances from -1 to 1. An automatic row has none of them. */
export interface DolbyTrim {
  readonly layout: string;
  readonly automatic: boolean;
  readonly centre: number | null;
  readonly surround: number | null;
  readonly height: number | null;
  readonly overheadBalance: number | null;
  readonly listenerBalance: number | null;
}

export interface DolbyTrack {
  /** Counted from 1. */
  readonly track: number;
  readonly binauralMode: (typeof BINAURAL_MODES)[number] | null;
  readonly trimsBypassed: boolean;
}

/** What the chunk does not state, or states in a damaged segment, is `null` or empty. */
export interface DolbySettings {
  readonly tool: string | null;
  readonly toolVersion: string | null;
  /** As it is named: 23.976 and 29.97 stand for 24000/1001 and 30000/1001. */
  readonly frameRate: number | null;
  readonly dropFrame: boolean;
  /** In seconds. */
  readonly firstFrameOfAction: number | null;
  /** For 5.1, 5.1.2 and 5.1.4. */
  readonly downmix: (typeof DOWNMIXES)[number] | null;
  /** `ltrt` is Pro Logic II. */
  readonly stereoDownmix: (typeof STEREO_DOWNMIXES)[number];
  /** Whether the surrounds are shifted by 90° on their way to stereo. */
  readonly phaseShift: boolean | null;
  readonly trims: readonly DolbyTrim[];
  readonly tracks: readonly DolbyTrack[];
}

const NOTHING_STATED: DolbySettings = {
  tool: null,
  toolVersion: null,
  frameRate: null,
  dropFrame: false,
  firstFrameOfAction: null,
  downmix: null,
  stereoDownmix: null,
  phaseShift: null,
  trims: [],
  tracks: [],
};

/** What a segment states, or what is wrong with it. */
type Reading = Partial<DolbySettings> | string;

function readSettings(payload: Uint8Array): Reading {
  if (payload.length < SETTINGS.bytes) return `has ${payload.length} bytes, not ${SETTINGS.bytes}`;
  const view = viewOf(payload);
  const [tool = ""] = new TextDecoder().decode(payload.subarray(SETTINGS.tool, SETTINGS.version)).split("\0");
  const version = payload.subarray(SETTINGS.version, SETTINGS.version + 3);
  const rate = view.getUint8(SETTINGS.rate) & 0x0f;
  const hours = view.getUint8(SETTINGS.action);
  const minutes = 60 * hours + view.getUint8(SETTINGS.action + 1);
  const stereo = view.getUint8(SETTINGS.stereo);
  return {
    tool: tool.trim() || null,
    toolVersion: version.some(Boolean) ? version.join(".") : null,
    frameRate: FRAME_RATES[rate] ?? null,
    dropFrame: rate === DROP_FRAME_CODE,
    firstFrameOfAction: hours === 0xff ? null : (6e6 * minutes + view.getUint32(SETTINGS.action + 2, true)) / 1e5,
    downmix: DOWNMIXES[view.getUint8(SETTINGS.downmix) & 7] ?? null,
    stereoDownmix: STEREO_DOWNMIXES[(stereo >> 4) & 7] ?? null,
    phaseShift: PHASE_SHIFTS[stereo & 3] ?? null,
  };
}

/** Dolby writes zero as 0x80, so a set top bit is taken as positive. */
const balanceOf = (byte: number): number => (byte & 0x80 ? (byte & 0x7f) / 127 : 0 - byte / 127);

function readTrim(view: DataView, layout: string, row: number): DolbyTrim {
  const start = SUPPLEMENT.trims + row * SUPPLEMENT.trimBytes;
  const automatic = (view.getUint8(start) & 1) === 1;
  const decibels = (offset: number) => (automatic ? null : Number(view.getFloat32(start + offset, true).toFixed(4)));
  const balance = (offset: number) => (automatic ? null : balanceOf(view.getUint8(start + offset)));
  return {
    layout,
    automatic,
    centre: decibels(1),
    surround: decibels(5),
    height: decibels(9),
    overheadBalance: balance(13),
    listenerBalance: balance(14),
  };
}

function readSupplement(payload: Uint8Array): Reading {
  const view = viewOf(payload);
  if (payload.length < SUPPLEMENT.tracks || view.getUint32(0, true) !== SUPPLEMENT.sync)
    return "does not start as a segment of trims does";
  const count = view.getUint16(4, true);
  if (payload.length < SUPPLEMENT.tracks + 2 * count) return `is too short for its ${count} tracks`;
  const trims = TRIM_LAYOUTS.map((layout, row) => readTrim(view, layout, row));
  if (trims.some(({ centre, surround, height }) => ![centre, surround, height].every((dB) => Number.isFinite(dB ?? 0))))
    return "has a trim that is not a number";
  const tracks = Array.from({ length: count }, (_, index) => ({
    track: index + 1,
    binauralMode: BINAURAL_MODES[view.getUint8(SUPPLEMENT.tracks + count + index) & 7] ?? null,
    trimsBypassed: (view.getUint8(SUPPLEMENT.tracks + index) & 3) === 1,
  }));
  return { trims, tracks };
}

const READERS = new Map([
  [SETTINGS.id, readSettings],
  [SUPPLEMENT.id, readSupplement],
]);

/** After the version, each segment is an ID, a size, the payload and a checksum. ID 0 ends the list. */
function decodeDbmd(body: Uint8Array, onDamage: (cause: string) => void): DolbySettings {
  let settings = NOTHING_STATED;
  if (body.length < VERSION_BYTES) onDamage("the chunk is too short to hold anything");
  for (let start = VERSION_BYTES, id = body[start]; id; id = body[start]) {
    const size = (body[start + 1] ?? 0) + 256 * (body[start + 2] ?? 0);
    const end = start + 3 + size;
    if (end >= body.length) {
      onDamage(`segment ${id} runs past the end of the chunk`);
      break;
    }
    const isIntact = body.subarray(start + 3, end + 1).reduce((sum, byte) => sum + byte, size) % 256 === 0;
    const reading = isIntact ? READERS.get(id)?.(body.subarray(start + 3, end)) : "fails its checksum";
    if (typeof reading === "string") onDamage(`segment ${id} ${reading}`);
    else settings = { ...settings, ...reading };
    start = end + 1;
  }
  return settings;
}

/** `undefined` for a file with no such chunk. Damage is a warning, since the audio and the ADM do not depend on it. */
export async function readDolbySettings(
  source: ByteSource,
  file: WaveFile,
  log: FindingLog,
): Promise<DolbySettings | undefined> {
  const chunk = findChunk(file, "dbmd");
  if (!chunk) return undefined;
  return decodeDbmd(await readBytes(source, chunk.offset, Math.min(chunk.size, LONGEST_READ)), (cause) =>
    log.warn({
      code: "dbmd-damaged",
      element: "dbmd",
      message: `${cause}, so the Dolby settings in it are ignored`,
      remedy: "Export the master again if they matter.",
    }),
  );
}
