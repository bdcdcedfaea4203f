// Builds a `dbmd` chunk from the raw codes of its fields.
import { chunk, join, u16, u32 } from "./master.js";

export function dbmdSegment(id: number, payload: Uint8Array): Buffer {
  const sum = payload.reduce((total, byte) => total + byte, payload.length);
  return join(Uint8Array.of(id), u16(payload.length), payload, Uint8Array.of(-sum));
}

export interface DbmdParts {
  tool?: string;
  rate?: number;
  /** Hours, minutes and seconds. */
  action?: [number, number, number];
  downmix?: number;
  stereo?: number;
  shift?: number;
  /** Manual rows by their index: three trims in dB, and the two balance bytes. */
  trims?: Record<number, number[]>;
  /** A code for each track. */
  binaural?: number[];
  bypass?: number[];
}

export function settingsPayload(parts: DbmdParts = {}): Buffer {
  const { tool = "Test Desk", rate = 2, action = [0xff, 0, 0], downmix = 4, stereo = 0, shift = 3 } = parts;
  const payload = Buffer.alloc(248);
  payload.write(tool, 32, 64);
  payload.set([1, 2, 3], 96);
  payload.set([0x20 | rate, action[0], action[1], ...u32(Math.round(1e5 * action[2]))], 111);
  payload[139] = (stereo << 4) | shift;
  payload[152] = 0x80 | downmix;
  return payload;
}

export function supplementPayload({ trims = {}, binaural = [4, 4, 4], bypass = [] }: DbmdParts = {}): Buffer {
  const payload = Buffer.alloc(142 + 2 * binaural.length);
  payload.set(join(u32(0xf8726fbd), u16(binaural.length)));
  for (let row = 0; row < 9; row++) {
    const [centre = 0, surround = 0, height = 0, overhead = 0x80, listener = 0x80] = trims[row] ?? [];
    const values = Buffer.from(Float32Array.of(centre, surround, height).buffer);
    payload.set(trims[row] ? [0, ...values, overhead, listener] : [1], 7 + 15 * row);
  }
  payload.set(bypass, 142);
  payload.set(
    binaural.map((mode) => 0x80 | mode),
    142 + binaural.length,
  );
  return payload;
}

export const dbmdOfSegments = (...segments: Uint8Array[]) => chunk("dbmd", join(u32(0x01000006), ...segments, "\0\0"));

export const dbmdChunk = (parts: DbmdParts = {}) =>
  dbmdOfSegments(
    dbmdSegment(7, Buffer.alloc(96, 1)),
    dbmdSegment(9, settingsPayload(parts)),
    dbmdSegment(10, supplementPayload(parts)),
  );
