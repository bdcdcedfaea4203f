// Files past 4 GiB, in and out. The master is sparse; each output takes 4.4 GB until its check ends.
import { execFileSync } from "node:child_process";
import { closeSync, openSync, readSync, rmSync, statfsSync, statSync, writeSync } from "node:fs";
import { afterEach, beforeAll, expect, it } from "vitest";
import { readMasterFile } from "../adm/node/read-master-file.js";
import { CLI } from "../testkit/cli.js";
import * as kit from "../testkit/master.js";
import { feed, scratch } from "../testkit/render.js";

const RATE = 48000;
const TRACKS = 24;
const SECONDS = 1260;
const FRAMES = SECONDS * RATE;
const DATA_BYTES = 3 * TRACKS * FRAMES;
const ending = (track, frame) => (track === 0 ? (frame + 1) / 2 ** 16 : 0);
const { root, path, write } = scratch();
const [input, output] = [path("in.wav"), path("out.wav")];

/** Silence, then a ramp on the centre for the last second. The XML follows the audio, so it too lies past 4 GiB. */
beforeAll(() => {
  const { bavail, bsize } = statfsSync(root);
  expect(bavail * bsize, `free bytes in ${root}`).toBeGreaterThan(1.2 * DATA_BYTES);
  const axml = kit.chunk("axml", kit.admXml(kit.programme(["AO_1001"]), feed(1, "M+000", 0)));
  const headerOf = (riffBytes) => {
    const ds64 = kit.chunk("ds64", kit.join(...[riffBytes, DATA_BYTES, FRAMES].map(kit.u64), kit.u32(0)));
    const rest = [kit.fmtChunk(TRACKS), kit.chnaChunk([{ track: 1, uid: kit.uid(1) }])];
    return kit.riff([ds64, ...rest, kit.chunk("data", "", { size: 0xffffffff })], { tag: "BW64", size: 0xffffffff });
  };
  const size = headerOf(0).length + DATA_BYTES + axml.length;
  const descriptor = openSync(write("in.wav", headerOf(size - 8)), "r+");
  const end = kit.join(kit.pcm24(TRACKS, RATE, ending), axml);
  writeSync(descriptor, end, 0, end.length, size - end.length);
  closeSync(descriptor);
});
afterEach(() => rmSync(output, { force: true }));

function tagOf(file) {
  const [descriptor, tag] = [openSync(file, "r"), Buffer.alloc(4)];
  readSync(descriptor, tag);
  closeSync(descriptor);
  return `${tag}`;
}

const run = (tool, words) => execFileSync(tool, words, { maxBuffer: 1 << 26 });

it.each([
  ["RIFF", "-s 5.1 --start 1200", 6, 60],
  ["BW64", "-s 22.2", 24, SECONDS],
  ["RF64", "-s 22.2 --rf64", 24, SECONDS],
])(
  "a master past 4 GiB renders to %s, which ffmpeg reads to the last sample",
  async (tag, flags, channels, seconds) => {
    run(process.execPath, [CLI, "render", "-q", ...flags.split(" "), input, output]);
    expect([tagOf(output), statSync(output).size > 2 ** 32]).toEqual([tag, tag !== "RIFF"]);
    expect(await readMasterFile(output, { strict: true })).toMatchObject({ frameCount: seconds * RATE, findings: [] });
    const { streams } = JSON.parse(run("ffprobe", ["-v", "error", "-show_streams", "-of", "json", output]));
    expect(streams).toMatchObject([{ channels, duration_ts: seconds * RATE }]);
    const last = run("ffmpeg", ["-v", "error", "-ss", `${seconds - 1}`, "-i", output, "-f", "s24le", "-"]);
    const expected = kit.pcm24(channels, RATE, (channel, frame) => ending(channel - 2, frame));
    expect([last.length, last.equals(expected)]).toEqual([expected.length, true]);
  },
);
