import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, linkSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { buffer, text } from "node:stream/consumers";
import { describe, expect, it, vi } from "vitest";
import { renderResultSchema } from "../deliver/job/result-schema.js";
import { CLI } from "../testkit/cli.js";
import { admXml, block, polar, programme, refs, sound, timed } from "../testkit/master.js";
import { feed, listed, masterBytes, readWave, sceneBytes, sceneXml, scratch } from "../testkit/render.js";

const steady = (...levels) => levels.map((level) => new Float32Array(800).fill(level));
const CHOICES = admXml(
  programme(["AO_1001"]),
  programme(["AO_1002", "AO_1003"], "1002"),
  feed(1, "M+030", 30),
  feed(2, "M+000", 0, { inner: refs("audioComplementaryObjectID", "AO_1003") }),
  sound(3, block(polar(-30), timed(0, 0.02)) + block(polar(-30), timed(0.08, 0.02))),
);
const { path, empty } = scratch({
  "scene.wav": sceneBytes(1),
  "choices.wav": masterBytes(CHOICES, steady(0.5, 0.25, 0.125)),
  "quirky.wav": masterBytes(sceneXml(1).replace('importance="3"', 'importance="3.0"'), steady(0, 0, 0, 0)),
  "room.wav": masterBytes(admXml(programme(["AO_1001"]), sound(1, block(polar(70)))), steady(0.5)),
  "left.wav": masterBytes(admXml(programme(["AO_1001"]), feed(1, "M+030", 30)), steady(0.5)),
  "plain.wav": masterBytes(null, steady(0, 0, 0)),
  "swap.yaml": "speakers:\n  - { channel: 1, names: M+030 }\n  - { channel: 0, names: M-030 }\n",
});
const posix = process.platform !== "win32";

/** Starts `periphon render` in a new folder beside the inputs, perhaps after a shell command. */
function start(line, before) {
  const folder = empty();
  const command = [process.execPath, CLI, "render", ...line.split(" ")];
  const [program, ...rest] = before ? ["sh", "-c", `${before} && exec "$@"`, "sh", ...command] : command;
  return { folder, child: spawn(program, rest, { cwd: folder, timeout: 30_000, killSignal: "SIGKILL" }) };
}

async function finish({ folder, child }, output = buffer(child.stdout)) {
  const [stdout, stderr, [status]] = await Promise.all([output, text(child.stderr), once(child, "close")]);
  return { status, stdout, stderr, files: listed(folder), wave: () => readWave(join(folder, "out.wav")) };
}

const render = (line, before) => finish(start(line, before));
const oneLine = (cause) => expect.stringMatching(new RegExp(`^error .*${cause}.*\n$`));

describe.concurrent("a failure gives one line and its exit code, and leaves nothing", () => {
  it.each([
    ["-s A ../none.wav out.wav", 1, "none.wav: .*no such file"],
    ["-s 5.2 ../scene.wav out.wav", 2, "5\\.2"],
    ["-s A ../plain.wav out.wav", 1, "--input-layout"],
    ["-s A --strict ../quirky.wav out.wav", 1, "AO_1004"],
    ["-s A --output-gain-db loud ../scene.wav out.wav", 2, "must be a number"],
    ["-s A --json ../scene.wav -", 2, "standard output"],
    ["-s A --json ../scene.wav /dev/stdout", 2, "standard output"],
    ["-s A --report /dev/stdout ../scene.wav -", 2, "standard output"],
    ["-s A ../left.wav ../room.wav", 2, "output-protected.*--force"],
    ["-s A -l ../swap.yaml ../scene.wav ../swap.yaml", 2, "output-is-input"],
  ])("%s", async (line, status, cause) => {
    expect(await render(line)).toMatchObject({ status, stdout: Buffer.of(), stderr: oneLine(cause), files: [] });
  });

  it.runIf(posix).each([
    ["a file size limit", "../scene.wav out.wav", "ulimit -f 40", "too large"],
    ["a named pipe as the input", "../pipe out.wav", "mkfifo ../pipe", "it is a pipe"],
  ])("%s", async (_, files, before, cause) => {
    expect(await render(`-s B ${files}`, before)).toMatchObject({ status: 1, stderr: oneLine(cause), files: [] });
  });

  it.runIf(existsSync("/dev/full")).each([["/dev/full"], ["-", "exec >/dev/full"]])(
    "a full disk at %s",
    async (output, before) => {
      expect(await render(`-s A ../scene.wav ${output}`, before)).toMatchObject({
        status: 1,
        stderr: oneLine("no space"),
      });
    },
  );

  it.runIf(posix)("an output that is the input, by any name", async () => {
    symlinkSync(path("scene.wav"), path("soft.wav"));
    linkSync(path("scene.wav"), path("hard.wav"));
    for (const name of ["scene.wav", "soft.wav", "hard.wav"])
      expect(await render(`-s A ../scene.wav ../${name}`)).toMatchObject({ status: 2, stderr: oneLine("same file") });
    expect(readFileSync(path("scene.wav")).equals(sceneBytes(1))).toBe(true);
  });

  it.runIf(posix)("Ctrl-C", async () => {
    const run = start("-s H --tail 3600 ../scene.wav {layout}/out.wav");
    await vi.waitUntil(() => listed(run.folder).length > 1, { timeout: 30_000, interval: 5 });
    run.child.kill("SIGINT");
    expect(await finish(run)).toMatchObject({ status: 130, stderr: oneLine("interrupted"), files: [] });
  });
});

