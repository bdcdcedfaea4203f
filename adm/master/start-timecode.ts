// A master can state its timecode twice: in `bext`, and as its programme's start.
import type { FindingLog } from "../../findings/log.js";
import { timeReferenceOf } from "../bw64/bext.js";
import type { Programme } from "../model/document.js";
import { toSamples } from "../model/time.js";

/** An ADM time is usually written with five decimals. */
const ROUNDING_SECONDS = 1e-5;

/**
 * The programme's timecode at the file's first sample, in samples since midnight. Writers leave either place at 0
 * when they do not know the time, so 0 counts as unset. Where both are set, `bext` wins.
 */
export function startTimecode(
  bext: Uint8Array | undefined,
  programme: Programme | undefined,
  sampleRate: number,
  log?: FindingLog,
): number {
  const stamped = bext ? timeReferenceOf(bext) : 0;
  const start = programme?.start ? Math.max(0, Math.round(toSamples(programme.start, sampleRate))) : 0;
  if (stamped === 0) return start;
  if (start > 0 && Math.abs(stamped - start) > Math.max(1, ROUNDING_SECONDS * sampleRate)) {
    const clock = (samples: number) => `${(samples / sampleRate).toFixed(5)} s (sample ${samples})`;
    log?.warn({
      code: "timecode-conflict",
      element: programme?.id,
      message: `the programme starts at ${clock(start)} after midnight and bext says ${clock(stamped)}; bext is used`,
      remedy: "Check where the render lands on the timeline.",
    });
  }
  return stamped;
}
