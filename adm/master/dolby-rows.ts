// The settings of an Atmos master in words, for `info` and the QC page.
import type { DolbySettings, DolbyTrack, DolbyTrim } from "../bw64/dbmd.js";
import { formatClock } from "../model/time.js";

export const DOWNMIX_NAMES = {
  direct: "direct render",
  loro: "Lo/Ro",
  "room-balance": "direct render with room balance",
  "pro-logic-iix": "Pro Logic IIx",
  ltrt: "Lt/Rt (Pro Logic II)",
  "ltrt-pro-logic": "Lt/Rt (Pro Logic)",
};
const UNSTATED = "not stated";

const signed = (value: number) => `${value > 0 ? "+" : ""}${Number(value.toFixed(2))}`;

/** The values of a manual row that are not zero. */
export function manualTrims(trim: DolbyTrim): string[] {
  const parts = [
    ["centre", trim.centre, " dB"],
    ["surround", trim.surround, " dB"],
    ["height", trim.height, " dB"],
    ["overhead balance", trim.overheadBalance, ""],
    ["listener-plane balance", trim.listenerBalance, ""],
  ] as const;
  return parts.flatMap(([name, value, unit]) => (value ? `${name} ${signed(value)}${unit}` : []));
}

function trimRows(trims: readonly DolbyTrim[]): [string, string][] {
  const manual = trims.filter(({ automatic }) => !automatic);
  const rows = manual.map((trim): [string, string] => [
    `Trims for ${trim.layout}`,
    `manual: ${manualTrims(trim).join(", ") || "all 0"}`,
  ]);
  if (manual.length === 0) return [["Trims", trims.length > 0 ? "automatic" : UNSTATED]];
  return manual.length < trims.length ? [...rows, ["Other trims", "automatic"]] : rows;
}

/** As "tracks 1-3, 5". */
function trackList(tracks: readonly DolbyTrack[]): string {
  const numbers = new Set(tracks.map(({ track }) => track));
  const runs = [...numbers].map((track) => {
    if (!numbers.has(track - 1)) return `, ${track}`;
    return numbers.has(track + 1) ? "" : `-${track}`;
  });
  return `track${numbers.size > 1 ? "s" : ""}${runs.join("").slice(1)}`;
}

function binauralModes(tracks: readonly DolbyTrack[]): string {
  const groups = (["off", "near", "mid", "far", null] as const).flatMap((mode) => {
    const members = tracks.filter(({ binauralMode }) => binauralMode === mode);
    return members.length > 0 ? `${mode ?? `${UNSTATED} (mid)`} on ${trackList(members)}` : [];
  });
  return groups.join("; ") || UNSTATED;
}

/** Pairs of a label and a value. The tool's name is text from the file. */
export function dolbyRows(dolby: DolbySettings | null | undefined): [string, string][] {
  if (!dolby) return [];
  const { tool, toolVersion, frameRate, dropFrame, firstFrameOfAction, downmix, stereoDownmix, phaseShift } = dolby;
  const shift = phaseShift === null ? "" : `, ${phaseShift ? "with" : "without"} the 90° shift`;
  const bypassed = dolby.tracks.filter(({ trimsBypassed }) => trimsBypassed);
  const rows: [string, string][] = [
    ["Dolby tool", [tool, toolVersion].filter(Boolean).join(" ") || UNSTATED],
    ["Frame rate", frameRate ? `${frameRate} fps${dropFrame ? ", drop-frame" : ""}` : UNSTATED],
    ["First frame of action", firstFrameOfAction === null ? UNSTATED : formatClock(firstFrameOfAction)],
    ["5.1 downmix", downmix ? DOWNMIX_NAMES[downmix] : UNSTATED],
    ["Stereo downmix", (stereoDownmix ? DOWNMIX_NAMES[stereoDownmix] : UNSTATED) + shift],
    ...trimRows(dolby.trims),
  ];
  if (bypassed.length > 0) rows.push(["Trims bypassed", `on ${trackList(bypassed)}`]);
  return [...rows, ["Binaural modes", binauralModes(dolby.tracks)]];
}
