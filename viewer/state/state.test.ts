import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { selectItems } from "../../index.js";
import * as kit from "../../testkit/master.js";
import { Clock } from "./clock.js";
import { commandLine } from "./command-line.js";
import { buildTree, gainOf, NO_MARKS, objectGainsOf } from "./content-tree.js";
import { DEFAULT_SETUP, reconcile } from "./setup.js";

const content = (id, ...objects) =>
  `<audioContent audioContentID="${id}">${kit.refs("audioObjectID", ...objects)}</audioContent>`;
/** ACO_1001 holds object 1, and a group of 2 and 3; ACO_1002 holds object 4. */
const items = selectItems(
  await kit.readElements(
    [
      `<audioProgramme audioProgrammeID="APR_1001">${kit.refs("audioContentID", "ACO_1001", "ACO_1002")}</audioProgramme>`,
      content("ACO_1001", "AO_1001", "AO_2000"),
      content("ACO_1002", "AO_1004"),
      kit.object("AO_2000", [], [], kit.refs("audioObjectID", "AO_1002", "AO_1003")),
      ...[1, 2, 3, 4].map((track) => kit.sound(track, kit.block(kit.polar(0)))),
    ].join(""),
    4,
  ),
);

test.each([
  [{}, [1, 1, 1, 1]],
  [{ solo: new Set(["AO_1002"]) }, [0, 1, 0, 0]],
  [{ solo: new Set(["AO_2000", "ACO_1002"]) }, [0, 1, 1, 1]],
  [{ solo: new Set(["ACO_1001"]), mute: new Set(["AO_1003"]) }, [1, 1, 0, 0]],
  [
    {
      mute: new Set(["AO_1001"]),
      gains: new Map([
        ["AO_1001", 20],
        ["ACO_1001", 20],
        ["AO_1003", 20],
      ]),
    },
    [0, 10, 100, 1],
  ],
])("solo, mute and gain reach all that a row holds: %#", (marks, expected) => {
  const objectGains = objectGainsOf(buildTree(items), { ...NO_MARKS, ...marks });
  expect(items.map((item) => gainOf(item, objectGains))).toEqual(expected);
});

test.skipIf(process.platform === "win32")("a shell reads the command line as the words that were meant", () => {
  const path = "-it's $HOME; `reel` 1.wav";
  const origin = { path, options: { inputLayout: "5.1", strict: true, fixBlockDurations: false } };
  const options = {
    layout: "binaural",
    method: "ambisonic",
    complementaryObjects: [],
    objectGains: { AO_1001: -Infinity },
  };
  const words = execFileSync("sh", ["-c", `printf '%s\\n' ${commandLine(origin, options, "out.wav")}`], {
    encoding: "utf8",
  });
  const flags = "periphon render -s binaural --input-layout 5.1 --strict --object-gain AO_1001=-inf".split(" ");
  expect(words.trimEnd().split("\n")).toEqual([...flags, `./${path}`, "out.wav"]);
});

test("a setting that no longer fits gives way", () => {
  const standard = reconcile(DEFAULT_SETUP, { method: "bs2127" }, 2);
  expect(standard.monitor).toBe("virtual");
  expect(reconcile(standard, { layout: "binaural" }, 2)).toMatchObject({ method: "ambisonic", monitor: "headphones" });
  expect(reconcile(DEFAULT_SETUP, { monitor: "loudspeakers" }, 8).monitor).toBe("headphones");
  expect(reconcile(DEFAULT_SETUP, { monitor: "loudspeakers" }, 12).monitor).toBe("loudspeakers");
});

test("the clock counts from the master's timecode, and reads what it shows", () => {
  const clock = new Clock(48000, 3600 * 48000, "25");
  expect(clock.format(48000 + 1920)).toBe("01:00:01:01");
  expect(["01:00:01:01", "2.5", "soon"].map((text) => clock.parse(text))).toEqual([49920, 120000, undefined]);
  const dropping = new Clock(48000, 0, "29.97df");
  // Frame 1800 is the first of the second minute, which has no frames 0 and 1.
  expect(dropping.parse("00:01:00;02")).toBe(1800 * 1601.6);
  expect(dropping.format(dropping.parse("00:01:00;03"))).toBe("00:01:00;03");
});
