#!/usr/bin/env node
// Starts the bundled command line. Node's compile cache, from 22.8 on, serves only what is loaded after it is enabled.
import nodeModule from "node:module";

if ("enableCompileCache" in nodeModule && typeof nodeModule.enableCompileCache === "function")
  nodeModule.enableCompileCache();
nodeModule.createRequire(import.meta.url)("./command-line.cjs");
