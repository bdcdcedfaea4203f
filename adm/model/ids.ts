// The forms of ADM's IDs, and the format types that they encode.

export const FORMAT_TYPES = ["DirectSpeakers", "Matrix", "Objects", "HOA", "Binaural"] as const;
export type FormatType = (typeof FORMAT_TYPES)[number];

export const SILENT_TRACK_UID = "ATU_00000000";

/** Hexadecimal digits ignore case, so IDs are kept with an upper-case prefix and lower-case digits. */
export function canonicalId(text: string): string {
  const id = text.trim();
  const [, prefix, digits] = /^([a-z]+)(_[0-9a-f_]+)$/i.exec(id) ?? [];
  return prefix && digits ? prefix.toUpperCase() + digits.toLowerCase() : id;
}

export const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, "0");

export const typeLabelOf = (type: FormatType): string => hex(FORMAT_TYPES.indexOf(type) + 1, 4);

export const typeFromLabel = (label: string): FormatType | undefined => FORMAT_TYPES[Number(label) - 1];
