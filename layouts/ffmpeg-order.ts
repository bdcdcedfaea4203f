// How ffmpeg takes the channels of a WAVE file: by a mask that covers them all, and otherwise by their number alone.
import { UsageError } from "../findings/finding.js";

/** ffmpeg's channels that a WAVE mask can name, from bit 0, with the labels that each may stand for. */
const MASK_CHANNELS = Object.values({
  FL: ["M+030", "M+045"],
  FR: ["M-030", "M-045"],
  FC: ["M+000"],
  LFE: ["LFE1"],
  BL: ["M+110", "M+135"],
  BR: ["M-110", "M-135"],
  FLC: ["M+SC"],
  FRC: ["M-SC"],
  BC: ["M+180"],
  SL: ["M+090"],
  SR: ["M-090"],
  TC: ["T+000"],
  TFL: ["U+030", "U+045"],
  TFC: ["U+000"],
  TFR: ["U-030", "U-045"],
  TBL: ["U+110", "U+135"],
  TBC: ["U+180", "UH+180"],
  TBR: ["U-110", "U-135"],
});

/** What it takes 24 channels for. No mask can say this. */
const ORDER_22_2 =
  "M+060 M-060 M+000 LFE1 M+135 M-135 M+030 M-030 M+180 M+090 M-090 T+000 U+045 U+000 U-045 U+135 U+180 U-135 LFE2 U+090 U-090 B+000 B+045 B-045".split(
    " ",
  );

/** The numbers of channels for which it guesses a layout. Older versions have none for 10, 12 and 14. */
const GUESSED_COUNTS = [2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 24];

const bitOf = (label: string) => MASK_CHANNELS.findIndex((labels) => labels.includes(label));
const is22_2 = (labels: readonly string[]) =>
  labels.length === ORDER_22_2.length && ORDER_22_2.every((label) => labels.includes(label));

/** The loudspeakers that ffmpeg cannot be told of. */
export function unknownToFfmpeg(labels: readonly string[]): string[] {
  const bits = labels.map(bitOf);
  return is22_2(labels) ? [] : labels.filter((label, index) => bitOf(label) < 0 || bits.indexOf(bitOf(label)) < index);
}

/** `indices[output]` is an index into `labels`. */
export function ffmpegOrder(name: string, labels: readonly string[]): { indices: number[]; mask: number } {
  if (is22_2(labels)) return { indices: ORDER_22_2.map((label) => labels.indexOf(label)), mask: 0 };
  const unknown = unknownToFfmpeg(labels);
  if (unknown.length > 0) {
    throw new UsageError({
      code: "channel-order-invalid",
      message: `ffmpeg cannot read ${name} rightly in any order: a WAVE mask has no bit for ${unknown.join(", ")}, and ffmpeg drops a mask that leaves channels out`,
      remedy: "Render another layout or split files, or keep another order and give ffmpeg -guess_layout_max 0.",
    });
  }
  const bits = labels.map(bitOf).sort((a, b) => a - b);
  return {
    indices: bits.map((bit) => labels.findIndex((label) => bitOf(label) === bit)),
    mask: bits.reduce((mask, bit) => mask | (1 << bit), 0),
  };
}

/** Whether ffmpeg would put some of a file's loudspeakers, given in the file's order, in the wrong place. */
export function ffmpegMisreads(labels: readonly string[]): boolean {
  if (!GUESSED_COUNTS.includes(labels.length)) return false;
  return (
    unknownToFfmpeg(labels).length > 0 || ffmpegOrder("", labels).indices.some((index, output) => index !== output)
  );
}
