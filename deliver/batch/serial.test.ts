// Whatever takes a master takes Serial ADM in each carrier, and gives what it gives for the same mix as one document.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { packFile, repairFile, summariseFile } from "../../adm/node/master-files.js";
import { folderWith, jobFile } from "../../testkit/folders.js";
import * as kit from "../../testkit/master.js";
import { CARRIERS, FRAME, frame, local, total, transport, wave } from "../../testkit/serial.js";
import { measureLoudness } from "../node/meter-file.js";
import { renderFile } from "../node/render-file.js";
import { runBatch } from "./run-batch.js";

const COUNT = 11;
const tone = Float32Array.from({ length: COUNT * FRAME }, (_, index) => 0.1 * Math.sin((2 * Math.PI * index) / 48));
const each = (make) => Array.from({ length: COUNT }, (_, index) => make(index));
const mix = (blocks) => kit.programme(["AO_1001"]) + kit.sound(1, blocks);
const header = transport([2], "TP_0001") + transport([1], "TP_0002");
const FRAMES = each((index) => frame(index, mix(local(kit.polar(15 * index))), { header }));
const XML = kit.admXml(mix(each((index) => total(kit.polar(15 * index), index * FRAME, FRAME)).join("")));
const WHOLE = wave([tone], { chunks: [kit.chnaChunk([{ track: 1, uid: kit.uid(1) }]), kit.chunk("axml", XML)] });

describe.each(Object.keys(CARRIERS))("a flow in %s", (carrier) => {
  function setUp() {
    const { bytes, files } = CARRIERS[carrier](FRAMES, [tone], FRAME);
    const frames = Object.fromEntries((files ?? []).map((xml, index) => [`flow/frame${index + 1}.xml`, xml]));
    const place = folderWith({ "flow.wav": bytes, "whole.wav": WHOLE, ...frames });
    const audioOf = (name) => {
      const file = readFileSync(place.path(name));
      return file.subarray(file.lastIndexOf("data")).toString("base64");
    };
    async function rendered(name) {
      await renderFile(place.path(name), place.path("render.wav"), { layout: "5.1", strict: true });
      return audioOf("render.wav");
    }
    return { ...place, audioOf, rendered, options: { adm: files && place.path("flow"), transport: "TP_0002" } };
  }

  it("has the loudness of the document", async () => {
    const { path, options } = setUp();
    const { loudness, warnings } = await measureLoudness(path("flow.wav"), { ...options, layout: "5.1" });
    expect([loudness, warnings]).toEqual([(await measureLoudness(path("whole.wav"), { layout: "5.1" })).loudness, []]);
    expect(loudness.integrated).toBeGreaterThan(-25);
  });

  it.each([
    ["repaired", repairFile],
    ["packed", packFile],
  ])("is %s into an ordinary master that sounds like the document", async (_, rewrite) => {
    const { path, options, rendered } = setUp();
    await rewrite(path("flow.wav"), path("master.wav"), options);
    expect((await summariseFile(path("master.wav"))).metadata).toMatchObject({ source: "axml", serialFlow: null });
    expect(await rendered("master.wav")).toBe(await rendered("whole.wav"));
  });

  it("renders in a batch, and again only once a frame has changed", async () => {
    const { path, write, options, audioOf, rendered } = setUp();
    const adm = options.adm ? ', adm: "{name}"' : "";
    write("jobs.yaml", jobFile("flow.wav", `system: 5.1, transport: TP_0002, output: out.wav${adm}`));
    const status = async () => (await runBatch(path("jobs.yaml"))).jobs[0].status;
    expect([await status(), await status()]).toEqual(["done", "skipped"]);
    const before = await rendered("whole.wav");
    expect(audioOf("out.wav")).toBe(before);
    const changed = FRAMES.with(9, FRAMES[0].replace(/<frameFormat .*?>/, /<frameFormat .*?>/.exec(FRAMES[9])[0]));
    if (options.adm) write("flow/frame10.xml", changed[9]);
    else write("flow.wav", CARRIERS[carrier](changed, [tone], FRAME).bytes);
    expect(await status()).toBe("done");
    expect(audioOf("out.wav")).not.toBe(before);
  });
});

it("never writes over one of the frames, even by force", async () => {
  const { path } = folderWith({ "audio.wav": wave([tone]), "flow/1.xml": FRAMES[0] });
  const [audio, target] = [path("audio.wav"), path("flow/1.xml")];
  const options = { adm: path("flow"), transport: "TP_0002", force: true };
  for (const write of [
    () => renderFile(audio, target, { ...options, layout: "5.1" }),
    () => renderFile(audio, path("out.wav"), { ...options, layout: "5.1", report: target }),
    () => packFile(audio, target, options),
  ])
    await expect(write()).rejects.toMatchObject({ code: "output-is-input" });
  expect(readFileSync(target, "utf8")).toBe(FRAMES[0]);
});
