// The progress bar, with the pass and the time left. It is drawn only on a terminal.
import { ONLY_PASS, type PassCount } from "../deliver/job/progress.js";
import { showStatus } from "./print.js";

const BAR_WIDTH = 24;
const REDRAW_MS = 100;
/** A shorter stretch says too little about the speed. */
const LEAST_TIMED_MS = 500;

function clock(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  const two = (value: number) => String(value).padStart(2, "0");
  return `${hours > 0 ? `${hours}:${two(minutes)}` : minutes}:${two(seconds % 60)}`;
}

function barLine(share: number, notes: readonly (string | undefined)[]): string {
  const bar = "#".repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
  return [`[${bar}] ${Math.floor(100 * share)}%`, ...notes.filter(Boolean)].join("  ");
}

/**
 * Draws an empty bar at once, since a master's metadata can take long to read, and returns what moves it on. `subject`
 * says which of several jobs this is.
 */
export function startProgress(subject?: string): (share: number, count?: PassCount) => void {
  showStatus(barLine(0, ["starting", subject]));
  let last = { share: 0, pass: 0, drawnAt: 0 };
  let shareBeforePass = 0;
  let first: { time: number; passesDone: number } | undefined;
  return (share, { pass, passes } = ONLY_PASS) => {
    const time = performance.now();
    const isNewPass = pass !== last.pass;
    if (isNewPass) shareBeforePass = last.share;
    // Passes take about equally long, but one that is added on the way gets only a part of the share that is left.
    const passesDone = pass - 1 + ((share - shareBeforePass) * (passes - pass + 1)) / (1 - shareBeforePass);
    first ??= { time, passesDone };
    const isDue = isNewPass || share === 1 || time - last.drawnAt >= REDRAW_MS;
    last = { share, pass, drawnAt: isDue ? time : last.drawnAt };
    if (!isDue) return;
    const [took, did] = [time - first.time, passesDone - first.passesDone];
    const left = took >= LEAST_TIMED_MS && did > 0 ? clock(((passes - passesDone) * took) / did) : "-:--";
    showStatus(barLine(share, [`pass ${pass} of ${passes}`, `${left} left`, subject]));
  };
}
