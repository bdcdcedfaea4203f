import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SaxesParser } from "saxes";
import { beforeAll, describe, expect, test } from "vitest";
import wavefile from "wavefile";
import { standardLayouts } from "../conformance/standard-layouts.js";
import { conformance, copyCase, SHIPPED, scratchFolder } from "../testkit/conformance.js";

const folder = scratchFolder();
const TENTH_OF_A_DECIBEL = 10 ** (0.1 / 20);

test("the shipped fixtures pass, from any working folder", () => {
  const { status, stdout, stderr } = conformance(folder, "--json");
  const { version, fixtures } = JSON.parse(stdout);
  expect(fixtures.filter((fixture) => fixture.status !== "pass")).toEqual([]);
  expect({ status, version, stderr }).toEqual({ status: 0, version: 1, stderr: "" });
  expect(new Set(fixtures.map(({ suite }) => suite))).toEqual(new Set(["bs2127", "ambisonic", "binaural", "papers"]));
}, 240_000);

test("the shipped fixtures are under 3 MB, and have HOA decoders for all ten layouts", () => {
  const sizes = readdirSync(SHIPPED, { recursive: true }).map((path) => statSync(join(SHIPPED, path)).size);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(3e6);
  const decoders = readFileSync(join(SHIPPED, "gains/hoa-decoders.jsonl"), "utf8");
  for (const { name } of standardLayouts()) expect(decoders).toContain(`"layout":"${name}"`);
});

