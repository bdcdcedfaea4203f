// What a finished render reports.
import { at } from "../../findings/expect.js";
import type { Finding } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { channelTitle } from "../../layouts/familiar-names.js";
import { channelsByOutput } from "../../render/scene/output-stage.js";
import type { DeliveryFile } from "./delivery.js";
import type { DeliveryOptions } from "./options.js";
import type { RenderPlan } from "./plan.js";
import type { OutputReport } from "./result-schema.js";
import type { Totals } from "./totals.js";

const toDecibels = (linear: number): number | null => (linear > 0 ? 20 * Math.log10(linear) : null);

export function reportOutput(path: string, file: DeliveryFile, plan: RenderPlan, totals: Totals): OutputReport {
  const { layout, routing, gain } = at(plan.mixes, file.mix);
  const { peaks, clipped, loudness, parts } = at(totals.mixes, file.mix);
  const own = <Value>(values: Iterable<Value>) =>
    [...values].slice(file.firstOutput, file.firstOutput + file.outputCount);
  const channels = own(channelsByOutput(routing)).map((channel) => layout.channels[channel ?? -1]?.name ?? null);
  const part = parts.get(file.sink);
  return {
    path,
    layout: layout.name,
    method: plan.settings.method ?? "ambisonic",
    stem: file.name.stem ?? null,
    format: plan.format,
    sampleRate: plan.input.format.sampleRate,
    frames: plan.end - plan.start,
    gainDb: toDecibels(gain),
    channels,
    peaks: own(peaks).map(toDecibels),
    clippedSamples: own(clipped).reduce((sum, count) => sum + count, 0),
    clippedChannels: own(clipped).flatMap((count, output) => (count > 0 ? (channels[output] ?? []) : [])),
    loudness: loudness?.result() ?? null,
    ...(part && { fileLoudness: part.result() }),
  };
}

export const peakOf = ({ peaks }: OutputReport): number => Math.max(...peaks.map((peak) => peak ?? -Infinity));

function clipping(output: OutputReport, severity: Finding["severity"], { normalise }: DeliveryOptions): Finding {
  const flag = normalise === undefined ? "--output-gain-db" : "a lower --normalise";
  const over = Math.ceil(peakOf(output) * 10) / 10;
  return {
    severity,
    code: "output-clipped",
    element: output.path,
    message: `${output.clippedSamples} ${output.clippedSamples === 1 ? "sample" : "samples"} clipped in ${output.clippedChannels.map(channelTitle).join(", ")}`,
    remedy: `Lower the level by ${over.toFixed(1)} dB or more, for example with ${flag}.`,
    count: 1,
  };
}

/** `truePeaks` are those of the file's channels, in dBTP. */
export function overTruePeak(path: string, truePeaks: readonly (number | null)[], limit = Infinity): Finding[] {
  const truePeak = Math.max(...truePeaks.map((peak) => peak ?? -Infinity));
  if (truePeak <= limit) return [];
  const message = `the true peak is ${truePeak.toFixed(2)} dBTP, above the limit of ${limit} dBTP`;
  return [
    {
      severity: "error",
      code: "true-peak-exceeded",
      element: path,
      message,
      remedy: "Lower the level, or limit the mix.",
      count: 1,
    },
  ];
}

export function warnOfNonFinite(count: number, log: FindingLog): void {
  if (count === 0) return;
  const problem = {
    code: "samples-not-finite",
    message: "a sample is NaN or infinite, and is taken as 0",
    remedy: "Check the tool that wrote the audio.",
  };
  log.warn(problem, count);
}

/** Each output that clips gets a warning of its own, since they must name their channels. */
export function judgeOutputs(
  outputs: readonly OutputReport[],
  files: readonly DeliveryFile[],
  totals: Totals,
  options: DeliveryOptions,
  log: FindingLog,
): { warnings: Finding[]; limitsMissed: Finding[] } {
  warnOfNonFinite(totals.nonFiniteSamples, log);
  const clipped = outputs.filter(({ clippedSamples }) => clippedSamples > 0);
  // A split file reports its whole mix's loudness, but only its own channel is held against the limit.
  const tooHigh = files.flatMap(({ sink, mix, firstOutput, outputCount }) => {
    const truePeaks = at(totals.mixes, mix).loudness?.truePeaks() ?? [];
    return overTruePeak(
      at(outputs, sink).path,
      truePeaks.slice(firstOutput, firstOutput + outputCount),
      options.maxTruePeak,
    );
  });
  return {
    warnings: [
      ...log.findings,
      ...(options.failOnOverload ? [] : clipped.map((output) => clipping(output, "warning", options))),
    ],
    limitsMissed: [
      ...(options.failOnOverload ? clipped.map((output) => clipping(output, "error", options)) : []),
      ...tooHigh,
    ],
  };
}
