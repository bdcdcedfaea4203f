// The ffmpeg pipe for a render whose name asks for another format than WAVE.
import { otherExtension, otherFormatProblem } from "../../adm/bw64/other-extensions.js";
import type { FindingLog } from "../../findings/log.js";
import { unknownToFfmpeg } from "../../layouts/ffmpeg-order.js";
import type { OutputFormat } from "../../render/dsp/pcm-encoder.js";
import type { MixPlan } from "./plan.js";

const UP_TO_EIGHT_CHANNELS = /^(flac|alac)$/;

/** Left alone, ffmpeg would cut PCM to 16 bits. */
function codecFlags(extension: string, format: OutputFormat): string {
  if (/^(aif[fc]?|caf|au|snd|mov)$/.test(extension))
    return `${extension === "snd" ? "-f au " : ""}-c:a pcm_${format}be `;
  if (/^(raw|pcm)$/.test(extension)) return `-f ${format}le `;
  return extension === "w64" ? `-c:a pcm_${format}le ` : "";
}

const forShell = (word: string) => (/^[\w./+:][\w./+:-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

function layoutFlags({ layout }: MixPlan): string {
  if (layout.kind === "free" || layout.wiring) return "-l LAYOUT-FILE";
  const labels = layout.channels.map(({ name }) => name);
  const ordered = labels.length > 2 && unknownToFfmpeg(labels).length === 0;
  return `-s ${forShell(layout.name)}${ordered ? " --channel-order ffmpeg" : ""}`;
}

export function warnOfOtherFormat(
  path: string,
  input: string,
  mix: MixPlan,
  format: OutputFormat,
  log: FindingLog,
): void {
  const extension = otherExtension(path);
  if (!extension) return;
  // The name is taken by now, and ffmpeg cannot ask about that while it reads a pipe.
  const target = `${codecFlags(extension, format)}-y ${forShell(path)}`;
  const pipe = `periphon render ${layoutFlags(mix)} ${forShell(input)} - | ffmpeg -i - ${target}`;
  const tooMany = mix.routing.outputCount > 8 && UP_TO_EIGHT_CHANNELS.test(extension);
  const limit = tooMany ? ", to a layout of at most the 8 channels that the format holds" : "";
  const remedy =
    mix.files.length > 1
      ? `Name the files .wav, and convert each: ffmpeg -i ${forShell(path.replace(/\w+$/, "wav"))} ${target}`
      : `Name it .wav, or convert it in a pipe, adding any other flags that you gave${limit}: ${pipe}`;
  const problem = otherFormatProblem(path, remedy);
  if (problem) log.warn(problem);
}
