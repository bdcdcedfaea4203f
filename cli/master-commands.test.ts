import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { CLI } from "../testkit/cli.js";
import { buildMaster, SAMPLE_XML } from "../testkit/master.js";

const folder = mkdtempSync(join(tmpdir(), "periphon-commands-"));
afterAll(() => rmSync(folder, { recursive: true }));
const files = {
  "quirky.wav": buildMaster({ xml: SAMPLE_XML.replace('"10"', '"10.0"').replace("Programme 1001", "a&#x9b;2J&#10;b") }),
  "broken.wav": buildMaster({ xml: SAMPLE_XML.replace(">AO_1003<", ">AO_1fff<") }),
  "plain.wav": buildMaster({ xml: null, chna: null }),
  "adm.xml": SAMPLE_XML,
  "empty.wav": "",
};
for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);

const periphon = (line) => spawnSync(process.execPath, [CLI, ...line.split(" ")], { cwd: folder, encoding: "utf8" });

it("info shows the format, the elements with harmless names, and the findings", () => {
  const { status, stdout, stderr } = periphon("info quirky.wav");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Format +RIFF, 3 tracks, 48000 Hz, 24-bit\nDuration +00:00:00.020 \(960 frames\)$/m);
  expect(stdout).toMatch(/^APR_1001 +a\\u009b2J\\u000ab +ACO_1001$/m);
  expect(stdout).toMatch(/^AO_1001 +Bär für 5 € +Objects +1 +00:00:00.000 +00:00:00.020$/m);
  expect(stderr).toMatch(/^repair \[value-misspelt\] AO_1001: /);
});

it("info describes a plain file, and fails on one that it cannot read", () => {
  const { status, stdout } = periphon("info --json plain.wav");
  expect([status, JSON.parse(stdout)]).toMatchObject([
    0,
    { version: 1, format: { channelCount: 3, duration: 0.02 }, metadata: null, tracks: [] },
  ]);
  expect(periphon("info empty.wav")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("the file is empty"),
  });
});

it("validate fails on errors, and on repairs only in strict mode", () => {
  const { status, stdout } = periphon("validate --json broken.wav");
  const finding = {
    severity: "error",
    code: "reference-missing",
    element: "ACO_1001",
    message: expect.stringContaining("AO_1fff"),
    remedy: expect.any(String),
    count: 1,
  };
  expect([status, JSON.parse(stdout)]).toEqual([
    1,
    { version: 1, input: "broken.wav", valid: false, findings: [finding] },
  ]);
  expect(periphon("validate quirky.wav")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/quirky.wav: valid, 1 repair\n$/),
  });
  expect(periphon("validate --strict quirky.wav").status).toBe(1);
});

it("repair writes a file that passes strict mode, or none", () => {
  expect(periphon("repair quirky.wav clean.wav")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("written with 2 repairs\n"),
  });
  expect(periphon("validate --strict clean.wav").stdout).toBe("clean.wav: valid\n");
  expect(periphon("repair broken.wav never.wav").status).toBe(1);
  expect(readdirSync(folder).filter((name) => name.includes("never"))).toEqual([]);
});

it("pack puts in what info gets back out", () => {
  expect(periphon("pack plain.wav --adm adm.xml packed.wav").status).toBe(0);
  expect(periphon("info --axml packed.wav").stdout).toBe(SAMPLE_XML);
  expect(periphon("info --chna packed.wav").stdout).toMatch(/^3 +ATU_00000003 +AC_00011003 +AP_00011003$/m);
});

it("repair and pack do not take - for the name of a file", () => {
  for (const line of ["repair quirky.wav -", "pack plain.wav --adm adm.xml -"]) expect(periphon(line).status).toBe(2);
  expect(readdirSync(folder)).not.toContain("-");
});
