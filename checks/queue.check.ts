// The farm, against a real redis-server on loopback.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { connect } from "node:net";
import { pipeline } from "node:stream";
import { createServer } from "node:tls";
import { expect, it, onTestFinished, vi } from "vitest";
import { CLI } from "../testkit/cli.js";
import { folderWith, jobFile } from "../testkit/folders.js";
import { buildMaster, pcm24 } from "../testkit/master.js";
import { start, startRedis, until } from "../testkit/redis.js";

const periphon = (...args) => start(process.execPath, CLI, ...args);

async function startWorker(url, root, ...nodeFlags) {
  const worker = start(process.execPath, ...nodeFlags, CLI, "worker", "--queue", url, "--root", root, "--threads", "1");
  await until(() => worker.stderr.includes("ready for jobs"));
  return worker;
}

const second = pcm24(3, 48000);
const masterOf = (seconds) => buildMaster({ audio: Buffer.concat(Array(seconds).fill(second)) });
const SLOW = 'system: 22.2, format: s16, dither: true, normalise: -23, output: "out/{name}.wav"';
const STEMS = 'system: [2.0, 5.1], stems: content, duration: 2, output: "out/{name}/{layout}.{stem}.wav"';

it("two workers finish a batch though one is killed in mid-job, and every output equals the local run's", async () => {
  const { url } = await startRedis();
  const files = { "in/a.wav": masterOf(40), "in/b.wav": masterOf(1), "jobs.yaml": jobFile("in/*.wav", SLOW, STEMS) };
  const [local, farm, mounts] = [folderWith(files), folderWith(files), folderWith({})];
  expect(await periphon("batch", local.path("jobs.yaml")).ended).toBe(0);

  const doomed = await startWorker(url, farm.folder);
  const batch = periphon("batch", farm.path("jobs.yaml"), "--queue", url, "--json");
  await until(() => farm.list("out/**/*.partial").length > 0);
  doomed.child.kill("SIGSTOP");
  // Before another worker starts, whose own jobs would add files.
  expect([farm.list("out/*.partial").length, farm.list("out/*.wav")]).toEqual([1, []]);
  symlinkSync(farm.folder, mounts.path("storage"));
  const survivor = await startWorker(url, mounts.path("storage"));
  doomed.child.kill("SIGKILL");
  await doomed.ended;
  await startWorker(url, farm.folder);

  expect(await batch.ended).toBe(0);
  expect(JSON.parse(batch.stdout).summary).toMatchObject({ done: 4, failed: 0 });
  expect(survivor.stderr).toContain("done");
  expect(local.list("out/**")).toHaveLength(6);
  expect(farm.list("out/**")).toEqual(local.list("out/**"));
  for (const name of local.list("out/**"))
    expect(readFileSync(farm.path(name)).equals(readFileSync(local.path(name))), name).toBe(true);

  const again = periphon("batch", farm.path("jobs.yaml"), "--queue", url);
  expect([await again.ended, again.stdout]).toEqual([0, "4 jobs: 0 done, 4 skipped, 0 failed\n"]);
});

it("on SIGTERM a worker finishes its job and takes no other, and the batch takes the rest back", async () => {
  const { url } = await startRedis();
  const farm = folderWith({ "a.wav": masterOf(40), "b.wav": masterOf(1), "jobs.yaml": jobFile('"*.wav"', SLOW) });
  const worker = await startWorker(url, farm.folder);
  const batch = periphon("batch", farm.path("jobs.yaml"), "--queue", url);
  await until(() => farm.list("out/**/*.partial").length > 0);
  worker.child.kill("SIGTERM");
  expect(await worker.ended).toBe(0);
  expect(farm.list("out/**")).toEqual(["out/a.wav"]);
  await until(() => batch.stderr.includes("waiting for a worker"));
  batch.child.kill("SIGINT");
  expect(await batch.ended).toBe(130);
  const waiting = start("redis-cli", "-u", url.replace("//:", "//default:"), "llen", "bull:periphon:wait");
  expect([await waiting.ended, waiting.stdout]).toEqual([0, "0\n"]);
});

it("reports what a worker refuses, and a worker on other storage", async () => {
  const { url } = await startRedis();
  const jobs = jobFile("a.wav", "system: 2.0, output: out.wav", "system: 5.1, output: ../../out.wav");
  const [here, there] = [0, 1].map(() => folderWith({ "root/show/a.wav": masterOf(1), "root/show/jobs.yaml": jobs }));
  await startWorker(url, there.path("root"));
  const batch = periphon(
    "batch",
    here.path("root/show/jobs.yaml"),
    "--queue",
    url,
    "--root",
    here.path("root"),
    "--json",
  );
  expect(await batch.ended).toBe(1);
  expect(JSON.parse(batch.stdout).jobs.map(({ error }) => error.code)).toEqual(["output-missing", "outside-root"]);
  expect(there.list("**/out.wav")).toEqual(["root/show/out.wav"]);
});

