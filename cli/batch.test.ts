import { spawnSync } from "node:child_process";
import { Command } from "@commander-js/extra-typings";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { jobSettingsSchema } from "../deliver/batch/settings.js";
import { RENDER_FLAGS } from "../deliver/node/options.js";
import { readTyped } from "../settings/option.js";
import { CLI } from "../testkit/cli.js";
import { folderWith, jobFile } from "../testkit/folders.js";
import { buildMaster } from "../testkit/master.js";
import { addFlags } from "./flags.js";

it("reads values as the command line does, and a worker reads them the same", () => {
  const pairs = `method bs2127|panner vbap|hoa-decoder allrad|widening dispersive|rotate 30,5|room 8x6x3|reverb-time 0.5
    |reflection-order 1|apply-conversion to_polar|input-layout 2.0|enable-block-duration-fix|strict|programme APR_1002
    |comp-object AO_1002|importance 3|object-gain a=b=3dB|start 1:02.5|duration 4|tail 2|format s16|channel-order film
    |stems kind|with-mix|split|dither|rf64|output-gain-db -3dB|fail-on-overload|loudness|normalise -23|max-true-peak -1`
    .split("|")
    .map((pair) => pair.trim().split(" "));
  const args = pairs.map(([key, value]) => (value ? `--${key}=${value}` : `--${key}`));
  const command = new Command();
  const fromFlags = addFlags(command, RENDER_FLAGS);
  command.parse(args, { from: "user" });
  const yaml = pairs.map(([key, value = true]) => `${key}: ${value}`).join("\n");
  const settings = jobSettingsSchema.parse(parse(`output: a.wav\n${yaml}`));
  expect(fromFlags()).toMatchObject({
    rotate: { yaw: 30, pitch: 5, roll: 0 },
    room: { size: [8, 6, 3], reverbTime: 0.5, reflectionOrder: 1 },
    inputLayout: "2.0",
    objectGains: { "a=b": 3 },
    start: 62.5,
    largeTag: "RF64",
    gainDb: -3,
  });
  expect(readTyped(RENDER_FLAGS, settings)).toEqual(fromFlags());
  expect(jobSettingsSchema.parse(JSON.parse(JSON.stringify(settings)))).toEqual(settings);
});

const periphon = (...args) => spawnSync(process.execPath, [CLI, ...args], { encoding: "utf8" });

it("exits with 3 for a missed limit, and with 1 once a job fails", () => {
  const jobs = jobFile("in/*", 'system: 2.0, max-true-peak: -60, output: "{name}.wav"');
  const { path, write } = folderWith({ "in/a.wav": buildMaster(), "jobs.yaml": jobs });
  const stdout = "1 job: 1 done, 0 skipped, 0 failed, 1 missed a limit\n";
  expect(periphon("batch", path("jobs.yaml"))).toMatchObject({ status: 3, stdout });
  write("in/b.wav", "");
  const second = periphon("batch", path("jobs.yaml"), "--json");
  expect([second.status, JSON.parse(second.stdout).summary]).toMatchObject([1, { skipped: 1, failed: 1 }]);
});

it("does not repeat the password of an address that it refuses", () => {
  const { status, stderr } = periphon("worker", "--debug", "--root", ".", "--queue", "redis://:hunter2@");
  expect(status).toBe(2);
  expect(stderr).not.toContain("hunter2");
});
