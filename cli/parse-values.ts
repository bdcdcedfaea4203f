// The spellings of option values. Ranges are checked by the library.
import { InvalidArgumentError } from "@commander-js/extra-typings";

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export const isNumber = (text: string): boolean => DECIMAL.test(text);

export function parseNumber(text: string): number {
  const plain = text.trim().replace("−", "-");
  if (!isNumber(plain)) throw new InvalidArgumentError("It must be a number.");
  return Number(plain);
}

export function parseDecibels(text: string): number {
  const bare = text.trim().replace(/\s*(dB(TP|FS)?|LUFS|LKFS)$/i, "");
  return /^-inf(inity)?$/i.test(bare) ? -Infinity : parseNumber(bare);
}

export const isTime = (text: string): boolean => /^(\d+:){0,2}(\d+\.?\d*|\.\d+)s?$/.test(text);

/** Seconds, `mm:ss.fff` or `hh:mm:ss.fff`. */
export function parseSeconds(text: string): number {
  if (!isTime(text)) throw new InvalidArgumentError("It must be seconds, or hh:mm:ss.fff.");
  return text.split(":").reduce((sum, field) => sum * 60 + Number.parseFloat(field), 0);
}

/** `yaw,pitch,roll`; angles left out are 0. */
export function parseRotation(text: string): { yaw: number; pitch: number; roll: number } {
  const fields = text.split(",").map((field) => field.trim());
  if (fields.length > 3 || !fields.every(isNumber))
    throw new InvalidArgumentError("It must be yaw,pitch,roll in degrees, such as 30,0,0.");
  const [yaw = 0, pitch = 0, roll = 0] = fields.map(Number);
  return { yaw, pitch, roll };
}

export function parseRoomSize(text: string): [number, number, number] {
  const fields = text.split(/[x×]/i).map((field) => field.trim());
  if (fields.length !== 3 || !fields.every(isNumber))
    throw new InvalidArgumentError("It must be three lengths in metres, such as 8x6x3.");
  const [width = 0, depth = 0, height = 0] = fields.map(Number);
  return [width, depth, height];
}

/** `<id or name>=<dB>`; a name may itself hold `=`. */
export function collectObjectGain(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const split = text.lastIndexOf("=");
  if (split < 1) throw new InvalidArgumentError("It must be an ID or name, =, and decibels, such as AO_1001=3.");
  return { ...earlier, [text.slice(0, split)]: parseDecibels(text.slice(split + 1)) };
}

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
