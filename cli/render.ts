import { fstatSync } from "node:fs";
import type { Command } from "@commander-js/extra-typings";
import { peakOf } from "../deliver/job/result.js";
import type { OutputReport } from "../deliver/job/result-schema.js";
import { RENDER_FLAGS, renderOptionsOf } from "../deliver/node/options.js";
import { renderFile } from "../deliver/node/render-file.js";
import { printable } from "../findings/describe.js";
import { UsageError } from "../findings/finding.js";
import { channelTitle, layoutTitle } from "../layouts/familiar-names.js";
import { readSeconds } from "../settings/kinds.js";
import type { Options } from "../settings/option.js";
import { EXIT } from "./exit.js";
import { printFfmpegHint } from "./ffmpeg-hint.js";
import { addFlags } from "./flags.js";
import { levelLines } from "./level-lines.js";
import { clearProgress, formatLevel, METHOD_TITLES, printFindings, printJson, printMessage } from "./print.js";
import { startProgress } from "./progress-bar.js";
import { listItems } from "./render-list.js";

function closingLine(output: OutputReport): string {
  const { path, layout, channels, method, frames, sampleRate } = output;
  const [only] = channels.length === 1 && layout !== "mono" ? channels : [];
  const content = only ? `${channelTitle(only)} of ${layoutTitle(layout)}` : layoutTitle(layout);
  const loudness = output.fileLoudness ?? output.loudness;
  const facts = [
    content,
    `${(frames / sampleRate).toFixed(3)} s`,
    `peak ${formatLevel(peakOf(output), "dBFS")}`,
    ...(loudness ? [formatLevel(loudness.integrated, "LUFS"), formatLevel(loudness.truePeak, "dBTP")] : []),
    `rendered by ${METHOD_TITLES[method]}`,
  ];
  return printable(`${path}: ${facts.join(", ")}`);
}

const STDOUT_NAMES = ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"];

function checkPipe(json: boolean | undefined): void {
  if (!json && !process.stdout.isTTY) return;
  throw new UsageError({
    code: "usage",
    message: json
      ? "the audio and the JSON cannot both go to standard output"
      : "standard output is a terminal, which cannot take audio",
    remedy: json ? "Write the audio to a file, or leave out --json." : "Pipe it into a program, or name a file.",
  });
}

async function render(
  input: string,
  output: string | undefined,
  options: Options<typeof RENDER_FLAGS>,
  flags: { list?: boolean; json?: boolean; quiet?: boolean },
): Promise<void> {
  if (flags.list) return listItems(input, options, flags);
  if (output === undefined)
    throw new UsageError({
      code: "usage",
      message: "no output is given",
      remedy: "Name a file after the input or with -o, or - for a pipe.",
    });
  const namesStdout = STDOUT_NAMES.includes(output);
  if (STDOUT_NAMES.includes(options.report ?? "") && (flags.json || output === "-"))
    throw new UsageError({
      code: "usage",
      message: `the report and the ${flags.json ? "JSON" : "audio"} cannot both go to standard output`,
      remedy: "Write the report to a file.",
    });
  if (output === "-" || namesStdout) checkPipe(flags.json);
  // In a file, threads can write out of order and the header can be finished last.
  const streamed = output === "-" || (namesStdout && !fstatSync(process.stdout.fd).isFile());
  const onProgress = flags.quiet ? undefined : startProgress();
  const result = await renderFile(input, streamed ? process.stdout : output, {
    ...(await renderOptionsOf(options)),
    onProgress,
  });
  clearProgress();
  if (!flags.quiet) printFindings(result.warnings);
  printFindings(result.limitsMissed);
  if (flags.json) printJson(result);
  else if (!flags.quiet) [...result.outputs.map(closingLine), ...levelLines(result.outputs)].forEach(printMessage);
  if (!flags.quiet) printFfmpegHint(result.outputs);
  if (result.limitsMissed.length > 0) process.exitCode = EXIT.limitMissed;
}

export function define(command: Command): void {
  const options = addFlags(command, RENDER_FLAGS);
  command
    .optionsGroup("Running:")
    .option("--list", "show what would be rendered, and stop")
    .option("--json", "print the result as JSON")
    .option("-q, --quiet", "print only errors")
    .argument("<input>", "the master: a RIFF, RF64 or BW64 file")
    .argument("[output]", "also as -o: a path, which may hold {layout}, {stem} and {channel}; or - for standard output")
    .action((input, output, flags) => render(input, output, options(), flags));
}

/** `--tail` takes the next word only if that is its value, so that it can stand just before the input. */
export function rewriteArguments(args: readonly string[]): string[] {
  const isValue = (word = "") => word === "auto" || typeof readSeconds(word) === "number";
  return args.map((argument, index) => (argument === "--tail" && !isValue(args[index + 1]) ? "--tail=auto" : argument));
}
