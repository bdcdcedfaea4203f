// The rows of `info` on timecode and on what `bext` states.
import type { Summary } from "../adm/master/summary.js";
import { describeFrameRate } from "../settings/timecode.js";
import { formatLevel } from "./print.js";

const FIGURES = [
  ["integrated", "integrated", "LUFS"],
  ["range", "range", "LU"],
  ["truePeak", "true peak", "dBTP"],
  ["maxMomentary", "max momentary", "LUFS"],
  ["maxShortTerm", "max short-term", "LUFS"],
] as const;

export function timecodeRows({ timecode, bext }: Summary): string[][] {
  if (!timecode) return [];
  const { start, end, frameRate } = timecode;
  const rate = frameRate ? `at ${describeFrameRate(frameRate)}` : "(no frame rate is stated; --frame-rate gives one)";
  const isPlaced = bext !== null || frameRate !== null || start !== "00:00:00.000";
  const stated = FIGURES.flatMap(([figure, name, unit]) => {
    const value = bext?.loudness?.[figure] ?? null;
    return value === null ? [] : `${name} ${formatLevel(value, unit)}`;
  });
  return [
    ...(isPlaced ? [["Timecode", `${start} to ${end} ${rate}`]] : []),
    ...(bext ? [["bext time", `${bext.timecode} (sample ${bext.timeReference})`]] : []),
    ...(bext ? [["bext loudness", stated.join(", ") || "not stated"]] : []),
  ];
}