describe.concurrent("render", () => {
  it("ends with a line that sums the output up, and draws no bar into a pipe", async () => {
    const stderr = "out.wav: stereo (0+2+0), 0.100 s, peak -6.0 dBFS, rendered by the default method\n";
    expect(await render("-s stereo ../left.wav out.wav")).toMatchObject({ status: 0, stderr, files: ["out.wav"] });
  });

  it.each([
    ["", 0, "warning"],
    [" -c -q", 3, "error"],
  ])("names the channels that clip%s", async (flags, status, severity) => {
    const stderr = expect.stringMatching(new RegExp(`^${severity} .*800 samples clipped in L \\(M\\+030\\)`));
    const run = await render(`-s A --output-gain-db 7${flags} ../left.wav out.wav`);
    expect(run).toMatchObject({ status, stderr, files: ["out.wav"] });
  });

  it("takes negative values, and prints the result as JSON", async () => {
    const { status, stdout } = await render(
      "-s A --normalise -23 --max-true-peak -40 --rotate -30,0,0 --json ../scene.wav out.wav",
    );
    expect([status, renderResultSchema.parse(JSON.parse(stdout))]).toMatchObject([
      3,
      { outputs: [{ loudness: { integrated: expect.closeTo(-23) } }], limitsMissed: [{ code: "true-peak-exceeded" }] },
    ]);
  });

  it("ends each split file's line with its own figures", async () => {
    const { stderr } = await render("-s A --split --loudness --tail 1 ../left.wav {channel}.wav");
    expect(stderr).toMatch(/^L\.wav: .*\d LUFS, -\d.* dBTP, .*\nR\.wav: .* s, peak \D*\n$/);
  });

  it("gives one hint for all the layouts whose order ffmpeg would guess wrongly", async () => {
    const { stderr } = await render("--method bs2127 -s B -s I -s H ../left.wav {layout}.wav");
    expect(stderr.match(/^.*ffmpeg.*$/gm)).toEqual([
      expect.stringMatching(/^hint: .* of 7\.1 \(0\+7\+0\), 22\.2 \(9\+10\+3\) wrongly .*--channel-order ffmpeg/),
    ]);
  });

  it("streams a WAVE file", async () => {
    const { status, stdout, files } = await render("-s A ../choices.wav -");
    expect([status, files, readWave(stdout).channels()]).toEqual([0, [], steady(0.5, 0)]);
  });

  it("ends quietly when the pipe closes", async () => {
    const run = start("-s H --tail 3600 ../scene.wav -");
    const closed = once(run.child.stdout, "data").then(() => run.child.stdout.destroy());
    expect(await finish(run, closed)).toMatchObject({ status: 0, stderr: "" });
  });

  it("lists what would be rendered", async () => {
    const { status, stdout, files } = await render("--list --importance 5 --object-gain Narrator=-3 ../scene.wav");
    expect([status, files, `${stdout}`.trim().split("\n").length]).toEqual([0, [], 4]);
    expect(`${stdout}`).toMatch(/^1 +DirectSpeakers .*Narrator +ACO_1001 Speech +-3.0 dB +10$/m);
  });

  it.each([
    ["--tail ../choices.wav out.wav", 0.25],
    ["--tail auto ../choices.wav out.wav", 0.25],
    ["--tail 0:01.5 ../choices.wav out.wav", 1.5],
    ["../choices.wav out.wav --tail=2s", 2],
  ])("runs on with %s", async (words, seconds) => {
    expect((await render(`-s A ${words}`)).wave().channels()[0].length).toBe(800 + 8000 * seconds);
  });
});

describe.concurrent("the flags of ear-render", () => {
  const SECOND = "-s=0+5+0 --programme APR_1002";
  const near = (levels) => levels.map((level) => expect.closeTo(level, 5));

  it.each([
    ["--system 0+2+0 --layout ../swap.yaml --output-gain-db -20 --fail-on-overload --strict", [0, 0.05]],
    [SECOND, [0, 0, 0.25, 0, 0, 0]],
    [`${SECOND} --comp-object AO_1003`, [0, 0, 0, 0, 0, 0]],
    [`${SECOND} --comp-object AO_1003 --enable-block-duration-fix`, [0, 0.125, 0, 0, 0, 0]],
  ])("%s", async (flags, levels) => {
    const { wave } = await render(`--method bs2127 ${flags} ../choices.wav out.wav`);
    expect(
      wave()
        .channels()
        .map((channel) => channel[400]),
    ).toEqual(near(levels));
  });

  // BS.2127 maps 70°, half way from 30° to 110°, to the middle of the left wall. There M+090 stands.
  it("--apply-conversion", async () => {
    const { wave } = await render("--method bs2127 -s 0+7+0 --apply-conversion to_cartesian ../room.wav out.wav");
    expect(
      wave()
        .channels()
        .map((channel) => channel[400]),
    ).toEqual(near([0, 0, 0, 0, 0.5, 0, 0, 0]));
  });

  it("-d", async () => {
    expect((await render("-d -s A ../none.wav out.wav")).stderr).toMatch(/\n +at /);
  });
});
