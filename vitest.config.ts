import { readFileSync } from "node:fs";
import { globSync } from "tinyglobby";
import { defineConfig } from "vitest/config";

// Loading and warming up the source anew for every file would double the time. Only a file that mocks needs that.
const files = globSync("**/*.test.ts", { ignore: "node_modules" });
const mocking = files.filter((file) => /\bvi\./.test(readFileSync(file, "utf8")));

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: "plain", include: files, exclude: mocking, isolate: false } },
      { extends: true, test: { name: "mocking", include: mocking } },
    ],
    // The default leaves a core idle.
    maxWorkers: "100%",
    testTimeout: 60_000,
    hookTimeout: 60_000,
    setupFiles: ["scripts/seed-properties.mjs"],
    // Its imports have no file extensions, which plain Node refuses.
    server: { deps: { inline: ["quickhull3d"] } },
  },
});
