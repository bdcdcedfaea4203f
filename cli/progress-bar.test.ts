import { afterEach, expect, it, vi } from "vitest";
import { Progress } from "../deliver/job/progress.js";
import { showStatus } from "./print.js";
import { startProgress } from "./progress-bar.js";

vi.mock("./print.js");
afterEach(() => vi.useRealTimers());

it("starts at once, and times the passes that are known, also when one is added", () => {
  vi.useFakeTimers({ toFake: ["performance"] });
  const shown = () => showStatus.mock.lastCall[0].replace(/^\[.*\] /, "");
  const progress = new Progress(100, startProgress());
  expect(shown()).toBe("0%  starting");
  vi.advanceTimersByTime(60_000);
  // A frame takes a second, and the minute of reading says nothing of that.
  const halfWay = (later) => {
    const report = progress.beginPass(later);
    return Array.from({ length: 10 }, (_, tenth) => {
      vi.advanceTimersByTime(10_000);
      report(10 * (tenth + 1));
      return shown();
    })[4];
  };
  expect([1, 1, 0].map(halfWay)).toEqual([
    "25%  pass 1 of 2  2:30 left",
    "62%  pass 2 of 3  2:30 left",
    "87%  pass 3 of 3  0:50 left",
  ]);
});
