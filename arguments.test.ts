// What JavaScript callers get wrong, at the package's door.
import { expect, test, vi } from "vitest";
import * as periphon from "./index.js";
import { packFile } from "./node.js";
import { wave } from "./testkit/serial.js";

const { bytesSource, LoudnessMeter, Player, Renderer, selectItems, WaveWriter } = periphon;
const source = bytesSource(wave([new Float32Array(8), new Float32Array(8)]));
const pending = periphon.readMaster(source, { inputLayout: "stereo" });
const master = await pending;
const stereo = { layout: "stereo" };
const [sink, format] = [{ write() {} }, { sampleFormat: "s16", sampleRate: 48000, channelCount: 1 }];
const writer = () => new WaveWriter(sink, { format });

test.each([
  ["an ArrayBuffer as bytes", () => bytesSource(new ArrayBuffer(8))],
  ["names as frames", () => periphon.framesSource(["frame1.xml"])],
  ["a row without its UID", () => periphon.encodeChna([{ track: 1 }])],
  ["a master as a document", () => periphon.writeDocument(master)],
  ["a bed as an object", () => periphon.objectStateAt(selectItems(master)[0], 0)],
  ["a bed's blocks as an object's", () => [...periphon.blocksOf(selectItems(master)[0].blocks)]],
  ["samples to read bytes into", () => periphon.readAudio(source, master, new Float32Array(2), 0)],
  ["no layout file", () => periphon.parseLayoutFile()],
  ["a name as a layout", () => periphon.analysePanners("5.1")],
  ["one panner as a list", () => periphon.analysePanners(periphon.getLayout("5.1"), "vbap")],
  ["a path as a sink", () => periphon.packMaster(source, "out.wav", { inputLayout: "stereo" })],
  ["an unknown sample format", () => new WaveWriter(sink, { format: { ...format, sampleFormat: "pcm16" } })],
  ["samples as bytes", () => writer().writeAudio(new Int16Array(4))],
  ["a body that is not in pieces", () => writer().writeChunk("axml", new Uint8Array(4))],
  ["plain lists as tracks", () => new Renderer(master, stereo).process([[0], [0]])],
  ["plain lists to meter", () => new LoudnessMeter(48000, "stereo").process([[0], [0]])],
  ["options as weights", () => new LoudnessMeter(48000, stereo)],
  ["a negative weight", () => new LoudnessMeter(48000, [-1])],
  ["a master without its audio", () => new Player(source, { ...master, dataOffset: undefined }, stereo)],
  ["a list as a rotation", () => new Player(source, master, stereo).setRotation([30, 0, 0])],
  ["a misspelt angle", () => new Player(source, master, stereo).setRotation({ azimuth: 30 })],
])("refuses %s", (_, call) => expect((async () => call())()).rejects.toMatchObject({ code: "option-invalid" }));

test("a master that was not awaited is told apart", () => {
  const remedy = expect.stringContaining("await");
  for (const call of [
    () => selectItems(pending),
    () => new Renderer(pending, stereo),
    () => new Player(source, pending, stereo),
  ])
    expect(call).toThrow(expect.objectContaining({ remedy }));
});

test("packFile without options fails as any other call does", () =>
  expect(packFile("missing.wav", "out.wav")).rejects.toBeInstanceOf(periphon.PeriphonError));

test("an unknown option of a layout file or a selection gets a warning that names the nearest", () => {
  const { findings } = periphon.parseLayoutFile("screen: null", { system: "5.1", filename: "room.yaml" });
  expect(findings).toMatchObject([{ code: "option-unknown", remedy: "Did you mean fileName?" }]);
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  selectItems(master, { programme: "APR_1001" });
  selectItems(master, { programe: "APR_1002" });
  expect(warn.mock.calls).toEqual([[expect.stringContaining("Did you mean programme?")]]);
  warn.mockRestore();
});
