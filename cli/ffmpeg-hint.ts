import type { OutputReport } from "../deliver/job/result-schema.js";
import { printable } from "../findings/describe.js";
import { layoutTitle } from "../layouts/familiar-names.js";
import { ffmpegMisreads, unknownToFfmpeg } from "../layouts/ffmpeg-order.js";
import { isLabel } from "../layouts/labels.js";
import { printMessage } from "./print.js";

/** One line for a whole run. It is no finding, since the files are right, and their ADM says what each channel is. */
export function printFfmpegHint(outputs: readonly OutputReport[]): void {
  const misread = outputs.flatMap(({ layout, channels }) => {
    const labels = channels.map((label) => label ?? "");
    const mendable = unknownToFfmpeg(labels).length === 0;
    return labels.every(isLabel) && ffmpegMisreads(labels) ? [{ layout, mendable }] : [];
  });
  if (misread.length === 0) return;
  const names = (list: typeof misread) => [...new Set(list.map(({ layout }) => layoutTitle(layout)))].join(", ");
  const hopeless = misread.filter(({ mendable }) => !mendable);
  const remedies = [
    ...(hopeless.length < misread.length ? ["For ffmpeg, add --channel-order ffmpeg."] : []),
    ...(hopeless.length > 0 ? [`No order helps ${names(hopeless)}: give ffmpeg -guess_layout_max 0.`] : []),
  ];
  printMessage(
    printable(`hint: ffmpeg guesses the channels of ${names(misread)} wrongly in this order. ${remedies.join(" ")}`),
  );
}
