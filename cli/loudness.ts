import type { Command } from "@commander-js/extra-typings";
import { LOUDNESS_OPTIONS, type LoudnessResult, measureLoudness } from "../deliver/node/meter-file.js";
import { printable } from "../findings/describe.js";
import { at } from "../findings/expect.js";
import { channelTitle, layoutTitle } from "../layouts/familiar-names.js";
import { EXIT } from "./exit.js";
import { addFlags } from "./flags.js";
import { verdictLines } from "./level-lines.js";
import { formatLevel, formatTable, METHOD_TITLES, printFindings, printJson, printResult } from "./print.js";
import { startProgress } from "./progress-bar.js";
import { eachFile, type FailedFile, inFile } from "./several-files.js";

const ORIGINS = {
  option: "as given",
  adm: "from the ADM metadata",
  "b-format": "from the B-format GUID",
  ixml: "from the track names in iXML",
  mask: "from the channel mask",
  count: "assumed from the number of channels",
};

const layoutOf = ({ layout, channels, dualMono }: LoudnessResult): string =>
  dualMono ? "dual mono" : layoutTitle(layout ?? `${channels.length}-channel`);

function describe(result: LoudnessResult): string {
  const { layoutFrom, method, loudness, channels, truePeaks, target } = result;
  const level = (value: number | null, unit: string) =>
    value === null ? "too short or too quiet to measure" : formatLevel(value, unit);
  const origin = method ? `rendered by ${METHOD_TITLES[method]}` : ORIGINS[layoutFrom];
  const table = formatTable([
    ["Layout", `${layoutOf(result)}, ${origin}`],
    ["Integrated", level(loudness.integrated, "LUFS")],
    ["Range", level(loudness.range, "LU")],
    ["Max momentary", level(loudness.maxMomentary, "LUFS")],
    ["Max short-term", level(loudness.maxShortTerm, "LUFS")],
    ["True peak", formatLevel(loudness.truePeak, "dBTP")],
    ...channels.map((label, index) => [
      `  ${index + 1} ${channelTitle(label ?? "")}`,
      formatLevel(truePeaks[index] ?? null, "dBTP"),
    ]),
  ]);
  return target ? `${table}\n\n${verdictLines(target)}` : table;
}

/** A row for each file, and under the table the clauses of each. */
function compare(results: readonly (LoudnessResult | FailedFile)[]): string {
  const level = (value: number | null, unit: string) => (value === null ? "-" : formatLevel(value, unit));
  const rows = results.map((result) => {
    if ("error" in result) return [result.input, "not measured"];
    const { integrated, range, maxMomentary, maxShortTerm, truePeak } = result.loudness;
    const maxima = [level(maxMomentary, "LUFS"), level(maxShortTerm, "LUFS"), formatLevel(truePeak, "dBTP")];
    return [result.input, layoutOf(result), level(integrated, "LUFS"), level(range, "LU"), ...maxima];
  });
  const verdicts = results.flatMap((result) =>
    "target" in result && result.target ? verdictLines(result.target, `, ${printable(result.input)}`) : [],
  );
  const heads = ["File", "Layout", "Integrated", "Range", "Max momentary", "Max short-term", "True peak"];
  return [formatTable([heads, ...rows]), ...verdicts].join("\n\n");
}

export function define(command: Command): void {
  const readFlags = addFlags(command, LOUDNESS_OPTIONS);
  command
    .argument("<input...>", "one or more RIFF, RF64 or BW64 files")
    .option("--json", "print the result as JSON")
    .option("-q, --quiet", "print no warnings or progress")
    .action(async (inputs, { json, quiet }) => {
      const options = readFlags();
      const isSeveral = inputs.length > 1;
      const measure = async (input: string, index: number) => {
        const onProgress = quiet ? undefined : startProgress(isSeveral ? `file ${index + 1} of ${inputs.length}` : "");
        const result = await measureLoudness(input, { ...options, onProgress });
        const findings = [...(quiet ? [] : result.warnings), ...result.limitsMissed];
        printFindings(isSeveral ? findings.map((finding) => inFile(input, finding)) : findings);
        return result;
      };
      const files = isSeveral ? await eachFile(inputs, measure) : [await measure(at(inputs, 0), 0)];
      const only = isSeveral ? undefined : files.find((file) => "loudness" in file);
      if (json) printJson(only ?? { version: 1, files });
      else printResult(only ? describe(only) : compare(files));
      if (files.some((file) => "loudness" in file && file.limitsMissed.length > 0))
        process.exitCode ??= EXIT.limitMissed;
    });
}
