import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Command } from "@commander-js/extra-typings";
import { READ_FILE_OPTIONS } from "../adm/node/read-master-file.js";
import { UsageError } from "../findings/finding.js";
import { between } from "../settings/kinds.js";
import { type Options, option } from "../settings/option.js";
import { servedMaster } from "../viewer/node/served-master.js";
import { serve } from "../viewer/node/server.js";
import { handleInterrupt } from "./exit.js";
import { addFlags } from "./flags.js";
import { printMessage, printResult } from "./print.js";

const VIEW_FLAGS = {
  ...READ_FILE_OPTIONS,
  port: option(between(0, 65535, true), {
    group: "Running",
    flag: "--port <n>",
    help: "the port to listen on, on this machine only",
    default: "any that is free",
  }),
};

const OPENERS: Partial<Record<NodeJS.Platform, [program: string, ...words: string[]]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

function openBrowser(url: string): void {
  const [program, ...words] = OPENERS[process.platform] ?? ["xdg-open"];
  const giveUp = () => printMessage("No browser could be opened; open the address above in one.");
  spawn(program, [...words, url], { stdio: "ignore", detached: true })
    .on("error", giveUp)
    .on("exit", (code) => code && giveUp())
    .unref();
}

async function view(path: string | undefined, { port, ...options }: Options<typeof VIEW_FLAGS>, open: boolean) {
  if (path === undefined && Object.values(options).some((value) => value !== undefined)) {
    const message = "the flags that say how to read a master need a master";
    throw new UsageError({ code: "usage", message, remedy: "Name one, or leave them out." });
  }
  const master = path === undefined ? undefined : await servedMaster(path, options);
  const server = await serve(fileURLToPath(new URL("page", import.meta.url)), master, port);
  // Ctrl-C is the usual way to end this command, and no failure.
  handleInterrupt(() => process.exit(0));
  printResult(server.url);
  printMessage("Serving the viewer to this machine only. Press Ctrl-C to stop.");
  if (open) openBrowser(server.url);
}

export function define(command: Command): void {
  const options = addFlags(command, VIEW_FLAGS);
  command
    .option("--no-open", "print the address, and leave the browser alone")
    .argument("[master]", "the master; without one, the page takes a dropped file or plays an example")
    .action((path, { open }) => view(path, options(), open));
}