it("ends with the cause when the password is wrong, the server goes, or the packages are missing", async () => {
  const { redis, url } = await startRedis();
  const farm = folderWith({ "a.wav": masterOf(1), "jobs.yaml": jobFile("a.wav", SLOW) });
  const args = ["batch", farm.path("jobs.yaml"), "--debug", "--queue"];
  const failsWith = async (run, cause) =>
    expect([await run.ended, run.stderr]).toEqual([1, expect.stringMatching(cause)]);
  await failsWith(periphon(...args, url.replace("@", "-2@")), /queue-unreachable.*WRONGPASS/);

  const waiting = periphon(...args, url);
  await until(() => waiting.stderr.includes("waiting for a worker"));
  redis.child.kill("SIGKILL");
  await failsWith(waiting, /queue-unreachable.*no answer/);
  await failsWith(periphon("worker", "--root", farm.folder, "--queue", url), /queue-unreachable.*ECONNREFUSED/);

  for (const name of ["dist", "package.json"]) cpSync(name, farm.path(name), { recursive: true });
  await failsWith(start(process.execPath, farm.path("dist/periphon.cjs"), ...args, url), /queue-not-installed/);
});

const QUICK = { "a.wav": masterOf(1), "jobs.yaml": jobFile("a.wav", "system: 2.0, output: out.wav") };
/** Blocks the first read of the audio, as slow storage would. */
const stall = (seconds) => `const fs = require("node:fs");
const { readSync } = fs;
fs.readSync = (...args) => {
  if (args[4] > 0 && fs.readdirSync(__dirname).some((name) => name.endsWith(".partial"))) {
    fs.readSync = readSync;
    fs.writeSync(2, "stalling\\n");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${seconds * 1000});
  }
  return readSync(...args);
};`;

it("a job survives a stall of 10 s in its render, though another worker stands ready to take it", async () => {
  const { url } = await startRedis();
  const farm = folderWith({ ...QUICK, "stall.cjs": stall(10) });
  const slow = await startWorker(url, farm.folder, "--require", farm.path("stall.cjs"));
  const batch = periphon("batch", farm.path("jobs.yaml"), "--queue", url);
  await until(() => slow.stderr.includes("stalling"));
  const rival = await startWorker(url, farm.folder);
  expect([await batch.ended, batch.stdout]).toEqual([0, "1 job: 1 done, 0 skipped, 0 failed\n"]);
  expect([slow.stderr, rival.stderr]).toEqual([
    expect.stringMatching(/^ready.*\nstalling\ndone .*\n$/),
    expect.stringMatching(/^ready.*\n$/),
  ]);
});

it("a worker that was frozen says that it lost its lock, blames no server, and does the job again", async () => {
  const { url } = await startRedis();
  const farm = folderWith({ ...QUICK, "stall.cjs": stall(9) });
  const worker = await startWorker(url, farm.folder, "--require", farm.path("stall.cjs"));
  const batch = periphon("batch", farm.path("jobs.yaml"), "--queue", url);
  await until(() => worker.stderr.includes("stalling"));
  worker.child.kill("SIGSTOP");
  await new Promise((resume) => setTimeout(resume, 6500));
  worker.child.kill("SIGCONT");
  expect([await batch.ended, farm.list("*out.wav*")]).toEqual([0, ["out.wav"]]);
  expect(worker.stderr.match(/\[[a-z-]+\]/g)).toEqual(["[lock-lost]"]);
});

it("a worker on another database does not count", async () => {
  const { url } = await startRedis();
  const farm = folderWith(QUICK);
  await startWorker(`${url}/1`, farm.folder);
  const batch = periphon("batch", farm.path("jobs.yaml"), "--queue", `${url}/2`);
  await vi.waitUntil(() => batch.stderr.includes("waiting for a worker"), { timeout: 20_000 });
  await startWorker(`${url}/2`, farm.folder);
  expect(await batch.ended).toBe(0);
});

it("rediss:// sends the server's name, and checks its certificate", async () => {
  const { url } = await startRedis();
  const farm = folderWith(QUICK);
  const [key, cert] = ["key.pem", "cert.pem"].map(farm.path);
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost";
  execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", cert], { stdio: "ignore" });
  const names = new Set();
  const front = createServer({ key: readFileSync(key), cert: readFileSync(cert) }, (socket) => {
    names.add(socket.servername);
    pipeline(socket, connect(Number(new URL(url).port), "127.0.0.1"), socket, () => undefined);
  });
  await once(front.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    front.close();
    vi.unstubAllEnvs();
  });
  const secure = url.replace("redis:", "rediss:").replace(/@.*/, `@localhost:${front.address().port}`);

  const distrustful = periphon("batch", farm.path("jobs.yaml"), "--queue", secure);
  expect([await distrustful.ended, distrustful.stderr]).toEqual([1, expect.stringContaining("self-signed")]);
  vi.stubEnv("NODE_EXTRA_CA_CERTS", cert);
  await startWorker(secure, farm.folder);
  expect(await periphon("batch", farm.path("jobs.yaml"), "--queue", secure).ended).toBe(0);
  expect([...names]).toEqual(["localhost"]);
});
