import { expect, test } from "vitest";
import { refusal } from "../testkit/layouts.js";
import { orderChannels } from "./channel-order.js";
import { ffmpegMisreads, ffmpegOrder } from "./ffmpeg-order.js";
import { getLayout } from "./named-layouts.js";

function labelsIn(name, order) {
  const layout = getLayout(name);
  return orderChannels(layout, order).indices.map((index) => layout.channels[index].name);
}

// The orders are those that ffmpeg -layouts prints.
test.each([
  ["7.1", 0x63f, "M+030 M-030 M+000 LFE1 M+135 M-135 M+090 M-090"],
  [
    "22.2",
    0,
    "M+060 M-060 M+000 LFE1 M+135 M-135 M+030 M-030 M+180 M+090 M-090 T+000 U+045 U+000 U-045 U+135 U+180 U-135 LFE2 U+090 U-090 B+000 B+045 B-045",
  ],
])("%s for ffmpeg has the mask %i", (name, mask, labels) => {
  expect([orderChannels(getLayout(name), "ffmpeg").mask, labelsIn(name, "ffmpeg").join(" ")]).toEqual([mask, labels]);
});

test("the order follows from the labels, whatever the layout is called", () => {
  expect(ffmpegOrder("any", ["M-110", "M+030", "M+110", "M-030"])).toEqual({ indices: [1, 3, 2, 0], mask: 0x33 });
  expect(refusal(() => ffmpegOrder("any", ["M+110", "M+135"])).message).toContain("no bit for M+135,");
});

test.each([
  ["9.1.6", "M+060, M-060, U+090, U-090"],
  ["7.1.2", "U+090, U-090"],
  ["4+5+1", "B+000"],
  ["3+7+0", "LFE2"],
  ["ambix:1", "ACN order"],
])("%s is refused for %s", (name, reason) => {
  expect(refusal(() => labelsIn(name, "ffmpeg"))).toMatchObject({
    code: "channel-order-invalid",
    message: expect.stringContaining(reason),
  });
});

test.each([
  ["7.1", "bs2051", true],
  ["5.1", "film", true],
  ["22.2", "wave", true],
  ["9.1.6", "wave", true],
  ["5.1", "bs2051", false],
  ["7.1.4", "wave", false],
  ["22.2", "ffmpeg", false],
  ["4+5+1", "bs2051", false],
])("%s in %s order is guessed wrongly: %s", (name, order, wrongly) => {
  expect(ffmpegMisreads(labelsIn(name, order))).toBe(wrongly);
});
