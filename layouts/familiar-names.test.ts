import { expect, it } from "vitest";
import { channelTitle, layoutTitle } from "./familiar-names.js";

it("puts a layout's familiar name before that of BS.2051", () => {
  const names = ["0+2+0", "0+5+0", "4+7+0", "9+10+3", "4+9+0", "9.1.6", "ambix:3"];
  expect(names.map(layoutTitle).join()).toBe(
    "stereo (0+2+0),5.1 (0+5+0),7.1.4 (4+7+0),22.2 (9+10+3),4+9+0,9.1.6,ambix:3",
  );
});

it("puts a channel's familiar name before its label", () => {
  const labels = ["M+030", "M-110", "LFE1", "U+135", "T+000", "L"];
  expect(labels.map(channelTitle).join()).toBe("L (M+030),Rs (M-110),LFE (LFE1),Ltr (U+135),T+000,L");
});
