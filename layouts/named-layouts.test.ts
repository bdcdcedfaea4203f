import { expect, test } from "vitest";
import { UsageError } from "../findings/finding.js";
import { namesOf, near, refusal } from "../testkit/layouts.js";
import { azimuthWithin } from "./geometry.js";
import { labelDirection, mirrorLabel, plainLabel } from "./labels.js";
import { loudspeakersOf } from "./layout.js";
import { getLayout, listLayouts } from "./named-layouts.js";

test.each([
  ["0+2+0", 0, "a", "Stereo", "2.0"],
  ["0+5+0", 1, "B", " 5.1 "],
  ["2+5+0", 1, "C", "5.1.2"],
  ["4+5+0", 1, "D", "5.1.4"],
  ["4+5+1", 1, "E"],
  ["3+7+0", 2, "F"],
  ["4+9+0", 1, "G"],
  ["9+10+3", 2, "H", "22.2"],
  ["0+7+0", 1, "I", "7.1"],
  ["4+7+0", 1, "J", "7.1.4"],
])("%s has the layers that its name counts, %d LFE, and its aliases", (name, lfeCount, ...aliases) => {
  const layout = getLayout(name);
  const inLayer = (sign) => loudspeakersOf(layout).filter(({ nominal }) => Math.sign(nominal.elevation) === sign);
  expect([1, 0, -1].map((sign) => inLayer(sign).length).join("+")).toBe(name);
  expect(layout.channels.filter(({ lfe }) => lfe)).toHaveLength(lfeCount);
  for (const alias of aliases) expect(getLayout(alias)).toEqual(layout);
});

test.each(["3.1.2", "7.1.2", "7.1.6", "9.1.4", "9.1.6"])("%s has the layers that its name counts", (name) => {
  const names = namesOf(getLayout(name));
  expect(["M", "LFE", "U"].map((layer) => names.filter((n) => n.startsWith(layer)).length).join(".")).toBe(name);
});

test.each(listLayouts())("$name is symmetrical and within its ranges, with distinct room positions", ({ name }) => {
  const loudspeakers = loudspeakersOf(getLayout(name));
  expect(new Set(loudspeakers.map(({ room }) => room.join())).size).toBe(loudspeakers.length);
  for (const { name: label, nominal, room, azimuthRange, elevationRange } of loudspeakers) {
    expect(azimuthWithin(nominal.azimuth, ...azimuthRange)).toBe(true);
    expect(nominal.elevation).toBeGreaterThanOrEqual(elevationRange[0]);
    expect(nominal.elevation).toBeLessThanOrEqual(elevationRange[1]);
    const twin = loudspeakers.find((other) => other.name === mirrorLabel(label));
    expect(twin.room).toEqual(near([-room[0], room[1], room[2]]));
  }
});

test("ambix:N has (N + 1)² channels in ACN order", () => {
  expect(namesOf(getLayout("ambix:1"))).toEqual(["ACN0", "ACN1", "ACN2", "ACN3"]);
  expect(getLayout("AmbiX:7").channels).toHaveLength(64);
});

test.each([
  ["4+7+0", "7_1_4", "7-1-4", "7,1,4", "7 1 4", "714", "714.0", "7.1.4ch", "7.1+4H", "Atmos 7.1.4", "４＋７＋０"],
  ["4+7+0", "4_7_0", "4 7 0", "System J", "ITU-R BS.2051 J", "bs2051:4+7+0"],
  ["0+5+0", "5.1(side)", "5.1 (Side)", "5.1(back)", "5_1_side", "5,1", "51", "5.1.0", "5.1 surround", "0_5_0"],
  ["0+2+0", "STEREO", "2_0", "2ch", "20"],
  ["mono", "Mono", "1.0", "0+1+0", "0_1_0", "1ch"],
  ["3.0", "lcr", "3_0"],
  ["quad", "quad(side)", "Quadraphonic"],
  ["5.0", "5.0(side)", "5.0.0"],
  ["9+10+3", "22_2", "22.2ch"],
  ["ambix:3", "AmbiX3", "ambix-3", "HOA3", "3OA", "TOA"],
  ["binaural", "Headphones"],
])("%s is also spelt %s, and so on", (name, ...spellings) => {
  expect(spellings.map((typed) => getLayout(typed).name)).toEqual(spellings.map(() => name));
});

test.each(listLayouts())("every name of $name leads to it", ({ name, aliases }) => {
  for (const typed of [name, ...aliases]) expect(getLayout(typed).name).toBe(name);
});

// To ffmpeg, the first four are other loudspeakers than ours. A number of channels does not tell a layout.
const NEAR_MISSES = ["4.0", "3.0(back)", "7.1(wide)", "7.0(front)", "6", "10", "7.1.4.wav", "system"];

test.each([...NEAR_MISSES, "", "6.1", "ambix:0", "ambix:8", "constructor"])(
  "%j is a usage error that lists the choices",
  (name) => {
    const error = refusal(() => getLayout(name));
    expect(error).toBeInstanceOf(UsageError);
    expect(error).toMatchObject({ code: "layout-unknown", remedy: expect.stringContaining("9+10+3") });
  },
);

test("labels lose their URN prefix, and spell out a direction", () => {
  const labels = ["urn:itu:bs:2051:0:speaker:U-045", "urn:itu:bs:2051:1:speaker:LFER", "LFE", "LFEL"];
  expect(labels.map(plainLabel)).toEqual(["U-045", "LFE2", "LFE1", "LFE1"]);
  expect(labelDirection("UH+180")).toEqual({ azimuth: 180, elevation: 45 });
  expect(["M+300", "X+030", "L"].map(labelDirection)).toEqual([undefined, undefined, undefined]);
});