describe("faulty fixtures", () => {
  const root = join(folder, "faulty");
  const results = {};
  let run = { status: 0, stdout: "" };

  const alteredCase = (name, alter, sampleRate = 48000) => {
    const path = join(copyCase("timing", join(root, "files", name)), "4+5+0.wav");
    const wave = new wavefile.WaveFile(readFileSync(path));
    const channels = alter(wave.getSamples(false));
    wave.fromScratch(channels.length, sampleRate, "24", channels);
    writeFileSync(path, wave.toBuffer());
  };
  const rows = (name, ...lines) =>
    writeFileSync(
      join(root, "gains", name),
      lines.map((line) => (typeof line === "string" ? line : JSON.stringify(line))).join("\n"),
    );
  const block = '<position coordinate="azimuth">30</position><position coordinate="elevation">0</position>';
  const left = (gains, target = "0+2+0") => ({ block, gains: { [target]: gains } });

  beforeAll(() => {
    mkdirSync(join(root, "gains"), { recursive: true });
    alteredCase("intact", (channels) => channels);
    alteredCase("level", (channels) =>
      channels.with(
        1,
        channels[1].map((sample) => Math.round(sample * TENTH_OF_A_DECIBEL)),
      ),
    );
    alteredCase("late", (channels) => channels.map((samples) => samples.map((_, frame) => samples[frame - 1] ?? 0)));
    alteredCase("swapped", ([first, second, ...rest]) => [second, first, ...rest]);
    alteredCase("click", (channels) => channels.with(3, channels[3].with(480, 1000)));
    alteredCase("short", (channels) => channels.map((samples) => samples.slice(1)));
    alteredCase("narrow", (channels) => channels.slice(1));
    alteredCase("rate", (channels) => channels, 44100);
    rmSync(join(copyCase("overload", join(root, "files/no-expected")), "0+2+0.wav"));
    rmSync(join(copyCase("overload", join(root, "files/no-case")), "case.json"));
    mkdirSync(join(root, "files/empty"));
    copyCase("overload", join(root, "files/no-layouts"), { layouts: [] });
    copyCase("overload", join(root, "files/newer"), { version: 2 });
    copyCase("overload", join(root, "files/output"), { args: [join(folder, "escaped.wav")] });
    copyCase("overload", join(root, "files/report"), { args: ["--report", join(folder, "escaped.wav")] });
    copyCase("overload", join(root, "files/split"), { args: ["--split"] });
    rows("intact.jsonl", left([1, 0]), "", left([1, ...Array(13).fill(0)], "4+9+0 moved"));
    rows("level.jsonl", left([1, 0]), left([TENTH_OF_A_DECIBEL, 0]));
    rows("swapped.jsonl", { ...left([0, 1]), about: '<&\u001b"' });
    rows("empty.jsonl");
    rows("nan.jsonl", left([1, 0]), '{"block":"","gains":{"0+2+0":[NaN,0]}}');
    rows("null.jsonl", left([null, 0]));
    rows("count.jsonl", left([1]));
    rows("no-target.jsonl", left([1, 0]), { block, gains: {} });
    rows("target.jsonl", left([1, 0], "1+2+3"));
    rows("xml.jsonl", left([1, 0]), { ...left([1, 0]), block: "<position" });
    rows("kind.jsonl", { azimuth: 30 });
    rows("newer.jsonl", { ...left([1, 0]), version: 2 });
    rows("other.csv", "1,0");
    writeFileSync(join(root, "layouts.json"), JSON.stringify({ "0+2+0": [{ name: "M+030" }] }));
    const rule = { label: "M+000", from: null, to: null, gains: { "M+030": 1 } };
    writeFileSync(join(root, "bed-mapping.json"), JSON.stringify({ packs: { AP_00010001: "0+1+0" }, rules: [rule] }));
    writeFileSync(
      join(root, "common-definitions.json"),
      JSON.stringify({ packs: [{ id: "AP_00019999" }], channels: [] }),
    );
    run = conformance(folder, root, "--json", "--junit", "report.xml");
    for (const result of JSON.parse(run.stdout).fixtures) results[result.name.replace(/\/\d\+\d\+\d$/, "")] = result;
  });

  test("only the intact ones pass, and the exit code is 1", () => {
    const passed = Object.keys(results).filter((name) => results[name].status === "pass");
    expect(passed).toEqual(["files/intact", "gains/intact.jsonl"]);
    expect(run.status).toBe(1);
    expect(readdirSync(folder)).not.toContain("escaped.wav");
  });

  test.each([
    ["files/level", { channel: "2 (M-030)" }],
    ["files/late", { layout: "4+5+0" }],
    ["files/swapped", { channel: expect.stringMatching(/M.030/) }],
    ["files/click", { channel: "4 (LFE1)", frame: 480, seconds: 0.01 }],
    ["gains/level.jsonl", { line: 2, layout: "0+2+0", channel: "M+030", block }],
    ["gains/swapped.jsonl", { line: 1 }],
    ["layouts.json", { layout: "0+2+0" }],
    ["bed-mapping.json", { block: "M+000 in AP_00010001" }],
    ["common-definitions.json", { block: "AP_00019999" }],
  ])("%s is a miss, with its place", (name, place) => expect(results[name]).toMatchObject({ status: "miss", place }));

  test.each([
    ["files/short", /lengths differ/],
    ["files/narrow", /channel counts differ: 9 and 10/],
    ["files/rate", /sample rates differ/],
    ["files/no-expected", /0\+2\+0\.wav: cannot read/],
    ["files/no-case", /case\.json: cannot read/],
    ["files/empty", /case\.json: cannot read/],
    ["files/no-layouts", /layouts is empty/],
    ["files/newer", /fixture-version/],
    ["files/output", /too many arguments/],
    ["files/report", /--report/],
    ["files/split", /--split/],
    ["gains/empty.jsonl", /no rows/],
    ["gains/nan.jsonl", /line 2: it is not JSON/],
    ["gains/null.jsonl", /field gains\.0\+2\+0\.0/],
    ["gains/count.jsonl", /is 1, and must be 2/],
    ["gains/no-target.jsonl", /line 2: .*no target/],
    ["gains/target.jsonl", /layout-unknown/],
    ["gains/xml.jsonl", /xml.*line 2:/],
    ["gains/kind.jsonl", /no known kind/],
    ["gains/newer.jsonl", /fixture-version/],
    ["gains/other.csv", /no known kind/],
  ])("%s is an error that names the cause", (name, detail) =>
    expect(results[name]).toMatchObject({ status: "error", detail: expect.stringMatching(detail) }),
  );

  test("the JUnit report is well-formed, and agrees with the JSON", () => {
    const tags = [];
    const parser = new SaxesParser();
    parser.on("opentag", ({ name }) => tags.push(name));
    parser.write(readFileSync(join(folder, "report.xml"), "utf8")).close();
    const { fixtures, missed, errors } = JSON.parse(run.stdout);
    const counts = ["testcase", "failure", "error"].map((wanted) => tags.filter((tag) => tag === wanted).length);
    expect(counts).toEqual([fixtures.length, missed, errors]);
  });

  test("one case runs alone, and the table says where it misses", () => {
    const { status, stdout } = conformance(join(root, "files/click"), ".");
    expect(status).toBe(1);
    expect(stdout).toMatch(/MISS +click\/4\+5\+0 +1\.2e-4 +2\.0e-6 +Ramps.*channel 4 \(LFE1\), at 0\.010000 s/s);
  });

  test("the report cannot replace a fixture", () => {
    expect(conformance(root, ".", "--junit", "gains/level.jsonl")).toMatchObject({ status: 2, stdout: "" });
  });
});

test("a folder with no fixtures is an error", () => {
  mkdirSync(join(folder, "none/gains"), { recursive: true });
  expect(conformance(folder, "none")).toMatchObject({ status: 1, stderr: expect.stringContaining("fixtures-missing") });
});
