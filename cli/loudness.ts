import type { Command } from "@commander-js/extra-typings";
import { LOUDNESS_OPTIONS, type LoudnessResult, measureLoudness } from "../deliver/node/meter-file.js";
import { EXIT } from "./exit.js";
import { addFlags } from "./flags.js";
import { verdictLines } from "./level-lines.js";
import {
  clearProgress,
  formatLevel,
  formatTable,
  printFindings,
  printJson,
  printResult,
  showProgress,
} from "./print.js";

const ORIGINS = {
  option: "as given",
  adm: "from the ADM metadata",
  "b-format": "from the B-format GUID",
  ixml: "from the track names in iXML",
  mask: "from the channel mask",
  count: "assumed from the number of channels",
};

function describe({ layout, layoutFrom, method, loudness, channels, truePeaks }: LoudnessResult): string {
  const level = (value: number | null, unit: string) =>
    value === null ? "too short or too quiet to measure" : formatLevel(value, unit);
  const origin = method ? `rendered by the method ${method}` : ORIGINS[layoutFrom];
  return formatTable([
    ["Layout", `${layout ?? `${channels.length}-channel`}, ${origin}`],
    ["Integrated", level(loudness.integrated, "LUFS")],
    ["Range", level(loudness.range, "LU")],
    ["Max momentary", level(loudness.maxMomentary, "LUFS")],
    ["Max short-term", level(loudness.maxShortTerm, "LUFS")],
    ["True peak", formatLevel(loudness.truePeak, "dBTP")],
    ...channels.map((label, index) => [`  ${index + 1} ${label ?? ""}`, formatLevel(truePeaks[index] ?? null, "dBTP")]),
  ]);
}

export function define(command: Command): void {
  const options = addFlags(command, LOUDNESS_OPTIONS);
  command
    .argument("<input>", "a RIFF, RF64 or BW64 file")
    .option("--json", "print the result as JSON")
    .option("-q, --quiet", "print no warnings or progress")
    .action(async (input, { json, quiet }) => {
      const onProgress = quiet ? undefined : showProgress;
      const result = await measureLoudness(input, { ...options(), onProgress });
      clearProgress();
      if (!quiet) printFindings(result.warnings);
      printFindings(result.limitsMissed);
      if (json) printJson(result);
      else printResult(describe(result) + (result.target ? `\n\n${verdictLines(result.target)}` : ""));
      if (result.limitsMissed.length > 0) process.exitCode = EXIT.limitMissed;
    });
}
