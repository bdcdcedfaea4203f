import {
  chmodSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, it } from "vitest";
import { buildMaster, codesOf, SAMPLE_XML } from "../../testkit/master.js";
import { packFile, repairFile, summariseFile, validateFile } from "./master-files.js";
import { readMasterFile } from "./read-master-file.js";

let folder = "";
const path = (name) => join(folder, name);

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "periphon-"));
  writeFileSync(path("in.wav"), buildMaster({ chna: null }));
  writeFileSync(path("adm.xml"), SAMPLE_XML);
});
afterEach(() => rmSync(folder, { recursive: true }));

it("repairs into a file that replaces an older one and keeps its permissions", async () => {
  writeFileSync(path("out.wav"), "older");
  chmodSync(path("out.wav"), 0o600);
  expect(codesOf({ findings: await repairFile(path("in.wav"), path("out.wav")) })).toEqual([
    "chna-missing",
    "version-raised",
  ]);
  expect(await validateFile(path("out.wav"), { strict: true })).toEqual({ valid: true, findings: [] });
  expect(statSync(path("out.wav")).mode & 0o777).toBe(0o600);
});

it("leaves an older output alone, and nothing new, when it fails", async () => {
  writeFileSync(path("out.wav"), "older");
  await expect(repairFile(path("adm.xml"), path("out.wav"))).rejects.toMatchObject({ code: "not-wave" });
  expect([readFileSync(path("out.wav"), "utf8"), readdirSync(folder).sort()]).toEqual([
    "older",
    ["adm.xml", "in.wav", "out.wav"],
  ]);
});

it("overwrites no input, under any name", async () => {
  symlinkSync(path("in.wav"), path("link.wav"));
  for (const output of ["in.wav", "link.wav", "adm.xml"])
    await expect(packFile(path("in.wav"), path(output), { adm: path("adm.xml") })).rejects.toMatchObject({
      code: "output-is-input",
    });
});

it("names the path that cannot be read or written", async () => {
  await expect(readMasterFile(path("in.wav"), { adm: path("no.xml") })).rejects.toMatchObject({
    code: "read-failed",
    element: path("no.xml"),
  });
  await expect(summariseFile(folder)).rejects.toThrow(/it is a folder/);
  for (const output of ["no/out.wav", "in.wav/out.wav", "."])
    await expect(repairFile(path("in.wav"), path(output))).rejects.toMatchObject({ code: "write-failed" });
});
