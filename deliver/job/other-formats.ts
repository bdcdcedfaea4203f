// periphon writes only WAVE, whatever an output is called.
import type { FindingLog } from "../../findings/log.js";
import type { OutputFormat } from "../../render/dsp/pcm-encoder.js";
import type { MixPlan } from "./plan.js";

const OTHER_EXTENSION =
  /\.(flac|alac|ape|wv|tta|aif[fc]?|caf|w64|au|snd|raw|pcm|mp[234]|m4[abv]|mov|aac|e?ac3|ec3|ac4|thd|mlp|dts|og[ga]|opus|mk[av]|web[am]|mxf|ts|avi|wma|iamf)$/i;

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
  return `-s ${forShell(layout.name)}`;
}

export function warnOfOtherFormat(
  path: string,
  input: string,
  mix: MixPlan,
  format: OutputFormat,
  log: FindingLog,
): void {
  const extension = OTHER_EXTENSION.exec(path)?.[1]?.toLowerCase();
  if (!extension) return;
  const pipe = `periphon render ${layoutFlags(mix)} ${forShell(input)} - | ffmpeg -i - ${codecFlags(extension, format)}${forShell(path)}`;
  log.warn({
    code: "output-is-wave",
    element: path,
    message: `the name ends in .${extension}, but the file is WAVE, the only format that periphon writes`,
    remedy: `Name it .wav, or convert it in a pipe, adding any other flags that you gave: ${pipe}`,
  });
}
