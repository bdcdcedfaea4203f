// Targets and timecode, as they are typed and printed.
import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { CLI } from "../testkit/cli.js";
import { jobFile } from "../testkit/folders.js";
import { chunk, u64 } from "../testkit/master.js";
import { peaky } from "../testkit/peaky.js";
import { masterBytes, RATE, sceneXml, scratch } from "../testkit/render.js";

const bext = Buffer.alloc(602);
bext.set(u64(36_000 * RATE), 338);
const tracks = [0, 1, 2, 3].map((seed) => peaky(3, RATE, seed));
const { root } = scratch({
  "master.wav": masterBytes(sceneXml(3), tracks, { chunks: [chunk("bext", bext)] }),
  "jobs.yaml": jobFile(
    "master.wav",
    "system: stereo, output: good.wav, target: EBU R128, conform: yes, start: 10:00:01:00, frame-rate: 25",
    "system: stereo, output: bad.wav, target: op-59, output-gain-db: -20",
  ),
});
const periphon = (line) => spawnSync(process.execPath, [CLI, ...line.split(" ")], { cwd: root, encoding: "utf8" });

it("a job file conforms and judges, and info then shows the timecode and the loudness", () => {
  const { status, stdout } = periphon("batch --json jobs.yaml");
  expect(status).toBe(3);
  expect(JSON.parse(stdout).jobs.map(({ outputs }) => outputs[0].target.verdict)).toEqual(["pass", "fail"]);
  const info = periphon("info --frame-rate 25 good.wav").stdout;
  expect(info).toMatch(/^Timecode +10:00:01:00 to 10:00:03:00 at 25 fps$/m);
  expect(info).toMatch(/^bext loudness +integrated -23\.0 LUFS, true peak -\d/m);
});

it("loudness prints each clause, and exits with 3 on a fail", () => {
  const { status, stdout, stderr } = periphon(
    "loudness -s stereo --target A/85 --form long --max-true-peak -30 master.wav",
  );
  expect(status).toBe(3);
  expect(stdout).toMatch(/^ATSC A\/85 \(modified\): FAIL$/m);
  expect(stdout).toMatch(/^ {2}Dialogue loudness +-\d\d\.\d LUFS +-26 to -22 +no verdict +an estimate/m);
  expect(stderr).toContain("[target-missed]");
});
