// Real Atmos masters: their settings against MediaInfo's reading, their downmixes, and the profiles.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import mediaInfoFactory from "mediainfo.js";
import { describe, expect, it } from "vitest";
import { bytesSource, summarise, validate } from "../adm/index.js";
import { repairFile, validateFile } from "../adm/node/master-files.js";
import { measureLoudness } from "../deliver/node/meter-file.js";
import { renderFile } from "../deliver/node/render-file.js";
import { CLI } from "../testkit/cli.js";
import { worstError } from "../testkit/dsp.js";
import { readWave, scratch } from "../testkit/render.js";

const DATA = process.env.PERIPHON_TEST_DATA;
if (!DATA) throw new Error("Set PERIPHON_TEST_DATA to the folder that holds atmos/ and real/");
const periphon = (...args) => spawnSync(process.execPath, [CLI, ...args], { encoding: "utf8" });
const data = (name) => join(DATA, name);
const [PRO_TOOLS, CONVERTED] = ["real/pro-tools.wav", "real/atmos-conversion-tool.wav"];
const MASTERS = [PRO_TOOLS, CONVERTED, "atmos/dbmd-manual-trims.wav", "atmos/dbmd-room-balance.wav"];
const { path } = scratch();

async function mediaInfoOf(bytes) {
  const reader = await mediaInfoFactory({ full: true });
  const { media } = await reader.analyzeData(bytes.length, (size, offset) => bytes.subarray(offset, offset + size));
  reader.close();
  return media.track.find((track) => track["@type"] === "Audio").extra;
}

const MODES = {
  "Direct Render": "direct",
  "Direct Render with room balance": "room-balance",
  "Standard (Lo/Ro)": "loro",
};

describe("real Atmos masters", () => {
  it.each(MASTERS)("%s has the settings that MediaInfo reads", async (name) => {
    const bytes = readFileSync(data(name));
    const { dolby } = await summarise(bytesSource(bytes));
    const extra = await mediaInfoOf(bytes);
    const [theirs] = extra.Dolby_Atmos_Metadata;
    expect(`${dolby.tool}, Version ${dolby.toolVersion}`).toBe(theirs.Encoded_Application);
    expect(dolby.frameRate).toBe(Number(theirs.AssociatedVideo_FrameRate));
    expect(dolby.firstFrameOfAction).toBe({ "00:00:00.00000": 0, undefined: null }[theirs.FirstFrameOfAction]);
    expect(dolby.downmix).toBe(theirs.Downmix_5_1_x ? MODES[theirs.Downmix_5_1_x] : null);
    expect([dolby.stereoDownmix, dolby.phaseShift]).toEqual(
      { "Lo/Ro w/o Phase 90": ["loro", false], undefined: [null, null] }[theirs.Downmix_5to2],
    );
    const centres = Object.values(theirs.TrimMode[0]).map((row) => (row === "Manual" ? "0.000" : row[0].Trim_Center));
    expect(dolby.trims.map(({ automatic, centre }) => (automatic ? "Automatic" : centre.toFixed(3)))).toEqual(centres);
    const names = dolby.tracks.map(({ binauralMode }) => binauralMode ?? "not indicated (mid)");
    expect(names).toEqual(extra.TrackUID.map((track) => track.BinauralRenderMode?.toLowerCase()));
  });

  it.each(MASTERS)("%s passes the profile, and still does after a repair that keeps its sound", async (name) => {
    expect((await validateFile(data(name), { profile: "atmos" })).valid).toBe(true);
    await repairFile(data(name), path("mended.wav"), { profile: "atmos", force: true });
    expect((await validateFile(path("mended.wav"), { profile: "atmos" })).valid).toBe(true);
    expect((await mediaInfoOf(readFileSync(path("mended.wav")))).AdmProfile).toBe("Dolby Atmos Master, Version 1");
    expect(readWave(path("mended.wav")).dbmd).toEqual(readWave(data(name)).dbmd);
    const sounds = [];
    for (const input of [data(name), path("mended.wav")]) {
      await renderFile(input, path("out.wav"), { layout: "7.1.4", format: "f32" });
      sounds.push(readWave(path("out.wav")).channels());
    }
    expect(worstError(...sounds)).toBe(0);
  });

  describe.each(["ambisonic", "bs2127"])("with the method %s", (method) => {
    it.each([
      ["loro", -8.1],
      ["room-balance", -9.4],
      ["direct", -10.0],
    ])("the downmix %s measures %f LUFS", async (downmix, lufs) => {
      const { loudness } = await measureLoudness(data(CONVERTED), { layout: "5.1", method, downmix });
      expect(Math.abs(loudness.integrated - lufs)).toBeLessThanOrEqual(0.1);
    });
  });

  it("a plain render of a Pro Tools export prints at most four lines", () => {
    const { status, stdout, stderr } = periphon("render", "-s", "5.1", data(PRO_TOOLS), path("plain.wav"));
    const lines = `${stdout}${stderr}`.trim().split("\n");
    expect(status).toBe(0);
    expect(lines.length).toBeLessThanOrEqual(4);
    expect(stderr).toContain("--downmix master");
    expect(stderr).not.toContain("periphon repair");
  });

  it("a frame from Dolby's equipment passes the emission profile", async () => {
    const frame = bytesSource(readFileSync(data("real/serial-adm-frame.xml")));
    expect((await validate(frame, { profile: "emission:1" })).valid).toBe(true);
  });
});

describe("the command line", () => {
  const xml = readWave(data(CONVERTED)).axml.toString();
  const packed = (text, name) => {
    writeFileSync(path("given.xml"), text);
    return periphon("pack", "--profile", "atmos", "--adm", path("given.xml"), data(CONVERTED), path(name));
  };

  it("packs what passes, and writes nothing otherwise", () => {
    expect(packed(xml, "packed.wav").status).toBe(0);
    const { status, stdout } = periphon("validate", "--profile", "atmos", path("packed.wav"));
    expect([status, stdout]).toEqual([0, expect.stringContaining("no rule broken of those checked")]);
    const refused = packed(
      xml.replace("<jumpPosition", "<diffuse>0.5</diffuse>$&").replace("APR_1001", "APR_1002"),
      "no.wav",
    );
    expect([refused.status, existsSync(path("no.wav"))]).toEqual([1, false]);
    expect(refused.stderr.match(/atmos-\w+(?=\])/g)).toEqual(["atmos-programme", "atmos-diffuse"]);
  });

  it("fails a master after a plain repair, which warns, and passes it once it is mended", () => {
    expect(periphon("repair", data(PRO_TOOLS), path("plain-adm.wav")).stderr).toContain("[profile-lost]");
    expect(periphon("validate", "--profile", "atmos", path("plain-adm.wav")).status).toBe(1);
    expect(periphon("repair", "--profile", "atmos", path("plain-adm.wav"), path("again.wav")).status).toBe(0);
    expect(periphon("validate", "--profile", "atmos", path("again.wav")).status).toBe(0);
  });
});
