// Processes that last as long as a test, and a real redis-server on loopback.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, vi } from "vitest";

const PASSWORD = "correct-horse";
export const until = (condition) => vi.waitUntil(condition, { timeout: 120_000, interval: 5 });

export function start(command, ...args) {
  const child = spawn(command, args);
  const run = { child, stdout: "", stderr: "", ended: once(child, "close").then(([code]) => code) };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (text) => (run[stream] += text));
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await run.ended;
    expect(run.stdout + run.stderr).not.toContain(PASSWORD);
  });
  return run;
}

export async function startRedis() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  const redis = start("redis-server", "--bind", "127.0.0.1", "--port", port, "--save", "", "--requirepass", PASSWORD);
  await until(() => redis.stdout.includes("Ready to accept"));
  return { redis, url: `redis://:${PASSWORD}@127.0.0.1:${port}` };
}
