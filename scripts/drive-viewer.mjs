// Starts `periphon view` and Chromium, for the viewer's check and its benchmark.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const CLI = fileURLToPath(new URL("../dist/periphon.cjs", import.meta.url));
const OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"];

export function launchBrowser(...flags) {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  if (!executablePath) throw new Error("chromium is not on the PATH");
  return chromium.launch({ executablePath, args: ["--disable-gpu", ...OFFLINE, ...flags] });
}

/** Resolves once the command has printed its address. */
export async function startView(args, cwd, program = CLI) {
  const child = spawn(process.execPath, [program, "view", "--no-open", ...args], {
    cwd,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const exited = once(child, "exit");
  const [url] = await Promise.race([once(createInterface(child.stdout), "line"), exited]);
  if (typeof url !== "string") throw new Error(`periphon view ended with ${url}`);
  return { url, stop: () => child.kill() && exited };
}
