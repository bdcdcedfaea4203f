import { existsSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough, Writable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { Worker } from "node:worker_threads";
import { afterEach, describe, expect, it, vi } from "vitest";
import { Renderer } from "../../render/renderer.js";
import { worstError } from "../../testkit/dsp.js";
import { readBytesAsMaster } from "../../testkit/master.js";
import { listed, RATE, readWave, sceneBytes, sceneTracks, scratch } from "../../testkit/render.js";
import { renderFile } from "./render-file.js";

/** Three segments. */
const SECONDS = 35;
const { path, write, empty } = scratch({ "scene.wav": sceneBytes(SECONDS) });
const input = path("scene.wav");
afterEach(() => vi.restoreAllMocks());

/** Holds up the main thread, which could otherwise finish before any worker has started. */
function blockUntil(done) {
  for (const deadline = Date.now() + 30_000; !done(); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5))
    if (Date.now() > deadline) throw new Error("No worker did any work");
}

describe.each([
  { layout: "0+5+0", loudness: true, dither: true, format: "s24" },
  { layout: "0+5+0", method: "bs2127" },
  { layout: "0+5+0", panner: "gerzon", widening: "dispersive" },
  { layout: "0+2+0", room: { size: [5, 4, 3], reverbTime: 0.2, reflectionOrder: 1 } },
])("%j", (options) => {
  const alone = join(empty(), "out.wav");

  it("gives the same bytes and figures on one thread and on three", async () => {
    const expected = await renderFile(input, alone, { ...options, threads: 1 });
    const folder = empty();
    const onProgress = () => blockUntil(() => statSync(join(folder, listed(folder)[0])).size === statSync(alone).size);
    const actual = await renderFile(input, join(folder, "out.wav"), { ...options, threads: 3, onProgress });
    expect(readFileSync(join(folder, "out.wav")).equals(readFileSync(alone))).toBe(true);
    expect(actual.outputs).toEqual([{ ...expected.outputs[0], path: join(folder, "out.wav") }]);
  });

  it("gives that stretch of the full render for a start and a duration", async () => {
    const { data, frameBytes } = readWave(alone);
    for (const [first, frames] of [
      [2 ** 17 - 301, 1001],
      [2 ** 18 + 4321, 5 * RATE],
    ]) {
      await renderFile(input, path("part.wav"), { ...options, start: first / RATE, duration: frames / RATE });
      const expected = data.subarray(first * frameBytes, (first + frames) * frameBytes);
      expect(readWave(path("part.wav")).data.equals(expected)).toBe(true);
    }
  });

  it("shows no seam between segments", async () => {
    const renderer = new Renderer(await readBytesAsMaster(readFileSync(input)), options);
    const unbroken = renderer.process(sceneTracks(SECONDS * RATE));
    const channels = readWave(alone)
      .channels()
      .map((channel) => channel.subarray(0, unbroken[0].length));
    expect(worstError(channels, unbroken)).toBeLessThan(options.dither ? 3e-7 : 1e-7);
  });
});

it("gives the same samples for a layout alone, metered, and among others", async () => {
  const layouts = ["0+2+0", "9+10+3", "ambix:1"];
  const options = { start: 16, duration: 1, threads: 1 };
  await renderFile(input, path("all.{layout}.wav"), { ...options, layout: layouts, loudness: true });
  for (const layout of layouts) {
    await renderFile(input, path("one.wav"), { ...options, layout });
    const among = readWave(path(`all.${layout.replace(":", "_")}.wav`));
    expect(among.data.equals(readWave(path("one.wav")).data), layout).toBe(true);
  }
});

it("streams the bytes of the file, in order, and reports progress up to 1", async () => {
  const [stream, shares] = [new PassThrough(), []];
  const streamed = buffer(stream);
  await renderFile(input, stream, { layout: "0+2+0", threads: 2, onProgress: (share) => shares.push(share) });
  stream.end();
  await renderFile(input, path("file.wav"), { layout: "0+2+0" });
  expect((await streamed).equals(readFileSync(path("file.wav")))).toBe(true);
  expect([shares, shares.at(-1), shares.length > 2]).toEqual([shares.toSorted((a, b) => a - b), 1, true]);
});

describe("a run that fails", () => {
  const descriptors = () => (existsSync("/proc/self/fd") ? readdirSync("/proc/self/fd").length : 0);

  /** Expects the earlier output to be all that is left: no other file, no descriptor and no thread. */
  async function failure(options, from = input) {
    const [folder, workers] = [empty(), []];
    writeFileSync(join(folder, "0+2+0.wav"), "earlier");
    const note = (worker) => workers.push(worker);
    process.on("worker", note);
    const before = descriptors();
    const settings = { layout: ["0+2+0", "0+5+0"], threads: 2, ...options };
    const error = await renderFile(from, join(folder, "{layout}.wav"), settings).catch((reason) => reason);
    process.off("worker", note);
    expect([listed(folder), readFileSync(join(folder, "0+2+0.wav"), "utf8")]).toEqual([["0+2+0.wav"], "earlier"]);
    expect(workers.filter(({ threadId }) => threadId !== -1)).toEqual([]);
    expect(descriptors()).toBeLessThanOrEqual(before);
    return error;
  }

  /** Spoils what the worker is sent, and lets it take a segment. */
  function withSpoiltWorker(spoil) {
    const send = Worker.prototype.postMessage;
    let counter: Int32Array;
    vi.spyOn(Worker.prototype, "postMessage").mockImplementation(function (assignment) {
      counter = assignment.nextSegments;
      send.call(this, { ...assignment, ...spoil(assignment) });
    });
    return failure({ onProgress: () => blockUntil(() => Atomics.load(counter, 0) > 1) });
  }

  it("ends with a worker's file error", async () => {
    const error = await withSpoiltWorker(() => ({ input: { path: "gone.wav", descriptor: 2 ** 30 } }));
    expect(error).toMatchObject({ code: "read-failed", element: "gone.wav" });
  });

  it("ends with the cause of a worker's crash", async () => {
    const error = await withSpoiltWorker(() => ({ outputs: [] }));
    expect(error).toMatchObject({ code: "thread-failed", message: expect.stringContaining(error.cause.message) });
  });

  it("ends when the input shrinks", async () => {
    const copy = write("copy.wav", readFileSync(input));
    expect(await failure({ threads: 1, onProgress: () => truncateSync(copy, 9000) }, copy)).toMatchObject({
      code: "read-failed",
    });
  });

  it.each([0, 0.1, 1])("ends on an abort when %d is done", async (when) => {
    const controller = new AbortController();
    if (when === 0) controller.abort("enough");
    const onProgress = (share) => share >= when && controller.abort("enough");
    expect(await failure({ signal: controller.signal, onProgress })).toBe("enough");
  });

  it("ends on an abort while a stream takes nothing", async () => {
    const controller = new AbortController();
    const stuck = new Writable({ write: () => setTimeout(() => controller.abort("enough")) });
    await expect(renderFile(input, stuck, { layout: "0+2+0", signal: controller.signal })).rejects.toBe("enough");
  }, 5000);

  it("rejects with a stream's error, which does not also go uncaught", async () => {
    const broken = new Writable({ write: (_bytes, _encoding, done) => done(new Error("broken")) });
    await expect(renderFile(input, broken, { layout: "0+2+0" })).rejects.toThrow("broken");
  });
});
