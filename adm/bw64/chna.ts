// The `chna` chunk, which says on which track each audioTrackUID lies.
import { requireArgument } from "../../settings/arguments.js";
import { canonicalId, SILENT_TRACK_UID } from "../model/ids.js";
import { readAscii, viewOf, writeAscii } from "./bytes.js";

export interface ChnaRow {
  /** Counted from 1. */
  readonly track: number;
  readonly uid: string;
  /** An audioTrackFormat's ID, or an audioChannelFormat's. */
  readonly formatId?: string | undefined;
  readonly packId?: string | undefined;
}

const ROW_BYTES = 40;
const NO_PACK = "AP_00000000";
/** As many rows as the 16-bit count can name. */
export const LARGEST_CHNA_BYTES = 4 + 0xffff * ROW_BYTES;

export function decodeChna(body: Uint8Array): ChnaRow[] {
  const rows: ChnaRow[] = [];
  const seen = new Set<string>();
  const inUse = body.length < 4 ? 0 : viewOf(body).getUint16(2, true);
  const field = (offset: number, length: number) =>
    canonicalId(readAscii(body, offset, length).replaceAll("\0", " ")) || undefined;
  for (let offset = 4; offset + ROW_BYTES <= body.length; offset += ROW_BYTES) {
    const track = viewOf(body).getUint16(offset, true);
    const uid = field(offset + 2, 12);
    if (track === 0 || !uid || uid === SILENT_TRACK_UID) continue;
    // The count may be too low, so a row past it is spare only if it is left over from one of the others.
    if (inUse > 0 && rows.length >= inUse && seen.has(uid)) continue;
    const formatId = field(offset + 14, 14)?.replace(/^(AC_.{8})_0[01]$/, "$1");
    const packId = field(offset + 28, 11);
    rows.push({ track, uid, formatId, packId: packId === NO_PACK ? undefined : packId });
    seen.add(uid);
  }
  return rows;
}

export function encodeChna(rows: readonly ChnaRow[]): Uint8Array {
  const isRow = (row: ChnaRow) => Number.isInteger(row?.track) && typeof row.uid === "string";
  requireArgument(
    Array.isArray(rows) && rows.every(isRow),
    "encodeChna needs a list of rows, each with a track and a uid",
    rows,
  );
  const body = new Uint8Array(4 + rows.length * ROW_BYTES);
  const view = viewOf(body);
  view.setUint16(0, new Set(rows.map(({ track }) => track)).size, true);
  view.setUint16(2, rows.length, true);
  rows.forEach(({ track, uid, formatId = "", packId = "" }, index) => {
    const offset = 4 + index * ROW_BYTES;
    view.setUint16(offset, track, true);
    writeAscii(body, offset + 2, uid.slice(0, 12));
    writeAscii(body, offset + 14, (formatId.startsWith("AC_") ? `${formatId}_00` : formatId).slice(0, 14));
    writeAscii(body, offset + 28, packId.slice(0, 11));
  });
  return body;
}
