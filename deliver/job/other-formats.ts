// The ffmpeg pipe for a render whose name asks for another format than WAVE.
import { otherExtension, otherFormatProblem } from "../../adm/bw64/other-extensions.js";
import type { FindingLog } from "../../findings/log.js";
import { unknownToFfmpeg } from "../../layouts/ffmpeg-order.js";
import type { OutputFormat } from "../../render/dsp/pcm-encoder.js";
import type { MixPlan } from "./plan.js";

/** ffmpeg has no encoder for these or only an experimental one, or needs more than a pipe of audio. */
const BEYOND_FFMPEG = /^(ape|ac4|dts|mlp|thd|mxf|iamf)$/;
/** Of the encoder that ffmpeg takes. Past that it fails, or mixes down without a word. */
const MOST_CHANNELS = [
  [/^(mp[23]|wma|ts|avi)$/, 2],
  [/^(e?ac3|ec3|alac)$/, 6],
  [/^(flac|aac|mp4|m4[abv]|og[ga]|opus|mk[av]|web[am])$/, 8],
] as const;
/** Names that ffmpeg does not know. */
const EXTRA_FLAGS: Readonly<Record<string, string>> = {
  alac: "-f ipod -c:a alac ",
  ec3: "-f eac3 ",
  weba: "-f webm ",
};

/** Left alone, ffmpeg would cut PCM to 16 bits. */
function codecFlags(extension: string, format: OutputFormat): string {
  if (/^(aif[fc]?|caf|au|snd|mov)$/.test(extension))
    return `${extension === "snd" ? "-f au " : ""}-c:a pcm_${format}be `;
  if (/^(raw|pcm)$/.test(extension)) return `-f ${format}le `;
  return extension === "w64" ? `-c:a pcm_${format}le ` : (EXTRA_FLAGS[extension] ?? "");
}

const forShell = (word: string) => (/^[\w./+:][\w./+:-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

function layoutFlags({ layout }: MixPlan): string {
  if (layout.kind === "free" || layout.wiring) return "-l LAYOUT-FILE";
  const labels = layout.channels.map(({ name }) => name);
  const ordered = labels.length > 2 && unknownToFfmpeg(labels).length === 0;
  return `-s ${forShell(layout.name)}${ordered ? " --channel-order ffmpeg" : ""}`;
}

function remedyFor(extension: string, path: string, input: string, mix: MixPlan, format: OutputFormat): string {
  if (BEYOND_FFMPEG.test(extension)) return "Name it .wav, and give that file to an encoder for the format.";
  // The name is taken by now, and ffmpeg cannot ask about that while it reads a pipe.
  const target = `${codecFlags(extension, format)}-y ${forShell(path)}`;
  const pipe = `periphon render ${layoutFlags(mix)} ${forShell(input)} - | ffmpeg -i - ${target}`;
  if (mix.files.length > 1)
    return `Name the files .wav, and convert each: ffmpeg -i ${forShell(path.replace(/\w+$/, "wav"))} ${target}`;
  const most = MOST_CHANNELS.find(([names]) => names.test(extension))?.[1] ?? Infinity;
  const limit =
    mix.routing.outputCount > most ? `, to a layout of at most the ${most} channels that ffmpeg puts in it` : "";
  return `Name it .wav, or convert it in a pipe, adding any other flags that you gave${limit}: ${pipe}`;
}

export function warnOfOtherFormat(
  path: string,
  input: string,
  mix: MixPlan,
  format: OutputFormat,
  log: FindingLog,
): void {
  const extension = otherExtension(path);
  const problem = extension && otherFormatProblem(path, remedyFor(extension, path, input, mix, format));
  if (problem) log.warn(problem);
}
