#!/usr/bin/env node
// Starts the bundled command line from the bytecode that the build stored. Another version of V8 refuses that, and
// compiles the source.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const filename = join(__dirname, "command-line.cjs");
const bytecode = join(__dirname, "command-line.v8cache");

// The build leaves only ASCII in the bundle, and Latin-1 is the quicker to decode.
export const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
});
script.runInThisContext()(require, filename);
